// Which of many atomic items are equal, for `group by` and `distinct-values`.

import { instantOf, isDateOrTime } from '../../src/model/date-time.js';
import {
	type Atomic,
	isNumeric,
	isStringLike,
	numberValue,
	stringValue,
	typeOf,
} from '../../src/model/items.js';
import { type SameKey, sameKey, taggedKey } from '../../src/model/same-key.js';
import { withOneBinaryType } from './binary.js';
import { dateTimeOf } from './calendar.js';
import type { Collation } from './comparison.js';
import { floatOf } from './numbers.js';

type Keys = readonly (Atomic | undefined)[];

/** Two numbers are equal if they are so in the type to which both are promoted. */
function numberGrouper(atomics: Keys): (number: Atomic, position: number) => number {
	const has = (type: string): boolean =>
		atomics.some((one) => one !== undefined && typeOf(one) === type);
	const [hasDoubles, hasFloats] = [has('double'), has('float')];
	const [exact, exactAsDouble, exactAsFloat, doubles, floats] = Array.from(
		{ length: 5 },
		() => new Map<SameKey, number>(),
	);
	return (number, position) => {
		const type = typeOf(number);
		let first: number | undefined;
		if (type === 'double' || type === 'float') {
			const value = numberValue(number);
			first =
				doubles.get(value) ??
				floats.get(value) ??
				(type === 'float' ? exactAsFloat : exactAsDouble).get(value);
			if (first === undefined) (type === 'float' ? floats : doubles).set(value, position);
			return first ?? position;
		}
		const key = sameKey(number);
		first = exact.get(key);
		if (hasDoubles) first ??= doubles.get(numberValue(number));
		if (hasFloats) first ??= floats.get(floatOf(number));
		if (first !== undefined) return first;
		exact.set(key, position);
		if (hasDoubles) exactAsDouble.set(numberValue(number), position);
		if (hasFloats) exactAsFloat.set(floatOf(number), position);
		return position;
	};
}

/** Of an item that is neither a number nor a string: the same for those that are equal. */
export function equalityKey(atomic: Atomic): SameKey {
	if (!isDateOrTime(typeOf(atomic))) return sameKey(atomic);
	const value = dateTimeOf(atomic);
	return taggedKey(typeOf(atomic), `${instantOf(value)}.${value.fraction}`);
}

/** Gives each item the position of the first one that is equal to it. */
export function firstOccurrences(atomics: Keys, collation: Collation): number[] {
	const { fold, ordersAll } = collation;
	const groupNumber = ordersAll ? undefined : numberGrouper(atomics);
	const firsts = new Map<SameKey | undefined, number>();
	const unfolded: [text: string, position: number][] = [];
	const positions = atomics.map((atomic, position) => {
		if (groupNumber && atomic !== undefined && isNumeric(atomic))
			return groupNumber(atomic, position);
		let key: SameKey | undefined;
		if (atomic !== undefined && isStringLike(atomic)) {
			const text = stringValue(atomic);
			key = sameKey(fold ? fold(text) : text);
			if (!fold && !firsts.has(key)) unfolded.push([text, position]);
		} else if (atomic !== undefined)
			key = equalityKey(ordersAll ? withOneBinaryType(atomic) : atomic);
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
