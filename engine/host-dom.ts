// The nodes that the functions make are slimdom's. Where the host has another DOM or a facade, they
// are passed off as constructed nodes, which the engine reads by itself and copies into the host's
// DOM when they leave the evaluation.

import { Document, Element } from 'slimdom';
import { XPathError } from '../src/errors.js';
import { lexicalName } from '../src/model/names.js';
import { copySourceForm, declarationOf, hideDoctype } from '../src/model/source-form.js';
import {
	COMMENT_NODE,
	DOCUMENT_NODE,
	DOCUMENT_TYPE_NODE,
	domTree,
	ELEMENT_NODE,
	isText,
	nameOf,
	type Tree,
	type TreeNode,
} from '../src/model/tree.js';
import type { Internals } from './internals.js';
import { type Minified, type NodePointer, property } from './types.js';

/** The parts of a DOM document, or of a host's `nodesFactory`, that are used. */
interface NodesFactory {
	createElementNS(namespace: string | null, name: string): HostNode;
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
}

interface DocumentWriter {
	insertBefore(parent: TreeNode, child: TreeNode, reference: null): void;
	setAttributeNS(element: TreeNode, namespace: string | null, name: string, value: string): void;
}

/** The document of a DOM node, if it can make others. */
function documentOf(node: unknown): NodesFactory | undefined {
	const document =
		(node as HostNode | undefined)?.ownerDocument ?? (node as NodesFactory | undefined);
	return typeof document?.implementation?.createDocument === 'function' ? document : undefined;
}

/** A document can stand in for a factory, but for `createDocument`, which `copy` needs. */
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

/** The DOM of one evaluation. */
export class HostDom {
	private readonly factory: NodesFactory;
	private readonly isOwn: boolean;

	constructor(
		private readonly keys: Internals['keys'],
		private readonly parameters: Minified,
		private readonly tree: Tree,
		hasFacade: boolean,
		contextNode: unknown,
	) {
		// The engine's wrapper has one property: the host's factory, or the context node's document.
		const [given] = Object.values(property<object>(parameters, keys.nodesFactory));
		this.factory = withCreateDocument(given ?? documentOf(contextNode) ?? new Document());
		this.isOwn = !hasFacade && this.factory.createElementNS(null, 'a') instanceof Element;
		if (!given?.createDocument) Object.assign(parameters, { [keys.nodesFactory]: this.factory });

		// The engine cannot copy a constructed document, so it must find that done when it looks.
		const finished = property<Map<TreeNode, NodePointer> | null>(parameters, keys.materialized);
		if (finished === null) return;
		const lookUp = finished.get.bind(finished);
		finished.get = (root) => {
			if (root.nodeType === DOCUMENT_NODE && !finished.has(root)) {
				finished.set(root, { node: this.copyDocument(root), [keys.graft]: null });
			}
			return lookUp(root);
		};
	}

	/** Makes a new tree fit for the evaluation. */
	adopt(root: TreeNode): void {
		const mark = this.keys.isConstructed;
		if (this.isOwn || mark in root) return;
		const pending = [root as TreeNode & Record<string, unknown>];
		for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
			node[mark] = true;
			for (const child of (node.childNodes ?? []) as typeof pending) pending.push(child);
			for (const attribute of (node.attributes ?? []) as typeof pending) attribute[mark] = true;
		}
		// The engine skips a doctype only in a tree that it reads through the facade.
		hideDoctype(root);
	}

	private copyDocument(source: TreeNode): TreeNode {
		const { tree } = this;
		const writer = property<DocumentWriter>(this.parameters, this.keys.documentWriter);
		const document = this.createRoot(Array.from(domTree.children(source)));
		copySourceForm(source, document);
		const pending: [TreeNode, TreeNode][] = [[source, document]];
		for (let pair = pending.pop(); pair !== undefined; pair = pending.pop()) {
			const [original, parent] = pair;
			for (const child of Array.from(tree.children(original))) {
				const copy = this.copyNode(child, parent, writer);
				if (copy === undefined) continue;
				copySourceForm(child, copy);
				writer.insertBefore(parent, copy, null);
				if (child.nodeType === ELEMENT_NODE) pending.push([child, copy]);
			}
		}
		return document;
	}

	/** A DOM document cannot hold text or several elements; a fragment can. */
	private createRoot(children: readonly TreeNode[]): TreeNode {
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

	private copyNode(node: TreeNode, parent: TreeNode, writer: DocumentWriter): TreeNode | undefined {
		const { factory, tree } = this;
		if (node.nodeType === DOCUMENT_TYPE_NODE) {
			const { name, publicId, systemId } = declarationOf(node);
			return documentOf(parent)?.implementation?.createDocumentType(name, publicId, systemId);
		}
		if (isText(node.nodeType)) return factory.createTextNode(tree.data(node));
		if (node.nodeType === COMMENT_NODE) return factory.createComment(tree.data(node));
		if (node.nodeType !== ELEMENT_NODE) {
			return factory.createProcessingInstruction(node.target ?? '', tree.data(node));
		}
		const element = factory.createElementNS(node.namespaceURI || null, lexicalName(nameOf(node)));
		for (const attribute of Array.from(tree.attributes(node))) {
			const name = nameOf(attribute);
			writer.setAttributeNS(
				element,
				name.namespaceURI || null,
				lexicalName(name),
				tree.data(attribute),
			);
		}
		return element;
	}
}
