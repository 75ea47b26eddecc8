// A JNode is a place in a tree of maps and arrays. It is made when a path comes to it, and copies nothing.

import {
	ArrayItem,
	type Atomic,
	integer,
	isNumeric,
	itemsOf,
	JsonNodeItem,
	MapItem,
	memberAt,
	membersOf,
	numberValue,
	type Value,
} from '../../src/model/items.js';
import { MAX_SEARCHED_KEYS, positionsOf } from '../../src/model/lookup.js';
import { type SameKey, sameKey } from '../../src/model/same-key.js';
import {
	concatenate,
	itemAt,
	listOf,
	type Sequence,
	Slice,
	sizeOf,
} from '../../src/model/sequences.js';
import { newTreeNumber } from '../nodes/node.js';

type Container = MapItem | ArrayItem;

export function isContainer(value: Sequence): value is Container {
	return value instanceof MapItem || value instanceof ArrayItem;
}

/** Two objects may stand for one node; `compareJsonNodes` tells. */
export class JsonNode extends JsonNodeItem {
	readonly depth: number;

	constructor(
		readonly content: Value,
		readonly parent: JsonNode | null,
		/** Which item of the parent's content has it, from 0. Of a root, the number of its tree. */
		readonly itemIndex: number,
		/** Its place in that item, from 0. */
		readonly index: number,
	) {
		super();
		this.depth = parent === null ? 0 : parent.depth + 1;
	}

	get key(): Atomic | null {
		if (this.parent === null) return null;
		const container = itemAt(this.parent.content, this.itemIndex);
		return container instanceof MapItem ? container.keys[this.index] : integer(this.index + 1);
	}

	get root(): JsonNode {
		let node: JsonNode = this;
		while (node.parent !== null) node = node.parent;
		return node;
	}

	get children(): JsonNode[] {
		return itemsOf(this.content).flatMap((item, itemIndex) =>
			isContainer(item)
				? membersOf(item).map((member, index) => new JsonNode(member, this, itemIndex, index))
				: [],
		);
	}

	/** Without a look at the others. */
	childrenAt(key: Atomic): JsonNode[] {
		const found: JsonNode[] = [];
		for (let itemIndex = 0; itemIndex < sizeOf(this.content); itemIndex++) {
			const item = itemAt(this.content, itemIndex);
			const index = isContainer(item) ? indexIn(item, key) : -1;
			if (index >= 0)
				found.push(new JsonNode(memberAt(item as Container, index), this, itemIndex, index));
		}
		return found;
	}
}

const positions = new WeakMap<MapItem, Map<SameKey, number>>();

function indexIn(container: Container, key: Atomic): number {
	if (container instanceof ArrayItem) {
		const position = isNumeric(key) ? numberValue(key) : 0;
		return Number.isInteger(position) && position > 0 && position <= container.size
			? position - 1
			: -1;
	}
	if (container.hasDistinctKeys && typeof key === 'string' && container.size <= MAX_SEARCHED_KEYS)
		return container.keys.indexOf(key);
	if (!positions.has(container)) positions.set(container, positionsOf(container.keys));
	return positions.get(container)?.get(sameKey(key)) ?? -1;
}

const roots = new WeakMap<Container, JsonNode>();

export function jsonTreeOf(container: Container): JsonNode {
	const root = roots.get(container) ?? new JsonNode(container, null, newTreeNumber(), 0);
	roots.set(container, root);
	return root;
}

export function compareJsonNodes(left: JsonNode, right: JsonNode): number {
	let [one, other] = [left, right];
	while (one.depth > other.depth) one = one.parent as JsonNode;
	while (other.depth > one.depth) other = other.parent as JsonNode;
	let order = left.depth - right.depth;
	for (; one !== other; one = one.parent as JsonNode, other = other.parent as JsonNode)
		order = one.itemIndex - other.itemIndex || one.index - other.index || order;
	return order;
}

/** Where data is wanted. */
export function withoutJsonNodes(sequence: Sequence): Sequence {
	if (sequence instanceof JsonNode) return sequence.content;
	if (!Array.isArray(sequence) && !(sequence instanceof Slice)) return sequence;
	const items = listOf(sequence);
	return items.some((item) => item instanceof JsonNode)
		? concatenate(items.map(withoutJsonNodes))
		: sequence;
}
