// Document order (XPath 3.1, 2.4.1).

import { isChild, lastBelow, walkSubtree } from './axes.js';
import type { BuiltNode } from './built-node.js';
import { ANY_NODE, NAMESPACE_NODE } from './filters.js';
import type { QueryNode } from './node.js';
import { TableNode } from './table/table-node.js';

/** Nodes down to this depth are compared by climbing to their common ancestor. */
const SHALLOW = 16;
/** A tree is numbered, which reads all of it, once deeper nodes have been compared this often. */
const COMPARISONS_BEFORE_NUMBERING = 200;

function noteDeepComparison(root: QueryNode): void {
	const notes = root.note();
	notes.comparisons = (notes.comparisons ?? 0) + 1;
	if (notes.comparisons !== COMPARISONS_BEFORE_NUMBERING) return;
	let order = 0;
	walkSubtree(root, ANY_NODE, (node) => {
		node.note().numbered = { root, order: order++ };
		return false;
	});
}

function depthOf(node: QueryNode): number {
	let depth = 0;
	for (let { parent } = node; parent !== null; parent = parent.parent) depth++;
	return depth;
}

/** Of two that have the same parent, or none. */
function compareSiblings(left: QueryNode, right: QueryNode): number {
	if (left.parent === null) {
		return left.treeNumber - right.treeNumber || left.compareToSibling(right);
	}
	if (left.kind !== NAMESPACE_NODE && right.kind !== NAMESPACE_NODE)
		return left.compareToSibling(right);
	const rank = (node: QueryNode): number =>
		node.kind === NAMESPACE_NODE ? (node as BuiltNode).index : 0;
	return rank(left) - rank(right);
}

function compareByClimbing(left: QueryNode, right: QueryNode): number {
	const [leftDepth, rightDepth] = [depthOf(left), depthOf(right)];
	if (Math.max(leftDepth, rightDepth) > SHALLOW)
		noteDeepComparison((leftDepth > rightDepth ? left : right).root);
	let [one, other] = [left, right];
	for (let depth = leftDepth; depth > rightDepth; depth--) one = one.parent as QueryNode;
	for (let depth = rightDepth; depth > leftDepth; depth--) other = other.parent as QueryNode;
	if (one === other) return leftDepth - rightDepth;
	while (one.parent !== other.parent) {
		one = one.parent as QueryNode;
		other = other.parent as QueryNode;
	}
	return compareSiblings(one, other);
}

export function compareOrder(left: QueryNode, right: QueryNode): number {
	if (left instanceof TableNode && right instanceof TableNode) {
		return left.treeNumber - right.treeNumber || left.row - right.row;
	}
	if (left === right) return 0;
	if (left.parent === right.parent) return compareSiblings(left, right);
	// An attribute has no number of its own, but comes just after its element.
	const one = (!isChild(left) && left.parent) || left;
	const other = (!isChild(right) && right.parent) || right;
	if (one === other) return one === left ? -1 : 1;
	const first = one.notes?.numbered;
	const second = other.notes?.numbered;
	if (first === undefined || first.root !== second?.root) return compareByClimbing(one, other);
	return first.order - second.order;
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
			if (compareOrder(isChild(node) ? node : node.parent, end) <= 0) return false;
		}
		top = node;
		end = undefined;
		return true;
	});
}
