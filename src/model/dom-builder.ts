// Copies trees into the host's DOM, without recursion.

import { Document, Element } from 'slimdom';
import { XPathError } from '../errors.js';
import { lexicalName } from './names.js';
import { copySourceForm, declarationOf } from './source-form.js';
import {
	ATTRIBUTE_NODE,
	COMMENT_NODE,
	DOCUMENT_NODE,
	DOCUMENT_TYPE_NODE,
	ELEMENT_NODE,
	isText,
	nameOf,
	type Tree,
	type TreeNode,
} from './tree.js';

/** The parts of a DOM document, or of a host's `nodesFactory`, that are used. */
export interface NodesFactory {
	createElementNS(namespace: string | null, name: string): HostNode;
	createAttributeNS(namespace: string | null, name: string): HostNode;
	createTextNode(data: string): HostNode;
	createComment(data: string): HostNode;
	createProcessingInstruction(target: string, data: string): HostNode;
	createDocument?(): HostNode;
	createDocumentFragment?(): HostNode;
	readonly implementation?: {
		createDocument(namespace: null, name: null, doctype: null): HostNode & NodesFactory;
		createDocumentType(name: string, publicId: string, systemId: string): HostNode;
	};
}

interface HostNode extends TreeNode {
	readonly ownerDocument?: NodesFactory | null;
	insertBefore(child: TreeNode, reference: null): void;
	setAttributeNS(namespace: string | null, name: string, value: string): void;
	getAttributeNodeNS?(namespace: string | null, localName: string): TreeNode | null;
}

export interface DocumentWriter {
	insertBefore(parent: HostNode, child: TreeNode, reference: null): void;
	setAttributeNS(element: HostNode, namespace: string | null, name: string, value: string): void;
}

const DOM_WRITER: DocumentWriter = {
	insertBefore: (parent, child) => parent.insertBefore(child, null),
	setAttributeNS: (element, ...attribute) => element.setAttributeNS(...attribute),
};

/** The document of a DOM node, if it can make others. */
export function documentOf(node: unknown): NodesFactory | undefined {
	const document =
		(node as HostNode | undefined)?.ownerDocument ?? (node as NodesFactory | undefined);
	return typeof document?.implementation?.createDocument === 'function' ? document : undefined;
}

/** A document can stand in for a factory, but for `createDocument`, which the engine's `copy` needs. */
function withCreateDocument(factory: NodesFactory): NodesFactory {
	const createDocument = (): HostNode | undefined =>
		documentOf(factory.createElementNS(null, 'a'))?.implementation?.createDocument(
			null,
			null,
			null,
		);
	return new Proxy(factory, {
		get(target, key: keyof NodesFactory) {
			const member = target[key] ?? (key === 'createDocument' ? createDocument : undefined);
			return typeof member === 'function' ? member.bind(target) : member;
		},
	});
}

/** Told of each node and its copy. */
type Note = (original: TreeNode, copy: TreeNode) => void;

export class DomBuilder {
	readonly factory: NodesFactory;
	/** Whether the nodes that our functions make can be the host's as they are. */
	readonly makesSlimdom: boolean;

	constructor(
		given: object | undefined,
		contextNode: unknown,
		hasFacade: boolean,
		private readonly writer = DOM_WRITER,
	) {
		this.factory = withCreateDocument(
			(given as NodesFactory) ?? documentOf(contextNode) ?? new Document(),
		);
		this.makesSlimdom = !hasFacade && this.factory.createElementNS(null, 'a') instanceof Element;
	}

	copy(root: TreeNode, tree: Tree, note?: Note): TreeNode {
		const top = this.copyNode(root, undefined, tree, note) as HostNode;
		const pending: [TreeNode, HostNode][] = [[root, top]];
		for (let pair = pending.pop(); pair !== undefined; pair = pending.pop()) {
			const [original, parent] = pair;
			for (const child of Array.from(tree.children(original))) {
				const copy = this.copyNode(child, parent, tree, note);
				if (copy === undefined) continue;
				this.writer.insertBefore(parent, copy, null);
				if (child.nodeType === ELEMENT_NODE) pending.push([child, copy]);
			}
		}
		return top;
	}

	private copyNode(
		node: TreeNode,
		parent: TreeNode | undefined,
		tree: Tree,
		note?: Note,
	): HostNode | undefined {
		const copy = this.createLike(node, parent, tree);
		if (copy === undefined) return undefined;
		copySourceForm(node, copy);
		note?.(node, copy);
		for (const attribute of node.nodeType === ELEMENT_NODE
			? Array.from(tree.attributes(node))
			: []) {
			const name = nameOf(attribute);
			const namespace = name.namespaceURI || null;
			this.writer.setAttributeNS(copy, namespace, lexicalName(name), tree.data(attribute));
			const made = note && copy.getAttributeNodeNS?.(namespace, name.localName);
			if (made) note?.(attribute, made);
		}
		return copy;
	}

	private createLike(
		node: TreeNode,
		parent: TreeNode | undefined,
		tree: Tree,
	): HostNode | undefined {
		const { factory } = this;
		const { nodeType } = node;
		if (nodeType === DOCUMENT_NODE) return this.createRoot(Array.from(tree.children(node)));
		if (nodeType === DOCUMENT_TYPE_NODE) {
			const { name, publicId, systemId } = declarationOf(node);
			return documentOf(parent)?.implementation?.createDocumentType(name, publicId, systemId);
		}
		if (isText(nodeType)) return factory.createTextNode(tree.data(node));
		if (nodeType === COMMENT_NODE) return factory.createComment(tree.data(node));
		if (nodeType > ATTRIBUTE_NODE)
			return factory.createProcessingInstruction(node.target ?? '', tree.data(node));
		const name = [node.namespaceURI || null, lexicalName(nameOf(node))] as const;
		if (nodeType === ELEMENT_NODE) return factory.createElementNS(...name);
		return Object.assign(factory.createAttributeNS(...name), { value: tree.data(node) });
	}

	/** A DOM document cannot hold text or several elements; a fragment can. */
	private createRoot(children: readonly TreeNode[]): HostNode {
		const { factory } = this;
		const isDocument =
			children.filter(({ nodeType }) => nodeType === ELEMENT_NODE).length <= 1 &&
			!children.some(({ nodeType }) => isText(nodeType));
		const owner = documentOf(factory.createElementNS(null, 'a'));
		const root =
			(isDocument ? undefined : owner?.createDocumentFragment?.()) ??
			factory.createDocument?.() ??
			factory.createDocumentFragment?.();
		if (root !== undefined) return root;
		throw new XPathError('FOER0000', 'To take a document, the nodesFactory needs createDocument.');
	}
}
