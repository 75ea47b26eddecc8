// Equality joins, in predicates and in where clauses.

import { type Atomic, toValue } from '../../src/model/items.js';
import { itemAt, type Sequence } from '../../src/model/sequences.js';
import { type Compiled, conjunctsOf } from '../plans/plan.js';
import type { Loop, Scope } from '../plans/scope.js';
import { attempt, type Variable } from '../plans/variables.js';
import { type Frame, runOf } from '../runtime/run.js';
import type { HashIndex } from './hash-index.js';
import { atomicsIn, buildIndex, indexFor, type KeysOf } from './indexes.js';

/** The positions, in order, whose keys may be equal to one of the values. */
function findAll(index: HashIndex, values: readonly Atomic[]): readonly number[] | undefined {
	if (values.length === 1) return index.find(values[0]);
	const found = new Set<number>();
	for (const value of values) {
		const positions = index.find(value);
		if (positions === undefined) return undefined;
		for (const position of positions) found.add(position);
	}
	return [...found].sort((left, right) => left - right);
}

/** Gives the positions of the items that may pass, or undefined if any may. */
export type Narrow = (frame: Frame, sequence: Sequence) => readonly number[] | undefined;

export interface Joined {
	/** The slot of each item in turn. */
	readonly slot: number;
	readonly loop: Loop;
	/** Whether a variable is the item itself. */
	isItem(variable: Variable): boolean;
}

/** The `let` variables through which a plan depends on the item and nothing else; else undefined. */
function dependsOnlyOnItem(plan: Pick<Compiled, 'free'>, joined: Joined): Variable[] | undefined {
	const through: Variable[] = [];
	for (const variable of new Set(plan.free())) {
		if (joined.isItem(variable)) continue;
		const { initializer, rank } = variable;
		const more =
			initializer && rank >= joined.loop.firstRank && dependsOnlyOnItem(initializer, joined);
		if (!more) return undefined;
		through.push(variable, ...more);
	}
	return through;
}

/** Looks among the conditions for those that equate a key of the item with a value from outside. */
export function findJoin(
	conditions: readonly Compiled[],
	joined: Joined,
	scope: Scope,
): Narrow | undefined {
	const candidates = conditions.flatMap(conjunctsOf).flatMap(({ shape }) => {
		if (shape?.kind !== 'comparison' || shape.relation !== 'eq') return [];
		const { left, right, isGeneral } = shape;
		return [
			{ key: left, probe: right, isGeneral },
			{ key: right, probe: left, isGeneral },
		].filter(
			({ key, probe }) =>
				key.free().length > 0 &&
				probe.free().every(({ rank }) => rank < joined.loop.firstRank) &&
				dependsOnlyOnItem(key, joined),
		);
	});
	if (candidates.length === 0) return undefined;
	const narrows = candidates.map((candidate) => narrowing(candidate, joined, scope));
	if (narrows.length === 1) return narrows[0];
	return (frame, sequence) => {
		const lists = narrows
			.map((narrow) => narrow(frame, sequence))
			.filter((one) => one !== undefined);
		const [shortest, ...others] = lists.sort((one, other) => one.length - other.length);
		return others.length === 0
			? shortest
			: shortest.filter((position) => others.every((list) => isIn(list, position)));
	};
}

/** The positions are in order. */
function isIn(positions: readonly number[], sought: number): boolean {
	let [low, high] = [0, positions.length];
	while (low < high) {
		const middle = (low + high) >> 1;
		if (positions[middle] < sought) low = middle + 1;
		else high = middle;
	}
	return positions[low] === sought;
}

function narrowing(
	{ key, probe, isGeneral }: { key: Compiled; probe: Compiled; isGeneral: boolean },
	joined: Joined,
	scope: Scope,
): Narrow {
	const lets = dependsOnlyOnItem(key, joined) as Variable[];
	const place = scope.linker.newKeepingPlace();
	// The condition may be written within later loops, which have not begun when it is looked at here.
	const later = scope.loops.slice(scope.loops.indexOf(joined.loop) + 1 || scope.loops.length);
	const enterLater = (frame: Frame): void => {
		for (const loop of later) loop.enter(frame);
	};
	return scope.asStep((frame: Frame, sequence: Sequence) => {
		const run = runOf(frame);
		const keysOf: KeysOf = (item) => {
			frame[joined.slot] = item;
			enterLater(frame);
			for (const { slot } of lets) frame[slot] = undefined;
			return key.evaluate(frame);
		};
		const index = indexFor(sequence, place, run, () =>
			buildIndex(sequence, keysOf, isGeneral, run),
		);
		if (index === undefined) return undefined;
		const { effects } = run;
		enterLater(frame);
		const values = attempt(() => atomicsIn(probe.evaluate(frame)));
		const isUsable = values && run.effects === effects && (isGeneral || values.length <= 1);
		return isUsable ? findAll(index, values) : undefined;
	}, false);
}

export function itemsAt(sequence: Sequence, positions: readonly number[]): Sequence {
	return toValue(positions.map((position) => itemAt(sequence, position)));
}
