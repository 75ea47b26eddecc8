// What follows from the order of the nodes that a step starts from. They are in document order, and
// are flat if none lies within another.

import { isChild } from '../nodes/axes.js';
import type { QueryNode } from '../nodes/node.js';
import { isAncestor, outermost } from '../nodes/order.js';
import type { Step } from '../plans/paths.js';

/** Whether the results for each node, one after the other, are in document order. */
export function keepsOrder(axis: string, isFlat: boolean): boolean {
	if (axis === 'self' || axis === 'attribute') return true;
	return isFlat && (axis === 'child' || axis.startsWith('descendant'));
}

export function keepsFlat(axis: string): boolean {
	return axis === 'child' || axis === 'attribute' || axis === 'self';
}

function firstOfEach(
	nodes: readonly QueryNode[],
	groupOf: (node: QueryNode) => unknown,
): QueryNode[] {
	const seen = new Set<unknown>();
	return nodes.filter((node) => seen.size < seen.add(groupOf(node)).size);
}

/** Leaves out the nodes from which a step can find nothing that it does not find from the others. */
export function neededStarts(
	nodes: readonly QueryNode[],
	{ axis, predicates }: Step,
): readonly QueryNode[] {
	if (predicates.some(({ isPositional }) => isPositional)) return nodes;
	switch (axis) {
		case 'descendant':
			return outermost(nodes);
		case 'descendant-or-self':
			return nodes.every(isChild) ? outermost(nodes) : nodes;
		case 'parent':
			return firstOfEach(nodes, ({ parent }) => parent);
		case 'following-sibling':
			return firstOfEach(nodes.filter(isChild), ({ parent }) => parent);
		case 'preceding-sibling':
			return firstOfEach(nodes.filter(isChild).reverse(), ({ parent }) => parent);
		case 'preceding':
			return firstOfEach(nodes.toReversed(), ({ root }) => root);
		case 'following': {
			// The node that ends first is the first one that the next is not within.
			const ended = nodes.filter(
				(node, at) => at === nodes.length - 1 || !isAncestor(node, nodes[at + 1]),
			);
			return firstOfEach(ended, ({ root }) => root);
		}
		default:
			return nodes;
	}
}
