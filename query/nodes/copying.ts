// Copies of nodes (XQuery, 3.9.1.3, rule 1e).

import {
	copySourceForm,
	keepLocation,
	keepSections,
	locationOf,
} from '../../src/model/source-form.js';
import { DOCUMENT_NODE, ELEMENT_NODE, TEXT_NODE } from '../../src/model/tree.js';
import { requireRoom } from '../runtime/heap.js';
import { walkSubtree } from './axes.js';
import { inheritedNamespaces, setAttributes, setChildren, setDeclarations } from './building.js';
import { ownTree, QueryNode, sectionsIn } from './node.js';

export interface CopyMode {
	readonly preserves: boolean;
	readonly inherits: boolean;
}

export const AS_IT_IS: CopyMode = { preserves: true, inherits: true };

const NODES_PER_HEAP_CHECK = 20_000;

/** Gives `own` what the DOM, or a node of the query's, holds for `original`. */
function takeData(own: QueryNode, original: QueryNode): void {
	const { node, tree, kind } = original;
	if (original.isParent) return;
	own.data = tree.data(node);
	const sections = kind === TEXT_NODE ? sectionsIn(node, own.data) : undefined;
	if (sections !== undefined) keepSections(own, sections);
}

function shallowCopy(original: QueryNode): QueryNode {
	const copy = new QueryNode(original.kind, original, original.source, undefined);
	takeData(copy, original);
	if (original.attributes.length > 0) setAttributes(copy, original.attributes.map(shallowCopy));
	return copy;
}

/** The copy has neither a parent nor a place among the trees yet. */
export function copyNode(original: QueryNode, { preserves, inherits }: CopyMode): QueryNode {
	const top = shallowCopy(original);
	if (!original.isParent) return top;
	const pending = [original, top];
	for (let count = 1; pending.length > 0; count++) {
		const copy = pending.pop() as QueryNode;
		const { children, declarations, inheritsNamespaces } = pending.pop() as QueryNode;
		if (count % NODES_PER_HEAP_CHECK === 0) requireRoom(0);
		if (preserves && declarations) copy.extra.declarations = [...declarations];
		const isBarrier = preserves ? inheritsNamespaces === false && copy !== top : !inherits;
		if (isBarrier) copy.extra.inheritsNamespaces = false;
		if (children.length === 0) continue;
		const copies = children.map(shallowCopy);
		setChildren(copy, copies);
		for (let index = 0; index < children.length; index++) {
			if (children[index].isParent) pending.push(children[index], copies[index]);
		}
	}
	if (original.kind === DOCUMENT_NODE) {
		top.extra.doctype = original.extras?.doctype;
		keepLocation(top, { baseUri: locationOf(original.node)?.baseUri });
		return top;
	}
	const inherited =
		preserves && original.parent?.kind === ELEMENT_NODE ? inheritedNamespaces(original) : undefined;
	if (inherited !== undefined) setDeclarations(top, inherited);
	if (!inherits) top.extra.inheritsNamespaces = false;
	return top;
}

/** Cuts a tree loose from the DOM that it stands for, so that it can be changed. */
export function makeOwn(root: QueryNode): void {
	if (root.isOwn) return;
	copySourceForm(root.node, root);
	const cutLoose = (node: QueryNode): void => {
		takeData(node, node);
		node.node = node;
		node.tree = ownTree;
	};
	walkSubtree(root, (node) => {
		// Both lists are read here, while the DOM can still be reached.
		node.children;
		for (const attribute of node.attributes) cutLoose(attribute);
		cutLoose(node);
		return false;
	});
}
