// Reads start tags from any DOM, including those that know little of namespaces.

import { type Name, XHTML_NAMESPACE, XMLNS_NAMESPACE } from '../model/names.js';
import {
	declaredPrefix,
	ELEMENT_NODE,
	inScopeNamespaces,
	nameOf,
	type Tree,
	type TreeNode,
} from '../model/tree.js';
import {
	type NamespaceBinding,
	NONE,
	type StartTag,
	startTag,
	type TagAttribute,
	tagAttribute,
} from './events.js';

interface OwnerDocument {
	readonly contentType?: string;
	createElement?(name: string): TreeNode;
}

/** In a `naive` document, as linkedom's XML ones are, every element claims to be XHTML. */
type DocumentKind = 'xml' | 'html' | 'naive';

function kindOf(document: OwnerDocument | undefined): DocumentKind {
	if (document?.contentType !== undefined) {
		return document.contentType === 'text/html' ? 'html' : 'xml';
	}
	const sample = document?.createElement?.('a');
	if (sample?.namespaceURI !== XHTML_NAMESPACE) return 'xml';
	return sample.nodeName === 'A' ? 'html' : 'naive';
}

/** The attribute that declares a prefix for an element, on it or on an ancestor. */
function findDeclaration(element: TreeNode, prefix: string, tree: Tree): TreeNode | undefined {
	let node: TreeNode | null | undefined = element;
	for (; node?.nodeType === ELEMENT_NODE; node = tree.parent(node)) {
		const found = Array.from(tree.attributes(node)).find((one) => declaredPrefix(one) === prefix);
		if (found !== undefined) return found;
	}
	return undefined;
}

/** Gives a name that has its prefix in its local name the namespace that is declared for it. */
function resolvePrefix(name: Name, element: TreeNode, tree: Tree): void {
	const [prefix, localName, ...more] = name.localName.split(':');
	const declaration = prefix && more.length === 0 && findDeclaration(element, prefix, tree);
	if (declaration) Object.assign(name, { prefix, localName, namespaceURI: tree.data(declaration) });
}

export class TagReader {
	/**
	 * The default namespace of the last element read, if setAttribute or the like declared it. The
	 * DOM ignores such a declaration, so here it applies to all the elements in its scope.
	 */
	looseDefault: string | undefined = undefined;
	private lastDocument: OwnerDocument | undefined = undefined;
	private lastKind: DocumentKind = 'xml';

	constructor(private readonly writesHtml: boolean) {}

	/** `inherited` is the `looseDefault` of `container`, in which the element is being written. */
	read(
		element: TreeNode,
		container: TreeNode | undefined,
		inherited: string | undefined,
		tree: Tree,
	): StartTag {
		const tag = startTag(nameOf(element), NONE, NONE);
		this.looseDefault = inherited;
		const kind = tag.namespaceURI === '' ? 'xml' : this.documentKind(element);
		tag.isFromHtml = this.writesHtml && kind === 'html';
		if (tag.namespaceURI === XHTML_NAMESPACE && (tag.isFromHtml || kind === 'naive')) {
			tag.namespaceURI = '';
		}
		const nodes = tree.attributes(element);
		if (nodes.length > 0) this.readAttributes(tag, element, nodes, tree);
		if (tag.isFromHtml) return tag;

		const parent = tree.parent(element);
		if (parent !== container && parent?.nodeType === ELEMENT_NODE) {
			this.inheritNamespaces(tag, element, kind, tree);
		}
		const mayBeLoose = tag.namespaceURI === '' || kind === 'html';
		if (mayBeLoose && tag.localName.includes(':')) resolvePrefix(tag, element, tree);
		else if (mayBeLoose && this.looseDefault !== undefined) tag.namespaceURI = this.looseDefault;
		return tag;
	}

	private documentKind(element: TreeNode): DocumentKind {
		const { ownerDocument } = element as { ownerDocument?: OwnerDocument };
		if (ownerDocument !== this.lastDocument) {
			this.lastDocument = ownerDocument;
			this.lastKind = kindOf(ownerDocument);
		}
		return this.lastKind;
	}

	private readAttributes(
		tag: StartTag,
		element: TreeNode,
		nodes: ArrayLike<TreeNode>,
		tree: Tree,
	): void {
		let attributes: TagAttribute[] | undefined;
		let namespaces: NamespaceBinding[] | undefined;
		for (let index = 0; index < nodes.length; index++) {
			const node = nodes[index];
			const prefix = declaredPrefix(node);
			if (prefix === undefined) {
				const attribute = tagAttribute(nameOf(node), tree.data(node));
				if (attribute.namespaceURI === '' && !tag.isFromHtml && attribute.localName.includes(':')) {
					resolvePrefix(attribute, element, tree);
				}
				if (attributes === undefined) attributes = [attribute];
				else attributes.push(attribute);
			} else {
				namespaces ??= [];
				namespaces.push({ prefix, namespaceURI: tree.data(node) });
				if (prefix === '') this.noteDefault(node, tree);
			}
		}
		tag.attributes = attributes ?? NONE;
		tag.namespaces = namespaces ?? NONE;
	}

	private noteDefault(declaration: TreeNode | undefined, tree: Tree): void {
		const isLoose = declaration !== undefined && declaration.namespaceURI !== XMLNS_NAMESPACE;
		this.looseDefault = isLoose ? tree.data(declaration) : undefined;
	}

	/** An element written away from its parent takes along the namespaces that it inherits. */
	private inheritNamespaces(
		tag: StartTag,
		element: TreeNode,
		kind: DocumentKind,
		tree: Tree,
	): void {
		this.noteDefault(findDeclaration(element, '', tree), tree);
		const inScope = inScopeNamespaces(element, tree);
		if (kind === 'naive' || this.looseDefault !== undefined)
			inScope.set('', this.looseDefault ?? '');
		tag.namespaces = Array.from(inScope, ([prefix, namespaceURI]) => ({ prefix, namespaceURI }));
	}
}
