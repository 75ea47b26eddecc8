// The equality of atomic items, as `eq` has it, but with NaN equal to itself and no errors.

import { instantOf, isDateOrTime, parseDateTime } from '../../../src/model/date-time.js';
import {
	type Atomic,
	isNumeric,
	isStringLike,
	numberValue,
	stringValue,
	typeOf,
} from '../../../src/model/items.js';
import { decimalToString, EXACT_DIGITS } from '../../../src/model/numbers.js';
import { type SameKey, sameKey, taggedKey } from '../../../src/model/same-key.js';
import type { Collation } from './collations.js';
import { comparable, compare } from './comparable.js';

/** For any type but the strings. Beside doubles, decimals count only as their doubles. */
function equalityKey(atomic: Atomic, isExact = true): SameKey {
	if (typeof atomic !== 'object') return atomic;
	const { type, text } = atomic;
	if (isDateOrTime(type)) return taggedKey(type, instantOf(parseDateTime(text)));
	if (!isNumeric(atomic)) return sameKey(atomic);
	const value = numberValue(atomic);
	const hasMoreDigits =
		isExact && type !== 'float' && text.length > EXACT_DIGITS && text !== decimalToString(value);
	return hasMoreDigits ? taggedKey('decimal', text) : value;
}

export function areEqual(left: Atomic, right: Atomic, collation: Collation): boolean {
	if (isStringLike(left) && isStringLike(right)) {
		return collation.compare(stringValue(left), stringValue(right)) === 0;
	}
	if (!isNumeric(left) || !isNumeric(right)) return equalityKey(left) === equalityKey(right);
	const types = [typeOf(left), typeOf(right)];
	if (types.includes('float') && !types.includes('double')) {
		return Object.is(Math.fround(numberValue(left)) + 0, Math.fround(numberValue(right)) + 0);
	}
	return compare(comparable(left, collation), comparable(right, collation), collation) === 0;
}

/** Gives each item the position of the first one that is equal to it. */
export function firstOccurrences(
	atomics: readonly (Atomic | undefined)[],
	collation: Collation,
): number[] {
	const { fold } = collation;
	const isExact = !atomics.some((atomic) => typeof atomic === 'number');
	const firsts = new Map<SameKey | undefined, number>();
	const unfolded: [text: string, position: number][] = [];
	const positions = atomics.map((atomic, position) => {
		let key: SameKey | undefined;
		if (atomic !== undefined && isStringLike(atomic)) {
			const text = stringValue(atomic);
			key = sameKey(fold ? fold(text) : text);
			if (!fold && !firsts.has(key)) unfolded.push([text, position]);
		} else if (atomic !== undefined) key = equalityKey(atomic, isExact);
		const first = firsts.get(key);
		if (first === undefined) firsts.set(key, position);
		return first ?? position;
	});
	if (unfolded.length === 0) return positions;

	// Such a collation gives no keys to hash, but sorting brings equal strings together.
	unfolded.sort(([a], [b]) => collation.compare(a, b));
	for (const [index, [text, position]] of unfolded.entries()) {
		const previous = unfolded[index - 1];
		if (previous && collation.compare(previous[0], text) === 0)
			positions[position] = positions[previous[1]];
	}
	return positions.map((first) => positions[first]);
}
