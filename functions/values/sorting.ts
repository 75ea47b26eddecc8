// The order of many atomic items, for `order by` and `sort`.

import { type Atomic, IntegerAtomic, isStringLike, stringValue } from '../../src/model/items.js';
import { type Collation, incomparable, orderOf } from './comparison.js';
import { isNotANumber } from './numbers.js';

/** Compares the keys at two positions. */
export type Comparator = (left: number, right: number) => number;

/** Moves the surrogates above the other code units, so that `<` orders by code point. */
function inCodePointOrder(text: string): string {
	return text.replace(/[\uD800-\uFFFF]/g, (unit) =>
		String.fromCharCode(unit.charCodeAt(0) + (unit < '\uE000' ? 0x2000 : -0x800)),
	);
}

/** Values that JavaScript's `<` orders as the keys are ordered; undefined if there are none. */
function plainValues(
	keys: readonly (Atomic | undefined)[],
	{ fold }: Collation,
): readonly (string | number | bigint)[] | undefined {
	if (fold && keys.every((key) => key === undefined || isStringLike(key))) {
		return keys.map((key) => inCodePointOrder(fold(stringValue(key ?? ''))));
	}
	if (keys.every((key) => key === undefined || typeof key === 'number')) {
		return keys.map((key) => key ?? 0);
	}
	if (keys.every((key) => key === undefined || key instanceof IntegerAtomic)) {
		return keys.map((key) => key?.value ?? 0);
	}
	return undefined;
}

/** A missing key goes to the start, or with `emptySide` 1 to the end, and NaN goes next to it. */
export function comparatorOf(
	keys: readonly (Atomic | undefined)[],
	collation: Collation,
	emptySide: 1 | -1,
): Comparator {
	const oddness = keys.map((key) => (key === undefined ? 2 : Number(isNotANumber(key))));
	const values = plainValues(keys, collation);
	if (values !== undefined) {
		return (left, right) =>
			(oddness[left] - oddness[right]) * emptySide ||
			(values[left] < values[right] ? -1 : values[left] > values[right] ? 1 : 0);
	}
	return (left, right) => {
		const [one, other] = [keys[left], keys[right]];
		const order = one === undefined || other === undefined ? 0 : orderOf(one, other, collation);
		if (order === undefined) throw incomparable(one as Atomic, other as Atomic);
		return (oddness[left] - oddness[right]) * emptySide || order || 0;
	};
}

/** The positions from 0 up to `count`, in a stable order; each comparator settles the ties before it. */
export function sortedPositions(count: number, comparators: readonly Comparator[]): number[] {
	const positions = Array.from({ length: count }, (_, position) => position);
	if (comparators.length === 1) return positions.sort(comparators[0]);
	return positions.sort((left, right) => {
		let order = 0;
		for (let index = 0; order === 0 && index < comparators.length; index++) {
			order = comparators[index](left, right);
		}
		return order;
	});
}
