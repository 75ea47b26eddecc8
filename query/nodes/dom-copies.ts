// A DOM's nodes as the data model has them: without declarations among the attributes, and with one
// text node where the DOM may have several side by side.

import { noteObject } from '../../src/heap.js';
import type { Name } from '../../src/model/names.js';
import { keepSections, type Section, sectionsOf } from '../../src/model/source-form.js';
import {
	ATTRIBUTE_NODE,
	CDATA_SECTION_NODE,
	DOCUMENT_NODE,
	DOCUMENT_TYPE_NODE,
	declaredPrefix,
	ELEMENT_NODE,
	isDocument,
	isText,
	nameOf,
	PROCESSING_INSTRUCTION_NODE,
	TEXT_NODE,
	type Tree,
	type TreeNode,
} from '../../src/model/tree.js';
import { createNode } from './building.js';
import type { BuiltNode } from './built-node.js';
import { createDeclaration, type Declaration, NO_NAME } from './node.js';

export function kindOfDom({ nodeType }: TreeNode): number {
	return isText(nodeType) ? TEXT_NODE : isDocument(nodeType) ? DOCUMENT_NODE : nodeType;
}

export function nameOfDom(node: TreeNode): Name {
	const { nodeType } = node;
	if (nodeType <= ATTRIBUTE_NODE) return nameOf(node);
	return nodeType === PROCESSING_INSTRUCTION_NODE
		? { ...NO_NAME, localName: node.target ?? '' }
		: NO_NAME;
}

export function declarationsIn(
	attributes: ArrayLike<TreeNode>,
	tree: Tree,
): Declaration[] | undefined {
	let found: Declaration[] | undefined;
	for (let index = 0; index < attributes.length; index++) {
		const node = attributes[index];
		if (declaredPrefix(node) === undefined) continue;
		found ??= [];
		found.push(createDeclaration(node, tree.data(node)));
	}
	return found;
}

export function joinedText(pieces: readonly TreeNode[], tree: Tree): BuiltNode {
	const sections = pieces.flatMap((piece): readonly Section[] => {
		const data = tree.data(piece);
		const isCdata = piece.nodeType === CDATA_SECTION_NODE;
		return (isCdata ? undefined : sectionsOf(piece, data)) ?? [{ isCdata, data }];
	});
	const text = createNode(TEXT_NODE, NO_NAME, sections.map(({ data }) => data).join(''));
	if (sections.some(({ isCdata }) => isCdata)) keepSections(text, sections);
	return text;
}

/** Told of each node and its copy. */
type Note = (original: TreeNode, copy: BuiltNode) => void;

function shallowCopy(node: TreeNode, tree: Tree, note?: Note): BuiltNode {
	const kind = kindOfDom(node);
	const isLeaf = kind !== ELEMENT_NODE && kind !== DOCUMENT_NODE;
	const copy =
		kind === TEXT_NODE
			? joinedText([node], tree)
			: createNode(kind, nameOfDom(node), isLeaf ? tree.data(node) : '');
	noteObject();
	note?.(node, copy);
	if (kind !== ELEMENT_NODE) return copy;
	if (copy.namespaceURI !== '')
		copy.extra.ownerDocument = (node as { ownerDocument?: unknown }).ownerDocument;
	const all = Array.from(tree.attributes(node));
	if (all.length === 0) return copy;
	const declarations = declarationsIn(all, tree);
	if (declarations !== undefined) copy.extra.declarations = declarations;
	const attributes = all.filter((one) => declaredPrefix(one) === undefined);
	copy.setAttributes(attributes.map((one) => shallowCopy(one, tree, note)));
	return copy;
}

export function copyOfDom(root: TreeNode, tree: Tree, note?: Note): BuiltNode {
	const top = shallowCopy(root, tree, note);
	const pending: [TreeNode, BuiltNode][] = top.isParent ? [[root, top]] : [];
	for (let pair = pending.pop(); pair !== undefined; pair = pending.pop()) {
		const [original, parent] = pair;
		const nodes = Array.from(tree.children(original));
		const children: BuiltNode[] = [];
		for (let index = 0; index < nodes.length; index++) {
			const node = nodes[index];
			if (node.nodeType === DOCUMENT_TYPE_NODE)
				parent.extra.doctype = { node, index: children.length };
			else if (isText(node.nodeType)) {
				const first = index;
				while (index + 1 < nodes.length && isText(nodes[index + 1].nodeType)) index++;
				const pieces = nodes.slice(first, index + 1);
				const text = joinedText(pieces, tree);
				if (note) for (const piece of pieces) note(piece, text);
				if (text.data !== '') children.push(text);
			} else {
				const copy = shallowCopy(node, tree, note);
				children.push(copy);
				if (copy.isParent) pending.push([node, copy]);
			}
		}
		if (children.length > 0) parent.setChildren(children.slice());
	}
	return top;
}
