import { LimitError } from '../errors.js';
import { describeLimit, tooDeep } from '../limits.js';
import {
	ArrayItem,
	type Atomic,
	type FunctionItem,
	type Item,
	isSequence,
	JsonNodeItem,
	MapItem,
	memberAt,
	type NodeItem,
	type Value,
} from './items.js';

/** Work that pauses whenever its output is full, so that a reader sets the pace. */
export type Steps = Generator<void, void, void>;

export type Leaf = Atomic | NodeItem | FunctionItem;

export interface ValueVisitor {
	/** Returns the map to walk, which may be `map` in another order. */
	startMap(map: MapItem): MapItem;
	key(key: Atomic): void;
	endMap(): void;
	startArray(): void;
	endArray(): void;
	/** Starts a sequence of two items or more. */
	startSequence(): void;
	endSequence(): void;
	empty(): void;
	/** May return further steps, for a node, which may be long to write. */
	leaf(item: Leaf): Steps | undefined;
}

/** An open map, array or sequence. The walks keep these in place of the call stack. */
class Frame {
	index = 0;
	readonly depth: number;
	/** The ancestor at the last depth that is a power of two: a cycle soon meets it (Brent). */
	readonly landmark: unknown;

	constructor(
		readonly container: ArrayItem | MapItem,
		readonly kind: 'map' | 'array' | 'sequence',
		readonly parent: Frame | undefined,
		maxDepth: number,
	) {
		const { origin } = container;
		if (origin !== undefined && origin === parent?.landmark) {
			const limit = describeLimit('depth', maxDepth);
			throw new LimitError('XPDY0130', `The value is cyclic, so it would nest beyond ${limit}.`);
		}
		this.depth = (parent?.depth ?? 0) + (kind === 'sequence' ? 0 : 1);
		if (this.depth > maxDepth) throw tooDeep('The value', maxDepth);
		this.landmark = (this.depth & (this.depth - 1)) === 0 ? origin : parent?.landmark;
	}

	get isDone(): boolean {
		return this.index === this.container.members.length;
	}
}

export function* walkValue(
	root: Value,
	visitor: ValueVisitor,
	output: { readonly isFull: boolean },
	maxDepth: number,
): Steps {
	let frame: Frame | undefined;
	let value = root;
	for (;;) {
		if (typeof value !== 'object') {
			visitor.leaf(value);
		} else if (value === null) {
			visitor.empty();
		} else if (value instanceof ArrayItem) {
			frame = new Frame(value, 'array', frame, maxDepth);
			visitor.startArray();
		} else if (value instanceof MapItem) {
			frame = new Frame(visitor.startMap(value), 'map', frame, maxDepth);
		} else if (value instanceof JsonNodeItem) {
			value = value.content;
			continue;
		} else if (isSequence(value)) {
			frame = new Frame(new ArrayItem(value), 'sequence', frame, maxDepth);
			visitor.startSequence();
		} else {
			const steps = visitor.leaf(value);
			if (steps !== undefined) yield* steps;
		}

		for (; frame?.isDone; frame = frame.parent) {
			if (frame.kind === 'array') visitor.endArray();
			else if (frame.kind === 'map') visitor.endMap();
			else visitor.endSequence();
		}
		if (output.isFull) yield;
		if (frame === undefined) return;
		if (frame.kind === 'map') visitor.key((frame.container as MapItem).keys[frame.index]);
		value = memberAt(frame.container, frame.index++);
	}
}

/** array:flatten, lazily. */
export function* flatten(items: Iterable<Item>, maxDepth: number): Generator<Leaf | MapItem> {
	for (const item of items) {
		let frame: Frame | undefined;
		let value: Value = item;
		for (;;) {
			while (value instanceof JsonNodeItem) value = value.content;
			if (value instanceof ArrayItem) frame = new Frame(value, 'array', frame, maxDepth);
			else if (isSequence(value)) {
				frame = new Frame(new ArrayItem(value), 'sequence', frame, maxDepth);
			} else if (value !== null) yield value;

			while (frame?.isDone) frame = frame.parent;
			if (frame === undefined) break;
			value = memberAt(frame.container, frame.index++);
		}
	}
}
