// XQuery, 2.5.5.

import type { ExpandedName } from '../../engine/xqueryx.js';
import {
	ArrayItem,
	type Atomic,
	FunctionItem,
	type Item,
	isAtomic,
	itemsOf,
	MapItem,
	membersOf,
	NodeItem,
	typeOf,
} from '../../src/model/items.js';
import {
	ELEMENT_NODE,
	isDocument,
	isText,
	nameOf,
	type Tree,
	type TreeNode,
} from '../../src/model/tree.js';
import { isNamespaceNode } from '../nodes/constructed.js';
import type { KindTest, NodeKind } from '../syntax/tree.js';
import { derivesFrom } from './hierarchy.js';
import {
	allowsEmpty,
	allowsMany,
	isSameName,
	isSubsignature,
	isSubtype,
	KEY_TYPES,
	type ResolvedItemType,
	type ResolvedSignature,
	signatureOf,
	type Type,
} from './subtyping.js';

const NODE_KINDS: Readonly<Record<number, NodeKind>> = {
	1: 'element',
	2: 'attribute',
	7: 'processing-instruction',
	8: 'comment',
};

/** Without a schema, a node has no other types than these. */
const ANNOTATIONS = {
	element: ['anyType', 'untyped'],
	attribute: ['anyType', 'anySimpleType', 'anyAtomicType', 'untypedAtomic'],
};

function kindOf(node: TreeNode): NodeKind {
	if (isNamespaceNode(node)) return 'namespace-node';
	return NODE_KINDS[node.nodeType] ?? (isDocument(node.nodeType) ? 'document-node' : 'text');
}

function matchesNode(node: TreeNode, tree: Tree, test: KindTest<ExpandedName>): boolean {
	const { nodeKind, name, annotation, element } = test;
	if (nodeKind === 'node') return true;
	if (kindOf(node) !== nodeKind) return false;
	if (element !== undefined) {
		const content = Array.from(tree.children(node)).filter(
			({ nodeType }) => nodeType === ELEMENT_NODE || isText(nodeType),
		);
		return content.length === 1 && matchesNode(content[0], tree, element);
	}
	if (nodeKind !== 'element' && nodeKind !== 'attribute')
		return name === undefined || name.localName === node.target;
	return (
		(!name || isSameName(name, nameOf(node))) &&
		(!annotation || ANNOTATIONS[nodeKind].includes(annotation.localName))
	);
}

export function isOfType(atomic: Atomic, { localName }: ExpandedName): boolean {
	return derivesFrom((typeof atomic === 'object' && atomic.subtype) || typeOf(atomic), localName);
}

function hasOnly(container: MapItem | ArrayItem, type: Type | undefined): boolean {
	return (
		type === undefined || membersOf(container).every((member) => matches(itemsOf(member), type))
	);
}

function matchesSignature(
	item: FunctionItem | MapItem | ArrayItem,
	signature: ResolvedSignature,
): boolean {
	if (item instanceof FunctionItem) return isSubsignature(signatureOf(item), signature);
	const { parameters, returns } = signature;
	const isMap = item instanceof MapItem;
	return (
		parameters.length === 1 &&
		isSubtype(parameters[0], KEY_TYPES[isMap ? 'map' : 'array']) &&
		(!isMap || allowsEmpty(returns)) &&
		hasOnly(item, returns)
	);
}

export function matchesItem(item: Item, type: ResolvedItemType): boolean {
	switch (type.kind) {
		case 'item':
			return true;
		case 'atomic':
			return isAtomic(item) && isOfType(item, type.name);
		case 'node':
			return item instanceof NodeItem && matchesNode(item.node, item.tree, type);
		case 'array':
			return item instanceof ArrayItem && hasOnly(item, type.value);
		case 'map': {
			const { key, value } = type;
			return (
				item instanceof MapItem &&
				(!key || item.keys.every((one) => isOfType(one, key))) &&
				hasOnly(item, value)
			);
		}
		case 'function':
			if (isAtomic(item) || item instanceof NodeItem) return false;
			return type.signature === undefined || matchesSignature(item, type.signature);
	}
}

export function matches(items: Iterable<Item>, type: Type): boolean {
	let count = 0;
	for (const item of items) {
		if (
			type.item === undefined ||
			(++count > 1 && !allowsMany(type)) ||
			!matchesItem(item, type.item)
		)
			return false;
	}
	return count > 0 || allowsEmpty(type);
}
