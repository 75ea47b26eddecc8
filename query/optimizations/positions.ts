// A predicate that only asks for positions, such as [$i] or [position() < last()], looks at no item.

import type { Relation } from '../../functions/values/comparison.js';
import { wrongType } from '../../src/model/conversion.js';
import {
	type Atomic,
	IntegerAtomic,
	type Item,
	isAtomic,
	isNumeric,
	numberValue,
	stringValue,
	typeOf,
} from '../../src/model/items.js';
import { EXACT_DIGITS } from '../../src/model/numbers.js';
import { type SameKey, sameKey } from '../../src/model/same-key.js';
import {
	isMany,
	itemAt,
	listOf,
	Range,
	type Sequence,
	type View,
} from '../../src/model/sequences.js';
import type { Stretch } from '../plans/paths.js';
import { type Compiled, conjunctsOf } from '../plans/plan.js';
import type { Focus } from '../plans/scope.js';
import { effectiveBoolean } from '../runtime/atomization.js';
import type { Frame } from '../runtime/run.js';
import type { Site } from '../syntax/site.js';

type Finder = (frame: Frame) => Stretch | undefined;

const ALL: Stretch = { start: 0, end: Number.POSITIVE_INFINITY };
const NOTHING: Stretch = { start: 0, end: 0 };

const MIRRORED: Readonly<Record<Relation, Relation>> = {
	eq: 'eq',
	ne: 'ne',
	lt: 'gt',
	le: 'ge',
	gt: 'lt',
	ge: 'le',
};

function between(first: number, last: number): Stretch {
	return last >= first && last >= 1 ? { start: Math.max(first, 1) - 1, end: last } : NOTHING;
}

export function isNumber(value: Sequence): boolean {
	return !isMany(value) && isAtomic(value) && isNumeric(value);
}

/** In 4.0, a predicate may be several positions. */
export function isPositions(value: Sequence): value is readonly Item[] | View {
	return isMany(value) && isNumber(itemAt(value, 0));
}

const positionSets = new WeakMap<object, Set<SameKey>>();

export function hasPosition(positions: readonly Item[] | View, position: number | bigint): boolean {
	if (positions instanceof Range)
		return (
			position >= positions.first && BigInt(position) - BigInt(positions.first) < positions.length
		);
	if (!positionSets.has(positions)) {
		const other = listOf(positions).find((item) => !isNumber(item));
		if (other !== undefined)
			throw wrongType('A predicate that starts with a number', 'numbers', [other]);
		positionSets.set(positions, new Set((listOf(positions) as Atomic[]).map(sameKey)));
	}
	return positionSets.get(positions)?.has(Number(position)) === true;
}

/** Undefined for a value that a double would not stand for. */
function positionsWhere(relation: Relation, value: Sequence): Stretch | undefined {
	let bound: number;
	if (value instanceof IntegerAtomic) bound = Number(value.value);
	else if (!isNumber(value) || typeOf(value as number) === 'float') return undefined;
	else if (typeof value !== 'number' && stringValue(value as string).length > EXACT_DIGITS)
		return undefined;
	else bound = numberValue(value as number);
	switch (relation) {
		case 'eq':
			return between(Math.ceil(bound), Math.floor(bound));
		case 'lt':
			return between(1, Math.ceil(bound) - 1);
		case 'le':
			return between(1, Math.floor(bound));
		case 'gt':
			return between(Math.floor(bound) + 1, ALL.end);
		case 'ge':
			return between(Math.ceil(bound), ALL.end);
		default:
			return undefined;
	}
}

function ignoresItem(plan: Compiled, { item, root, position }: Focus): boolean {
	return plan
		.free()
		.every((variable) => variable !== item && variable !== root && variable !== position);
}

function ofComparison({ shape }: Compiled, focus: Focus): Finder | undefined {
	if (shape?.kind !== 'comparison' || shape.relation === 'ne') return undefined;
	const isPosition = (plan: Compiled): boolean =>
		plan.shape?.kind === 'variable' && plan.shape.variable === focus.position;
	const [own, bound] = isPosition(shape.left)
		? [shape.left, shape.right]
		: [shape.right, shape.left];
	if (!isPosition(own) || !ignoresItem(bound, focus)) return undefined;
	const relation = own === shape.left ? shape.relation : MIRRORED[shape.relation];
	return (frame) => {
		const value = bound.evaluate(frame);
		if (value === null) return NOTHING;
		const isRange = value instanceof Range && shape.isGeneral && relation === 'eq';
		if (!isRange) return positionsWhere(relation, value);
		return between(Number(value.first), Number(value.first) + value.length - 1);
	};
}

export function findStretch(plan: Compiled, focus: Focus, site: Site): Finder | undefined {
	if (ignoresItem(plan, focus)) {
		const { evaluate } = plan;
		const toBoolean = site.guard(effectiveBoolean);
		return (frame) => {
			const value = evaluate(frame);
			if (value instanceof IntegerAtomic || isNumber(value)) return positionsWhere('eq', value);
			if (isPositions(value)) return undefined;
			return toBoolean(value) ? ALL : NOTHING;
		};
	}
	const finders = conjunctsOf(plan).map((conjunct) => ofComparison(conjunct, focus));
	if (finders.includes(undefined)) return undefined;
	return (frame) => {
		let { start, end } = ALL;
		for (const finder of finders as Finder[]) {
			const stretch = finder(frame);
			if (stretch === undefined) return undefined;
			start = Math.max(start, stretch.start);
			end = Math.min(end, stretch.end);
			if (end <= start) return NOTHING;
		}
		return { start, end };
	};
}
