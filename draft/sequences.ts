// The draft's functions on sequences that take no function.

import type { CallContext } from '../functions/context/call-context.js';
import { asCollation } from '../functions/standard/order/collations.js';
import { withOneBinaryType } from '../functions/values/binary.js';
import { incomparable, orderOf } from '../functions/values/comparison.js';
import { firstOccurrences } from '../functions/values/grouping.js';
import { isNotANumber } from '../functions/values/numbers.js';
import { define, type LibraryFunction } from '../query/library/define.js';
import { LimitError } from '../src/errors.js';
import { requireRoomForItems } from '../src/heap.js';
import { type Atomic, type Item, integer, numberValue, toValue } from '../src/model/items.js';
import { sameKey } from '../src/model/same-key.js';
import {
	concatenate,
	itemAt,
	LazyView,
	LONG,
	listOf,
	type Sequence,
	sizeOf,
	sliceOf,
	type View,
} from '../src/model/sequences.js';
import { callOlder } from './older.js';

/** The positions, from 0, of a slice of `size` members. Negative numbers count from the end, and 0 is the default. */
export function slicePositions(
	size: number,
	start = 0,
	end = 0,
	step = 0,
): { first: number; count: number; step: number } {
	const from = start === 0 ? (step < 0 ? size : 1) : start < 0 ? size + start + 1 : start;
	const to = end === 0 ? (step < 0 ? 1 : size) : end < 0 ? size + end + 1 : end;
	const stride = step || (to >= from ? 1 : -1);
	const [low, high] = stride > 0 ? [from, to] : [size + 1 - from, size + 1 - to];
	const length = Math.abs(stride);
	const first = low < 1 ? low + Math.ceil((1 - low) / length) * length : low;
	const count = Math.max(0, Math.floor((Math.min(high, size) - first) / length) + 1);
	return { first: (stride > 0 ? first : size + 1 - first) - 1, count, step: stride };
}

/** A sequence several times over, which needs no list of its own. */
class Repetition extends LazyView {
	constructor(
		private readonly once: Sequence,
		length: number,
		private readonly offset = 0,
	) {
		super(length);
	}

	at(index: number): Item {
		return itemAt(this.once, (this.offset + index) % sizeOf(this.once));
	}

	slice(start: number, length: number): View {
		return new Repetition(this.once, length, this.offset + start);
	}
}

function replicate(input: Sequence, count: number): Sequence {
	const length = sizeOf(input) * count;
	if (length > Number.MAX_SAFE_INTEGER)
		throw new LimitError('XPDY0130', `No sequence can have ${length} items.`);
	if (length < 2) return length === 1 ? input : null;
	const all = new Repetition(input, length);
	// Only short lists are looked into for JNodes.
	return length < LONG ? all.items : all;
}

function firstsOf(
	values: readonly Atomic[],
	uri: string | undefined,
	context: CallContext,
): number[] {
	return firstOccurrences(values, asCollation(uri, context));
}

const COMPARED = '$values as xs:anyAtomicType*, $collation as xs:string? := ()';

export const SEQUENCE_FUNCTIONS: readonly LibraryFunction[] = [
	define('identity($input as item()*) as item()*', { run: (input) => input }),
	define('foot($input as item()*) as item()?', {
		run: (input) => (input === null ? null : itemAt(input, sizeOf(input) - 1)),
	}),
	define('trunk($input as item()*) as item()*', {
		run: (input) => sliceOf(input, 0, sizeOf(input) - 1),
	}),
	define('items-at($input as item()*, $at as xs:integer*) as item()*', {
		run: (input, positions) =>
			toValue(
				positions.filter((at) => at >= 1 && at <= sizeOf(input)).map((at) => itemAt(input, at - 1)),
			),
	}),
	define('remove($input as item()*, $positions as xs:integer*) as item()*', {
		run(input, positions, context) {
			if (positions.length === 1) return callOlder('remove', input, positions[0], context);
			const removed = new Set(positions);
			return toValue(listOf(input).filter((_, index) => !removed.has(index + 1)));
		},
	}),
	define('replicate($input as item()*, $count as xs:nonNegativeInteger) as item()*', {
		run: (input, count) => replicate(input, numberValue(count)),
	}),
	define('insert-separator($input as item()*, $separator as item()*) as item()*', {
		run: (input, separator) =>
			concatenate(
				listOf(input).flatMap((item, index) => (index === 0 ? [item] : [separator, item])),
			),
	}),
	define(
		'slice($input as item()*, $start as xs:integer? := (), $end as xs:integer? := (), $step as xs:integer? := ()) as item()*',
		{
			run(input, start, end, stride) {
				const { first, count, step } = slicePositions(sizeOf(input), start, end, stride);
				if (step === 1) return count === 0 ? null : sliceOf(input, first, first + count);
				requireRoomForItems(count);
				return toValue(
					Array.from({ length: count }, (_, index) => itemAt(input, first + index * step)),
				);
			},
		},
	),
	define(`all-equal(${COMPARED}) as xs:boolean`, {
		run: (...args) => firstsOf(...args).every((first) => first === 0),
	}),
	define(`all-different(${COMPARED}) as xs:boolean`, {
		run: (...args) => firstsOf(...args).every((first, position) => first === position),
	}),
	define(`duplicate-values(${COMPARED}) as xs:anyAtomicType*`, {
		run(values, uri, context) {
			const seen = new Set<number>();
			const firsts = firstsOf(values, uri, context);
			return toValue(
				values.filter((_, at) => firsts[at] !== at && seen.size < seen.add(firsts[at]).size),
			);
		},
	}),
	define('atomic-equal($value1 as xs:anyAtomicType, $value2 as xs:anyAtomicType) as xs:boolean', {
		run: (left, right) =>
			[sameKey(withOneBinaryType(left))].includes(sameKey(withOneBinaryType(right))),
	}),
	define(
		'compare($value1 as xs:anyAtomicType?, $value2 as xs:anyAtomicType?, $collation as xs:string? := ()) as xs:integer?',
		{
			run(left, right, uri, context) {
				const collation = asCollation(uri, context);
				if (left === undefined || right === undefined) return null;
				const order = orderOf(left, right, collation);
				if (order === undefined) throw incomparable(left, right);
				// NaN is less than any other number.
				return integer(
					Number.isNaN(order)
						? Number(isNotANumber(right)) - Number(isNotANumber(left))
						: Math.sign(order) + 0,
				);
			},
		},
	),
];
