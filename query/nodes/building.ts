// Making nodes, and the namespaces that they declare and inherit.

import { inScope } from '../../functions/standard/nodes.js';
import { type Name, XMLNS_NAMESPACE } from '../../src/model/names.js';
import { DOCUMENT_NODE, declaredPrefix, ELEMENT_NODE } from '../../src/model/tree.js';
import { BuiltNode, FIRST_ATTRIBUTE } from './built-node.js';
import { NAMESPACE_NODE } from './filters.js';
import { createDeclaration, NO_NAME, NO_NODES, type QueryNode } from './node.js';

export function createNode(kind: number, name: Name, data = ''): BuiltNode {
	const node = new BuiltNode(kind, name);
	if (kind !== ELEMENT_NODE && kind !== DOCUMENT_NODE) node.data = data;
	return node;
}

export function setDeclarations(element: BuiltNode, namespaces: Iterable<[string, string]>): void {
	const declarations = Array.from(namespaces, ([prefix, uri]) =>
		createDeclaration(
			{ prefix: prefix && 'xmlns', localName: prefix || 'xmlns', namespaceURI: XMLNS_NAMESPACE },
			uri,
		),
	);
	if (declarations.length > 0) element.extra.declarations = declarations;
	else if (element.extras) element.extras.declarations = undefined;
}

export function ownNamespaces(element: QueryNode): [string, string][] {
	return (element.declarations ?? []).map((one) => [declaredPrefix(one) as string, one.data]);
}

/** The namespaces in scope that an element's name does not imply; undefined if there are none. */
export function inheritedNamespaces(element: QueryNode): Map<string, string> | undefined {
	let binders: QueryNode[] | undefined;
	for (let node: QueryNode | null = element; node?.kind === ELEMENT_NODE; node = node.parent) {
		if (node.declarations || node.hiddenPrefixes || (node.prefix !== '' && node !== element)) {
			binders ??= [];
			binders.push(node);
		}
		if (node.inheritsNamespaces === false) break;
	}
	if (binders === undefined) return undefined;
	const namespaces = new Map<string, string>();
	for (const node of [...binders.reverse(), element]) {
		for (const prefix of node.hiddenPrefixes ?? []) namespaces.delete(prefix);
		for (const [prefix, uri] of ownNamespaces(node)) namespaces.set(prefix, uri);
		const isBound = namespaces.has(node.prefix) || (node.prefix !== '' && node !== element);
		if (isBound) namespaces.set(node.prefix, node.namespaceURI);
	}
	for (const [prefix, uri] of namespaces) if (uri === '') namespaces.delete(prefix);
	return namespaces;
}

/** What the namespace axis finds. In document order they come before the attributes. */
export function inScopeNodes(element: QueryNode): readonly QueryNode[] {
	if (element.kind !== ELEMENT_NODE) return NO_NODES;
	const notes = element.note();
	notes.namespaces ??= Array.from(inScope(element), ([localName, uri], index) => {
		const node = createNode(NAMESPACE_NODE, { ...NO_NAME, localName }, uri);
		return Object.assign(node, { parent: element, index: 2 * FIRST_ATTRIBUTE + index });
	});
	return notes.namespaces;
}
