// The axes (XPath 3.1, 3.3.2.1), without recursion.

import { ATTRIBUTE_NODE, DOCUMENT_NODE, ELEMENT_NODE } from '../../src/model/tree.js';
import { inScopeNodes } from './building.js';
import { ANY_NODE, ELEMENTS, hasKind, NAMESPACE_NODE, passes, type StepFilter } from './filters.js';
import type { QueryNode, Visit } from './node.js';

/** Visits the nodes that pass, in the order of the axis, and says whether the walk was ended. */
export type Walk = (node: QueryNode, filter: StepFilter, visit: Visit) => boolean;

export function isChild({ kind }: QueryNode): boolean {
	return kind !== ATTRIBUTE_NODE && kind !== NAMESPACE_NODE;
}

const walkSelf: Walk = (node, filter, visit) => passes(filter, node.kind, node) && visit(node);

export const walkSubtree: Walk = (node, filter, visit) =>
	walkSelf(node, filter, visit) || node.walkDescendants(filter, visit);

/** The nodes that a walk must pass through to find those of a filter. */
function wayTo({ kinds }: StepFilter): StepFilter {
	return (kinds & ~((1 << ELEMENT_NODE) | (1 << DOCUMENT_NODE))) === 0 ? ELEMENTS : ANY_NODE;
}

/** The last node of a subtree, but for attributes. */
export function lastBelow(node: QueryNode, way = ANY_NODE): QueryNode {
	let last = node;
	for (let below = last.child(way, true); below !== null; below = last.child(way, true))
		last = below;
	return last;
}

/** The subtree in reverse document order. */
const walkBackwards: Walk = (top, filter, visit) => {
	const way = wayTo(filter);
	for (let node: QueryNode | null = lastBelow(top, way); node !== null; ) {
		if (walkSelf(node, filter, visit)) return true;
		if (node === top) break;
		const before: QueryNode | null = node.sibling(way, true);
		node = before === null ? node.parent : lastBelow(before, way);
	}
	return false;
};

const walkAbove: Walk = (start, filter, visit) => {
	const bucket =
		filter.localName !== undefined || filter.bucket === ELEMENTS.bucket ? ELEMENTS.bucket : null;
	for (let node = start.parentIn(bucket); node !== null; node = node.parentIn(bucket)) {
		if (walkSelf(node, filter, visit)) return true;
	}
	return false;
};

const walkUp: Walk = (node, filter, visit) =>
	walkSelf(node, filter, visit) || walkAbove(node, filter, visit);

function walkOn(
	first: QueryNode | null,
	filter: StepFilter,
	isBefore: boolean,
	visit: Visit,
): boolean {
	for (let node = first; node !== null; node = node.sibling(filter, isBefore)) {
		if (visit(node)) return true;
	}
	return false;
}

const walkAfter: Walk = (node, filter, visit) =>
	isChild(node) && walkOn(node.sibling(filter, false), filter, false, visit);

const walkBefore: Walk = (node, filter, visit) =>
	isChild(node) && walkOn(node.sibling(filter, true), filter, true, visit);

const PLAIN_AXES: Readonly<Record<string, Walk>> = {
	self: walkSelf,
	child: (node, filter, visit) => walkOn(node.child(filter, false), filter, false, visit),
	attribute: (node, filter, visit) => node.attributesThatPass(filter).some(visit),
	namespace: (node, filter, visit) =>
		hasKind(filter, NAMESPACE_NODE) &&
		inScopeNodes(node).some((one) => walkSelf(one, filter, visit)),
	descendant: (node, filter, visit) => node.walkDescendants(filter, visit),
	'descendant-or-self': walkSubtree,
	parent(node, filter, visit) {
		const parent = node.parentIn(filter.bucket);
		return parent !== null && walkSelf(parent, filter, visit);
	},
	ancestor: walkAbove,
	'ancestor-or-self': walkUp,
	'following-sibling': walkAfter,
	'preceding-sibling': walkBefore,
	following: (node, filter, visit) =>
		(!isChild(node) && node.parent?.walkDescendants(filter, visit)) ||
		walkUp(node, ANY_NODE, (above) =>
			walkAfter(above, wayTo(filter), (sibling) => walkSubtree(sibling, filter, visit)),
		),
	preceding: (node, filter, visit) =>
		walkUp(node, ANY_NODE, (above) =>
			walkBefore(above, wayTo(filter), (sibling) => walkBackwards(sibling, filter, visit)),
		),
};

export const AXES: Readonly<Record<string, Walk>> = {
	...PLAIN_AXES,
	...Object.fromEntries(
		['following', 'following-sibling', 'preceding', 'preceding-sibling'].map(
			(axis): [string, Walk] => [
				`${axis}-or-self`,
				(node, filter, visit) =>
					walkSelf(node, filter, visit) || PLAIN_AXES[axis](node, filter, visit),
			],
		),
	),
};

export function isReverse(axis: string): boolean {
	return axis.startsWith('ancestor') || axis.startsWith('preceding');
}
