// The nodes that a query constructs: plain objects, which the engine reads by their properties.

import type { Run } from '../../engine/run.js';
import { lexicalName, type Name, XMLNS_NAMESPACE } from '../../src/model/names.js';
import { ATTRIBUTE_NODE, ELEMENT_NODE, type TreeNode } from '../../src/model/tree.js';

export interface Parent extends TreeNode {
	readonly attributes: TreeNode[];
	readonly childNodes: TreeNode[];
}

export interface NamespaceNode extends TreeNode {
	readonly isNamespace: true;
	readonly localName: string;
	readonly value: string;
}

export function createElement(run: Run, name: Name): Parent {
	const { prefix, localName, namespaceURI } = name;
	return run.constructed({
		nodeType: ELEMENT_NODE,
		nodeName: lexicalName(name),
		prefix,
		localName,
		namespaceURI: namespaceURI || null,
		attributes: [],
		childNodes: [],
	});
}

export function createAttribute(run: Run, name: Name, value: string): TreeNode {
	const { prefix, localName, namespaceURI } = name;
	const nodeName = lexicalName(name);
	return run.constructed({
		nodeType: ATTRIBUTE_NODE,
		nodeName,
		name: nodeName,
		prefix,
		localName,
		namespaceURI: namespaceURI || null,
		value,
	});
}

/** The attribute that declares a namespace. */
export function createDeclaration(run: Run, prefix: string, uri: string): TreeNode {
	const name = {
		prefix: prefix && 'xmlns',
		localName: prefix || 'xmlns',
		namespaceURI: XMLNS_NAMESPACE,
	};
	return createAttribute(run, name, uri);
}

/** A text node, a comment or a processing instruction. */
export function createLeaf(run: Run, nodeType: number, data: string, target?: string): TreeNode {
	return run.constructed({ nodeType, data, target, nodeName: target });
}

/** The engine has no such kind, but an attribute has the right name and string value. */
export function createNamespaceNode(run: Run, prefix: string, uri: string): TreeNode {
	const attribute = createAttribute(run, { prefix: '', localName: prefix, namespaceURI: '' }, uri);
	return Object.assign(attribute, { isNamespace: true });
}

export function isNamespaceNode(node: TreeNode): node is NamespaceNode {
	return 'isNamespace' in node;
}
