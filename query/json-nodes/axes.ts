// The axes from a JNode, without recursion.

import { XPathError } from '../../src/errors.js';
import { tooDeep } from '../../src/limits.js';
import { type Atomic, isSequence, MapItem, memberAt, type Value } from '../../src/model/items.js';
import { push } from '../../src/model/sequences.js';
import type { Run } from '../runtime/run.js';
import { compareJsonNodes, isContainer, JsonNode } from './node.js';

export interface JsonTest {
	/** `key` is null for a root, and a plain number for a position. */
	passes(key: Atomic | null, content: Value, isPosition: boolean): boolean;
	/** The only keys that can pass, if that is known. */
	readonly keys?: readonly Atomic[] | undefined;
}

function passing(nodes: readonly JsonNode[], test: JsonTest): JsonNode[] {
	return nodes.filter(({ key, content }) => test.passes(key, content, false));
}

/** Makes a node only for what passes, and for what has members. */
function addDescendants(found: JsonNode[], top: JsonNode, test: JsonTest, run: Run): JsonNode[] {
	let [node, itemIndex, index] = [top, 0, 0];
	for (;;) {
		const { content } = node;
		const item = isSequence(content) ? content[itemIndex] : itemIndex === 0 ? content : undefined;
		if (item === undefined) {
			if (node === top) return found;
			({ itemIndex, index } = node);
			index++;
			node = node.parent as JsonNode;
			continue;
		}
		const keys = item instanceof MapItem ? item.keys : undefined;
		const size = isContainer(item) ? item.size : 0;
		let below: JsonNode | undefined;
		for (; index < size && below === undefined; index++) {
			const member = memberAt(item as MapItem, index);
			const passes = test.passes(keys ? keys[index] : index + 1, member, keys === undefined);
			const hasMembers =
				typeof member === 'object' && (isContainer(member) ? member.size > 0 : isSequence(member));
			if (!passes && !hasMembers) continue;
			const child = new JsonNode(member, node, itemIndex, index);
			if (passes) push(found, child);
			if (hasMembers) below = child;
		}
		run.spend(1);
		if (below && below.depth > run.environment.limits.depth)
			throw tooDeep('The value', run.environment.limits.depth);
		node = below ?? node;
		itemIndex = below ? 0 : itemIndex + 1;
		index = 0;
	}
}

function ancestorsOf(node: JsonNode): JsonNode[] {
	const found: JsonNode[] = [];
	for (let above = node.parent; above !== null; above = above.parent) found.push(above);
	return found;
}

/** From the nearest on. */
function siblingsOf(node: JsonNode, isBefore: boolean): JsonNode[] {
	const all = node.parent?.children ?? [];
	const at = all.findIndex(
		({ itemIndex, index }) => itemIndex === node.itemIndex && index === node.index,
	);
	return isBefore ? all.slice(0, at).reverse() : all.slice(at + 1);
}

type Axis = (node: JsonNode, test: JsonTest, run: Run) => JsonNode[];

function beyond(isBefore: boolean): Axis {
	return (node, test, run) =>
		[node, ...ancestorsOf(node)]
			.flatMap((above) => siblingsOf(above, isBefore))
			.flatMap((sibling) => {
				const subtree = addDescendants(passing([sibling], test), sibling, test, run);
				return isBefore ? subtree.reverse() : subtree;
			});
}

const AXES: Readonly<Record<string, Axis>> = {
	self: (node, test) => passing([node], test),
	child(node, test) {
		if (test.keys === undefined) return passing(node.children, test);
		const found = test.keys.flatMap((key) => node.childrenAt(key));
		return found.length > 1 ? found.sort(compareJsonNodes) : found;
	},
	descendant: (node, test, run) => addDescendants([], node, test, run),
	parent: ({ parent }, test) => passing(parent ? [parent] : [], test),
	ancestor: (node, test) => passing(ancestorsOf(node), test),
	'following-sibling': (node, test) => passing(siblingsOf(node, false), test),
	'preceding-sibling': (node, test) => passing(siblingsOf(node, true), test),
	following: beyond(false),
	preceding: beyond(true),
};

/** Gives the nodes that pass, in the order of the axis. */
export function jsonAxis(name: string): Axis {
	const axis = AXES[name.replace('-or-self', '')];
	if (axis === undefined) {
		return () => {
			throw new XPathError(
				'XPTY0004',
				`A JNode has no ${name} axis; the entries of a map are its children.`,
			);
		};
	}
	return name.endsWith('-or-self')
		? (node, test, run) => passing([node], test).concat(axis(node, test, run))
		: axis;
}
