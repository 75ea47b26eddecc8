// Copies of nodes (XQuery, 3.9.1.3, rule 1e).

import { noteObject } from '../../src/heap.js';
import { copySourceForm, keepLocation, locationOf } from '../../src/model/source-form.js';
import { DOCUMENT_NODE, ELEMENT_NODE, TEXT_NODE } from '../../src/model/tree.js';
import { inheritedNamespaces, setDeclarations } from './building.js';
import { BuiltNode, lazyCopy } from './built-node.js';
import { copyOfDom } from './dom-copies.js';
import { ELEMENTS } from './filters.js';
import type { QueryNode } from './node.js';
import { Span } from './table/span.js';
import { TableNode } from './table/table-node.js';

export interface CopyMode {
	readonly preserves: boolean;
	readonly inherits: boolean;
}

function shallowCopy(node: BuiltNode): BuiltNode {
	const copy = new BuiltNode(node.kind, node, node.original);
	noteObject();
	copy.data = node.data;
	if (node.kind === TEXT_NODE) copySourceForm(node, copy);
	if (node.attributeList?.length) copy.setAttributes(node.attributeList.map(shallowCopy));
	else copy.attributeList = node.attributeList;
	if (node.extras) copy.extras = { ...node.extras, parts: undefined, notes: undefined };
	return copy;
}

function copyOfBuilt(root: BuiltNode): BuiltNode {
	const top = shallowCopy(root);
	const pending = [root, top];
	while (pending.length > 0) {
		const copy = pending.pop() as BuiltNode;
		const node = pending.pop() as BuiltNode;
		const parts = node.childList ?? node.extras?.parts;
		if (parts === undefined) continue;
		copy.setChildren(
			parts.map((part) => {
				if (part instanceof Span) return part;
				const child = shallowCopy(part);
				if (part.isParent) pending.push(part, child);
				return child;
			}),
		);
	}
	return top;
}

/** With its doctype and its own declarations, and nothing from its ancestors. */
export function plainCopy(original: QueryNode): BuiltNode {
	if (original instanceof BuiltNode) return copyOfBuilt(original);
	if (!(original instanceof TableNode)) return copyOfDom(original.node, original.tree);
	const copy = lazyCopy(original);
	if (original.kind === DOCUMENT_NODE) copy.extra.doctype = original.doctype;
	return copy;
}

/** The copy has neither a parent nor a place among the trees yet. */
export function copyNode(original: QueryNode, { preserves, inherits }: CopyMode): BuiltNode {
	const top = plainCopy(original);
	if (!top.isParent) return top;
	if (top.extras)
		Object.assign(top.extras, { inheritsNamespaces: undefined, hiddenPrefixes: undefined });
	if (!preserves) {
		const strip = (element: QueryNode): boolean => {
			const isBarrier = inherits ? undefined : false;
			Object.assign((element as BuiltNode).extra, {
				declarations: undefined,
				inheritsNamespaces: isBarrier,
			});
			return false;
		};
		strip(top);
		top.walkDescendants(ELEMENTS, strip);
	}
	if (top.kind === DOCUMENT_NODE) {
		keepLocation(top, { baseUri: locationOf(original.node)?.baseUri });
		return top;
	}
	const inherited =
		preserves && original.parent?.kind === ELEMENT_NODE ? inheritedNamespaces(original) : undefined;
	if (inherited !== undefined) setDeclarations(top, inherited);
	if (!inherits) top.extra.inheritsNamespaces = false;
	return top;
}
