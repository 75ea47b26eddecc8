// Value and general comparisons (XQuery, 3.7.1 and 3.7.2).

import { CODEPOINT_COLLATION } from '../../functions/collation-key.js';
import {
	findCollation,
	orderingAll,
	unknownCollation,
} from '../../functions/standard/order/collations.js';
import {
	type Collation,
	compareValues,
	type Relation,
	typedBeside,
} from '../../functions/values/comparison.js';
import type { Atomic } from '../../src/model/items.js';
import { itemAt, type Sequence, sizeOf } from '../../src/model/sequences.js';
import { QueryNode } from '../nodes/node.js';
import { asSiblingJoin } from '../optimizations/join-rewriting.js';
import { searcher } from '../optimizations/searches.js';
import { quickComparison } from '../optimizations/small-numbers.js';
import type { Compare, Plan } from '../plans/plan.js';
import type { Scope } from '../plans/scope.js';
import { atomized, singleAtomic } from '../runtime/atomization.js';
import { runOf } from '../runtime/run.js';
import type { Collated, Expressions } from '../syntax/tree.js';

export const GENERAL_COMPARISONS: ReadonlyMap<string, Relation> = new Map([
	['=', 'eq'],
	['!=', 'ne'],
	['<', 'lt'],
	['<=', 'le'],
	['>', 'gt'],
	['>=', 'ge'],
]);

/** Without a collation of its own, a clause has the default one. */
export function collationOf(scope: Scope, { collation }: Partial<Collated> = {}): Collation {
	const uri = collation?.uri ?? scope.statics.defaultCollation ?? CODEPOINT_COLLATION;
	const found = findCollation(uri, scope.module.baseUri);
	if (found === undefined) throw scope.error('XQST0076', unknownCollation(uri), collation?.at ?? 0);
	return scope.language.ordersAll ? orderingAll(found) : found;
}

function valueComparison(relation: Relation, collation: Collation): Compare {
	const what = `An operand of "${relation}"`;
	return (left, right) => {
		const one = singleAtomic(left, what);
		const other = singleAtomic(right, what);
		return one === undefined || other === undefined
			? null
			: compareValues(relation, one, other, collation);
	};
}

function generalComparison(relation: Relation, collation: Collation, { statics }: Scope): Compare {
	const what = 'An operand of a comparison';
	return (left, right, run) => {
		const lefts = atomized(left, what);
		const rights = atomized(right, what);
		const resolvePrefix = run.prefixesOf(statics);
		for (let at = 0, count = sizeOf(lefts); at < count; at++) {
			const one = itemAt(lefts, at) as Atomic;
			for (let index = 0, size = sizeOf(rights); index < size; index++) {
				const other = itemAt(rights, index) as Atomic;
				const first = typedBeside(one, other, resolvePrefix, collation);
				const second = typedBeside(other, one, resolvePrefix, collation);
				if (compareValues(relation, first, second, collation)) return true;
				run.spend(1);
			}
		}
		return false;
	};
}

function textOf(value: Sequence): string | undefined {
	if (typeof value === 'string') return value;
	return value instanceof QueryNode ? value.stringValue : undefined;
}

export function compileComparison(expression: Expressions['binary'], scope: Scope): Plan {
	const join = scope.linker.optimizes && scope.isRepeated ? asSiblingJoin(expression) : undefined;
	if (join !== undefined) return scope.compile(join);
	const isGeneral = GENERAL_COMPARISONS.has(expression.operator);
	const relation =
		GENERAL_COMPARISONS.get(expression.operator) ?? (expression.operator as Relation);
	const [left, right] = [scope.compile(expression.left), scope.compile(expression.right)];
	const { optimizes } = scope.linker;
	const collation = collationOf(scope);
	const byCodePoint =
		optimizes && (scope.statics.defaultCollation ?? CODEPOINT_COLLATION) === CODEPOINT_COLLATION;
	let rule = isGeneral
		? generalComparison(relation, collation, scope)
		: valueComparison(relation, collation);
	if (byCodePoint && isGeneral && relation === 'eq') rule = searcher(rule, scope);
	const compare = scope.site(expression.at).guard(rule);

	const comparesText = byCodePoint && (relation === 'eq' || relation === 'ne');
	const [first, second] = [left.evaluate, right.evaluate];
	return {
		evaluate(frame) {
			const one = first(frame);
			const other = second(frame);
			const known = optimizes ? quickComparison(relation, one, other, isGeneral) : undefined;
			if (known !== undefined) return known;
			if (comparesText && (typeof other === 'string' || other instanceof QueryNode)) {
				const text = textOf(one);
				if (text !== undefined) return (text === textOf(other)) === (relation === 'eq');
			}
			return compare(one, other, runOf(frame));
		},
		gives: isGeneral ? 'boolean' : 'no numbers',
		shape: byCodePoint ? { kind: 'comparison', relation, isGeneral, left, right } : undefined,
	};
}
