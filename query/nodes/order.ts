// Document order (XPath 3.1, 2.4.1). Trees are ordered as they were made or read.

import { ATTRIBUTE_NODE } from '../../src/model/tree.js';
import { lastBelow, walkSubtree } from './axes.js';
import { type QueryNode, SHARED } from './node.js';

/** Nodes down to this depth are compared by climbing to their common ancestor. */
const SHALLOW = 16;

/** A tree is numbered, which reads all of it, once deeper nodes have been compared this often. */
const COMPARISONS_BEFORE_NUMBERING = 200;

function numberTree(root: QueryNode): void {
	let order = 0;
	// The numbers would be wrong within another tree.
	root.owner = SHARED;
	walkSubtree(root, (node) => {
		node.extra.numbered = { root, order: order++ };
		return false;
	});
}

function ancestryOf(start: QueryNode): QueryNode[] {
	const nodes: QueryNode[] = [];
	for (let node: QueryNode | null = start; node !== null; node = node.parent) nodes.push(node);
	return nodes;
}

function compareByAncestry(left: QueryNode, right: QueryNode): number {
	const [one, other] = [ancestryOf(left), ancestryOf(right)];
	const root = one[one.length - 1];
	if (root === other[other.length - 1] && root.extras?.numbered === undefined) {
		root.extra.comparisons = (root.extra.comparisons ?? 0) + 1;
		if (root.extra.comparisons > COMPARISONS_BEFORE_NUMBERING) numberTree(root);
	}
	for (;;) {
		const [a, b] = [one.pop(), other.pop()];
		if (a === undefined || b === undefined) return a === undefined ? -1 : 1;
		if (a !== b) return a.rank - b.rank;
	}
}

/** More than SHALLOW for any node that is deeper. */
function depthOf(node: QueryNode): number {
	let depth = 0;
	for (let { parent } = node; parent !== null && depth <= SHALLOW; parent = parent.parent) depth++;
	return depth;
}

/** Undefined if either is too deep. */
function compareShallow(left: QueryNode, right: QueryNode): number | undefined {
	const leftDepth = depthOf(left);
	const rightDepth = depthOf(right);
	if (leftDepth > SHALLOW || rightDepth > SHALLOW) return undefined;
	let one = left;
	let other = right;
	for (let depth = leftDepth; depth > rightDepth; depth--) one = one.parent as QueryNode;
	for (let depth = rightDepth; depth > leftDepth; depth--) other = other.parent as QueryNode;
	if (one === other) return leftDepth - rightDepth;
	while (one.parent !== other.parent) {
		one = one.parent as QueryNode;
		other = other.parent as QueryNode;
	}
	return one.rank - other.rank;
}

export function compareOrder(left: QueryNode, right: QueryNode): number {
	if (left.parent === right.parent) return left.rank - right.rank;
	// An attribute has no number of its own, but comes just after its element.
	const one = (left.kind === ATTRIBUTE_NODE && left.parent) || left;
	const other = (right.kind === ATTRIBUTE_NODE && right.parent) || right;
	if (one === other) return one === left ? -1 : 1;
	const first = one.extras?.numbered;
	const second = other.extras?.numbered;
	if (first === undefined || second === undefined) {
		return compareShallow(one, other) ?? compareByAncestry(one, other);
	}
	return first.root.index - second.root.index || first.order - second.order;
}

/** Without duplicates. Nodes that are in order already are given back as they are. */
export function inDocumentOrder(nodes: readonly QueryNode[]): readonly QueryNode[] {
	let index = 1;
	while (index < nodes.length && compareOrder(nodes[index - 1], nodes[index]) < 0) index++;
	if (index >= nodes.length) return nodes;
	return nodes
		.toSorted(compareOrder)
		.filter((node, at, sorted) => at === 0 || node !== sorted[at - 1]);
}

export function isAncestor(above: QueryNode, node: QueryNode): boolean {
	let { parent } = node;
	while (parent !== null && parent !== above) parent = parent.parent;
	return parent !== null;
}

/** Of nodes in document order, those that are not within another. */
export function outermost(nodes: readonly QueryNode[]): QueryNode[] {
	let top: QueryNode | undefined;
	let end: QueryNode | undefined;
	return nodes.filter((node) => {
		if (top?.isParent && node.parent !== top.parent && node.parent !== null) {
			end ??= lastBelow(top);
			if (compareOrder(node.kind === ATTRIBUTE_NODE ? node.parent : node, end) <= 0) return false;
		}
		top = node;
		end = undefined;
		return true;
	});
}
