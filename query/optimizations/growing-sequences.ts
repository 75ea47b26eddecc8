// Adding a few items to either end of a long sequence does not copy it, so that a loop can gather one.

import type { Item } from '../../src/model/items.js';
import {
	append,
	concatenate,
	itemAt,
	LONG,
	push,
	type Sequence,
	Slice,
	sizeOf,
} from '../../src/model/sequences.js';

/** Whether nothing has been added yet beyond the ends that are to grow. */
function canGrow({ list, front, start, length }: Slice, atStart: boolean, atEnd: boolean): boolean {
	if (front === undefined) return false;
	return (!atStart || start === -front.length) && (!atEnd || start + length === list.length);
}

export function join(parts: readonly Sequence[]): Sequence {
	let [longest, most, before, total] = [0, 0, 0, 0];
	for (let index = 0; index < parts.length; index++) {
		const size = sizeOf(parts[index]);
		if (size > most) {
			longest = index;
			most = size;
			before = total;
		}
		total += size;
	}
	const core = parts[longest] ?? null;
	if (most === total) return core;
	if (most < LONG) return concatenate(parts);
	if (!(core instanceof Slice && canGrow(core, before > 0, before + most < total))) {
		return new Slice(concatenate(parts) as readonly Item[], [], 0, total);
	}
	const { list, front, start } = core;
	for (let index = longest - 1; index >= 0; index--) {
		for (let at = sizeOf(parts[index]) - 1; at >= 0; at--)
			push(front as Item[], itemAt(parts[index], at));
	}
	for (let index = longest + 1; index < parts.length; index++) append(list as Item[], parts[index]);
	return new Slice(list, front, start - before, total);
}
