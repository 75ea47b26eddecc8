// Sequences that are read an item at a time, so that only what is read is worked out.

import { type Item, toValue } from '../../src/model/items.js';
import { itemAt, push, type Sequence, sizeOf } from '../../src/model/sequences.js';
import { inSteps, progress, step } from './waiting.js';

/** Gives undefined at the end, and is not called after that. */
export type Cursor = () => Item | undefined;

export function cursorOf(sequence: Sequence): Cursor {
	const size = sizeOf(sequence);
	let index = 0;
	return inSteps(() => (index < size ? itemAt(sequence, index++) : undefined));
}

/** Reads each part that `nextPart` gives, until that gives undefined. */
export function chain(nextPart: () => Sequence | Cursor | undefined): Cursor {
	let current: Cursor | undefined;
	return () => {
		for (;;) {
			const item = current?.();
			if (item !== undefined) return item;
			current = undefined;
			const part = nextPart();
			progress();
			if (part === undefined) return undefined;
			if (typeof part === 'function') current = part;
			else if (sizeOf(part) === 1) return part as Item;
			else if (part !== null) current = cursorOf(part);
		}
	};
}

export function take(cursor: Cursor, count: number, items: Item[] = []): Sequence {
	return step(take, () => {
		while (items.length < count) {
			const item = cursor();
			if (item === undefined) break;
			push(items, item);
			progress();
		}
		return toValue(items);
	});
}
