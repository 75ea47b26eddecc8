// The axes (XPath 3.1, 3.3.2.1), without recursion.

import { ATTRIBUTE_NODE } from '../../src/model/tree.js';
import type { QueryNode } from './node.js';

/** Returns true to end the walk. */
export type Visit = (node: QueryNode) => boolean;

/** Visits the nodes in the order of the axis, and says whether the walk was ended. */
export type Walk = (node: QueryNode, visit: Visit) => boolean;

function each(nodes: readonly QueryNode[], start: number, visit: Visit): boolean {
	for (let index = start; index < nodes.length; index++) if (visit(nodes[index])) return true;
	return false;
}

const walkDescendants: Walk = (top, visit) => {
	let parent = top;
	let index = 0;
	for (;;) {
		const { children } = parent;
		if (index < children.length) {
			const node = children[index++];
			if (visit(node)) return true;
			if (node.isParent) {
				parent = node;
				index = 0;
			}
		} else if (parent === top) return false;
		else {
			index = parent.index + 1;
			parent = parent.parent as QueryNode;
		}
	}
};

export const walkSubtree: Walk = (node, visit) => visit(node) || walkDescendants(node, visit);

/** The last node of a subtree, but for attributes. */
export function lastBelow(node: QueryNode): QueryNode {
	let last = node;
	while (last.children.length > 0) last = last.children[last.children.length - 1];
	return last;
}

/** The subtree in reverse document order. */
const walkBackwards: Walk = (top, visit) => {
	for (let node = lastBelow(top); ; ) {
		if (visit(node)) return true;
		if (node === top) return false;
		const parent = node.parent as QueryNode;
		node = node.index > 0 ? lastBelow(parent.children[node.index - 1]) : parent;
	}
};

const walkUp: Walk = (start, visit) => {
	for (let node: QueryNode | null = start; node !== null; node = node.parent) {
		if (visit(node)) return true;
	}
	return false;
};

const walkAfter: Walk = (node, visit) =>
	node.parent !== null &&
	node.kind !== ATTRIBUTE_NODE &&
	each(node.parent.children, node.position + 1, visit);

const walkBefore: Walk = (node, visit) => {
	if (node.parent === null) return false;
	const { children } = node.parent;
	for (let index = node.position - 1; index >= 0; index--) if (visit(children[index])) return true;
	return false;
};

export const AXES: Readonly<Record<string, Walk>> = {
	self: (node, visit) => visit(node),
	child: (node, visit) => each(node.children, 0, visit),
	attribute: (node, visit) => each(node.attributes, 0, visit),
	descendant: walkDescendants,
	'descendant-or-self': walkSubtree,
	parent: ({ parent }, visit) => parent !== null && visit(parent),
	ancestor: ({ parent }, visit) => parent !== null && walkUp(parent, visit),
	'ancestor-or-self': walkUp,
	'following-sibling': walkAfter,
	'preceding-sibling': walkBefore,
	following: (node, visit) =>
		(node.kind === ATTRIBUTE_NODE && node.parent !== null && walkDescendants(node.parent, visit)) ||
		walkUp(node, (above) => walkAfter(above, (sibling) => walkSubtree(sibling, visit))),
	preceding: (node, visit) =>
		walkUp(node, (above) => walkBefore(above, (sibling) => walkBackwards(sibling, visit))),
};

export function isReverse(axis: string): boolean {
	return axis.startsWith('ancestor') || axis.startsWith('preceding');
}
