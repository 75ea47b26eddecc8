// A long list that has been checked against a type is not checked again, nor is any stretch of it.

import type { Item } from '../../src/model/items.js';
import { itemAt, LONG, Range, Slice, type View } from '../../src/model/sequences.js';

interface Stretch {
	start: number;
	end: number;
}

const checked = new WeakMap<readonly Item[], Map<string, Stretch>>();

type Test = (item: Item) => boolean;

function allPass(
	sequence: readonly Item[] | View,
	start: number,
	end: number,
	test: Test,
): boolean {
	for (let index = start; index < end; index++) if (!test(itemAt(sequence, index))) return false;
	return true;
}

/** `key` is the same for all tests of one type. */
export function areAllOfType(sequence: readonly Item[] | View, test: Test, key: string): boolean {
	const { length } = sequence;
	if (sequence instanceof Range) return test(sequence.at(0));
	if (length < LONG) return allPass(sequence, 0, length, test);

	const list = sequence instanceof Slice ? sequence.list : (sequence as readonly Item[]);
	const start = sequence instanceof Slice ? sequence.start : 0;
	const end = start + length;
	const stretches = checked.get(list) ?? new Map<string, Stretch>();
	let known = stretches.get(key);
	if (known === undefined || known.end < start || known.start > end) known = { start, end: start };
	const passes =
		allPass(sequence, 0, known.start - start, test) &&
		allPass(sequence, known.end - start, length, test);
	if (!passes) return false;
	known.start = Math.min(known.start, start);
	known.end = Math.max(known.end, end);
	checked.set(list, stretches.set(key, known));
	return true;
}
