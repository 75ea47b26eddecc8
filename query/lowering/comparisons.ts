// The engine compares strings by code unit, whatever default collation a query declares.

import type { XQueryX } from '../../engine/xqueryx.js';
import { asCollation } from '../../functions/standard/order/collations.js';
import { atomize } from '../../src/model/conversion.js';
import { isStringLike, stringValue } from '../../src/model/items.js';
import type { Scope } from './scope.js';
import { binary, choice, sharing } from './target.js';

/** The general and the value comparison, the engine's name, and the orders for which they hold. */
const ORDERS = [
	['=', 'eq', 'equal', [0]],
	['!=', 'ne', 'notEqual', [-1, 1]],
	['<', 'lt', 'lessThan', [-1]],
	['<=', 'le', 'lessThanOrEqual', [-1, 0]],
	['>', 'gt', 'greaterThan', [1]],
	['>=', 'ge', 'greaterThanOrEqual', [0, 1]],
] as const;

interface Comparison {
	readonly engineName: string;
	readonly isGeneral: boolean;
	readonly signs: readonly number[];
}

export const COMPARISONS = new Map<string, Comparison>(
	ORDERS.flatMap(([symbol, word, name, signs]) => [
		[symbol, { engineName: `${name}Op`, isGeneral: true, signs }],
		[word, { engineName: `${word}Op`, isGeneral: false, signs }],
	]),
);

export function lowerComparison(
	{ engineName, isGeneral, signs }: Comparison,
	left: XQueryX,
	right: XQueryX,
	scope: Scope,
): XQueryX {
	if (scope.statics.defaultCollation === undefined) return binary(engineName, left, right);
	return sharing(scope, left, (first) =>
		sharing(scope, right, (second) => {
			const areStrings = scope.compute(
				(args) =>
					args
						.map((items) => atomize(items, 'An operand'))
						.every((one) => (isGeneral || one.length === 1) && one.every(isStringLike)),
				[first, second],
			);
			const collated = scope.compute(
				(args, context) => {
					const { compare } = asCollation(undefined, context);
					const [lefts, rights] = args.map((items) =>
						atomize(items, 'An operand').map(stringValue),
					);
					return lefts.some((a) => rights.some((b) => signs.includes(Math.sign(compare(a, b)))));
				},
				[first, second],
			);
			return choice(areStrings, collated, binary(engineName, first, second));
		}),
	);
}
