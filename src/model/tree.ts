import { type Name, XML_NAMESPACE, XMLNS_NAMESPACE } from './names.js';
import { allChildrenOf } from './source-form.js';

export const ELEMENT_NODE = 1;
export const ATTRIBUTE_NODE = 2;
export const TEXT_NODE = 3;
export const CDATA_SECTION_NODE = 4;
export const PROCESSING_INSTRUCTION_NODE = 7;
export const COMMENT_NODE = 8;
export const DOCUMENT_NODE = 9;
export const DOCUMENT_TYPE_NODE = 10;
const DOCUMENT_FRAGMENT_NODE = 11;

/** What is read from a node, whichever DOM it belongs to. */
export interface TreeNode {
	readonly nodeType: number;
	readonly nodeName?: string;
	readonly prefix?: string | null;
	readonly localName?: string | null;
	readonly namespaceURI?: string | null;
	readonly target?: string;
	readonly ownerElement?: TreeNode | null;
	/** True of a query's namespace node, which otherwise passes for an attribute. */
	readonly isNamespace?: boolean;
	/** False on a copy that a query made under `no-inherit`. */
	readonly inheritsNamespaces?: boolean | undefined;
	/** Of a constructed element: prefixes that only the names of its parent bind. */
	readonly hiddenPrefixes?: readonly string[] | undefined;
}

/** How to move through a tree; a host's DOM facade may differ from the nodes' own properties. */
export interface Tree {
	children(node: TreeNode): ArrayLike<TreeNode>;
	attributes(element: TreeNode): ArrayLike<TreeNode>;
	/** The value of an attribute, or the data of any other node without children. */
	data(node: TreeNode): string;
	parent(node: TreeNode): TreeNode | null | undefined;
	/** Those of an item within a constructed tree, nearest first, by its `origin`. */
	ancestors?(origin: unknown): readonly TreeNode[] | undefined;
	/** For the serializer: like `children`, but a run of them may be one `Stretch`. */
	parts?(node: TreeNode): ArrayLike<TreeNode>;
	/** The attributes in a tree whose names pass a test, if there is a quicker way than a walk. */
	findAttributes?(
		root: TreeNode,
		test: (element: Name, name: Name) => boolean,
	): TreeNode[] | undefined;
}

interface DomNode extends TreeNode {
	readonly childNodes: ArrayLike<TreeNode>;
	readonly attributes: ArrayLike<TreeNode>;
	readonly data?: string;
	readonly value: string;
	readonly parentNode?: TreeNode | null;
	readonly documentElement?: TreeNode | null;
	readonly content?: DomNode;
}

export function isText(nodeType: number): boolean {
	return nodeType === TEXT_NODE || nodeType === CDATA_SECTION_NODE;
}

export function isDocument(nodeType: number): boolean {
	return nodeType === DOCUMENT_NODE || nodeType === DOCUMENT_FRAGMENT_NODE;
}

/** xmldom keeps the XML declaration, and the space around the root element, as nodes. */
function isDocumentContent(node: TreeNode): boolean {
	return node.nodeType !== TEXT_NODE && node.target !== 'xml';
}

export const domTree: Tree = {
	children(node) {
		const dom = node as DomNode;
		if (dom.nodeType === DOCUMENT_NODE && dom.documentElement) {
			return Array.from(allChildrenOf(dom) ?? dom.childNodes).filter(isDocumentContent);
		}
		// An HTML DOM keeps the children of a template apart.
		if (dom.localName === 'template' && dom.content?.childNodes.length) {
			return dom.content.childNodes;
		}
		return dom.childNodes;
	},
	attributes: (element) => (element as DomNode).attributes,
	data: (node) => (node as DomNode).data ?? (node as DomNode).value,
	parent: (node) => (node as DomNode).parentNode,
};

export function nameOf(node: TreeNode): Name {
	const localName = node.localName ?? node.nodeName ?? '';
	const namespaceURI = node.namespaceURI ?? '';
	// setAttribute('xml:lang') and the HTML parser leave the prefix in the local name.
	if (
		localName.length > 4 &&
		localName[3] === ':' &&
		localName.startsWith('xml') &&
		!namespaceURI
	) {
		return { prefix: 'xml', localName: localName.slice(4), namespaceURI: XML_NAMESPACE };
	}
	return { prefix: node.prefix ?? '', localName, namespaceURI };
}

/** The prefix that an attribute declares, or undefined if it is an ordinary attribute. */
export function declaredPrefix({ namespaceURI, localName }: TreeNode): string | undefined {
	if (namespaceURI === XMLNS_NAMESPACE) return localName === 'xmlns' ? '' : (localName ?? '');
	if (namespaceURI || localName?.[0] !== 'x' || !localName.startsWith('xmlns')) return undefined;
	if (localName === 'xmlns') return '';
	return localName[5] === ':' ? localName.slice(6) : undefined;
}

/** The namespaces in scope, by prefix: those declared, and those that ancestors' names imply. */
export function inScopeNamespaces(element: TreeNode, tree: Tree): Map<string, string> {
	const ancestry: TreeNode[] = [];
	let node: TreeNode | null | undefined = element;
	for (; node?.nodeType === ELEMENT_NODE; node = tree.parent(node)) {
		ancestry.push(node);
		if (node.inheritsNamespaces === false) break;
	}

	const namespaces = new Map<string, string>();
	for (const ancestor of ancestry.reverse()) {
		for (const prefix of ancestor.hiddenPrefixes ?? []) namespaces.delete(prefix);
		for (const attribute of Array.from(tree.attributes(ancestor))) {
			const prefix = declaredPrefix(attribute);
			if (prefix !== undefined) namespaces.set(prefix, tree.data(attribute));
		}
		namespaces.set(ancestor.prefix ?? '', ancestor.namespaceURI ?? '');
	}
	return namespaces;
}

export function stringValueOfNode(node: TreeNode, tree: Tree): string {
	if (node.nodeType !== ELEMENT_NODE && !isDocument(node.nodeType)) return tree.data(node);
	const content = tree.children(node);
	if (content.length === 1 && isText(content[0].nodeType)) return tree.data(content[0]);
	let value = '';
	const pending = [node];
	for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
		if (isText(next.nodeType)) {
			value += tree.data(next);
		} else if (next === node || next.nodeType === ELEMENT_NODE) {
			const children = tree.children(next);
			for (let index = children.length - 1; index >= 0; index--) pending.push(children[index]);
		}
	}
	return value;
}
