import { OTHERS } from './types.js';

/**
 * Ranks names by a list such as attribute-order. Unlisted names share the rank of `*`, or come
 * last if the list has none.
 */
export function createRanking(order: readonly string[]): (name: string) => number {
	const ranks = new Map(order.map((name, index) => [name, index]));
	const otherRank = ranks.get(OTHERS) ?? order.length;
	return (name) => ranks.get(name) ?? otherRank;
}
