// The nodes that are a query's own.

import { type Name, XMLNS_NAMESPACE } from '../../src/model/names.js';
import { ATTRIBUTE_NODE, declaredPrefix, ELEMENT_NODE } from '../../src/model/tree.js';
import { type Declaration, FIRST_ATTRIBUTE, QueryNode } from './node.js';

export function createNode(kind: number, name: Name, data = ''): QueryNode {
	const node = new QueryNode(kind, name, undefined, undefined);
	node.data = data;
	return node;
}

export function setChildren(parent: QueryNode, children: readonly QueryNode[]): void {
	for (let index = 0; index < children.length; index++) {
		children[index].parent = parent;
		children[index].index = index;
	}
	parent.childList = children;
}

export function setAttributes(element: QueryNode, attributes: readonly QueryNode[]): void {
	for (let index = 0; index < attributes.length; index++) {
		attributes[index].parent = element;
		attributes[index].index = FIRST_ATTRIBUTE + index;
	}
	element.attributeList = attributes;
}

export function setDeclarations(element: QueryNode, namespaces: Iterable<[string, string]>): void {
	const declarations = Array.from(
		namespaces,
		([prefix, data]): Declaration => ({
			nodeType: ATTRIBUTE_NODE,
			prefix: prefix && 'xmlns',
			localName: prefix || 'xmlns',
			namespaceURI: XMLNS_NAMESPACE,
			data,
		}),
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
		if (node.declarations || (node.prefix !== '' && node !== element)) {
			binders ??= [];
			binders.push(node);
		}
		if (node.inheritsNamespaces === false) break;
	}
	if (binders === undefined) return undefined;
	const namespaces = new Map<string, string>();
	for (const node of [...binders.reverse(), element]) {
		for (const [prefix, uri] of ownNamespaces(node)) namespaces.set(prefix, uri);
		const isBound = namespaces.has(node.prefix) || (node.prefix !== '' && node !== element);
		if (isBound) namespaces.set(node.prefix, node.namespaceURI);
	}
	for (const [prefix, uri] of namespaces) if (uri === '') namespaces.delete(prefix);
	return namespaces;
}
