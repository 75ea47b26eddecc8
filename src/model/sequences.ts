// Sequences as a query holds them: the item model's values, or views that need no list of their own.

import { requireRoomForItems } from '../heap.js';
import {
	anyInteger,
	type Item,
	integer,
	isSequence,
	itemsOf,
	toValue,
	type Value,
} from './items.js';

export type Sequence = Value | View;

/** Below this length, copying is quicker than a view. */
export const LONG = 24;

/** The heap is looked at each time that a list has grown by one more than this. */
const CHECK_MASK = 0xffff;

/** Has two items or more. */
export abstract class View {
	abstract readonly length: number;
	abstract readonly items: readonly Item[];
	abstract at(index: number): Item;
	abstract slice(start: number, length: number): View;
}

/** Makes its list when that is first needed. */
export abstract class LazyView extends View {
	private listed: readonly Item[] | undefined = undefined;

	constructor(readonly length: number) {
		super();
	}

	get items(): readonly Item[] {
		if (this.listed === undefined) {
			if (this.length > CHECK_MASK) requireRoomForItems(this.length);
			const items: Item[] = [];
			append(items, this);
			this.listed = items;
		}
		return this.listed;
	}
}

export class Range extends LazyView {
	constructor(
		/** A bigint unless the whole range is of safe integers. */
		readonly first: number | bigint,
		length: number,
	) {
		super(length);
	}

	at(index: number): Item {
		const { first } = this;
		return typeof first === 'number' ? integer(first + index) : anyInteger(first + BigInt(index));
	}

	slice(start: number, length: number): View {
		const { first } = this;
		return new Range(typeof first === 'number' ? first + start : first + BigInt(start), length);
	}
}

/** A stretch of a list. What is before its start is in `front`, from the nearest on. */
export class Slice extends LazyView {
	constructor(
		readonly list: readonly Item[],
		/** Set only if both lists are the slices' own, and so may grow. */
		readonly front: Item[] | undefined,
		readonly start: number,
		length: number,
	) {
		super(length);
	}

	at(index: number): Item {
		const position = this.start + index;
		return position >= 0 ? this.list[position] : (this.front as Item[])[-1 - position];
	}

	slice(start: number, length: number): View {
		return new Slice(this.list, this.front, this.start + start, length);
	}
}

export function isMany(sequence: Sequence): sequence is readonly Item[] | View {
	return typeof sequence === 'object' && (Array.isArray(sequence) || sequence instanceof View);
}

export function sizeOf(sequence: Sequence): number {
	if (sequence === null) return 0;
	return isMany(sequence) ? sequence.length : 1;
}

/** `index` is within the sequence. */
export function itemAt(sequence: Sequence, index: number): Item {
	if (Array.isArray(sequence)) return sequence[index];
	return sequence instanceof View ? sequence.at(index) : (sequence as Item);
}

export function plainValue(sequence: Sequence): Value {
	return sequence instanceof View ? sequence.items : sequence;
}

export function listOf(sequence: Sequence): readonly Item[] {
	return itemsOf(plainValue(sequence));
}

/** From `start`, which is not negative, up to but without `end`. */
export function sliceOf(sequence: Sequence, start: number, end: number): Sequence {
	const size = sizeOf(sequence);
	const length = Math.min(end, size) - start;
	if (length <= 1) return length === 1 ? itemAt(sequence, start) : null;
	if (length === size) return sequence;
	if (sequence instanceof View) return sequence.slice(start, length);
	const list = sequence as readonly Item[];
	return length < LONG
		? list.slice(start, start + length)
		: new Slice(list, undefined, start, length);
}

export function push(items: Item[], item: Item): void {
	if ((items.push(item) & CHECK_MASK) === 0) requireRoomForItems(items.length);
}

export function append(items: Item[], sequence: Sequence): void {
	if (sequence === null) return;
	if (sequence instanceof View) {
		for (let index = 0; index < sequence.length; index++) push(items, sequence.at(index));
	} else if (isSequence(sequence)) {
		for (let index = 0; index < sequence.length; index++) push(items, sequence[index]);
	} else push(items, sequence);
}

export function concatenate(parts: readonly Sequence[]): Sequence {
	const items: Item[] = [];
	for (const part of parts) append(items, part);
	return toValue(items);
}
