// The nodes that a query sees. One that stands for a node of a DOM reads it through its Tree, a level
// at a time and only once, and so gains an identity, a place among its siblings, and whole text.

import { NodeItem } from '../../src/model/items.js';
import { lexicalName, type Name } from '../../src/model/names.js';
import { keepSections, type Section, sectionsOf } from '../../src/model/source-form.js';
import {
	ATTRIBUTE_NODE,
	CDATA_SECTION_NODE,
	DOCUMENT_NODE,
	DOCUMENT_TYPE_NODE,
	declaredPrefix,
	domTree,
	ELEMENT_NODE,
	isDocument,
	isText,
	nameOf,
	PROCESSING_INSTRUCTION_NODE,
	stringValueOfNode,
	TEXT_NODE,
	type Tree,
	type TreeNode,
} from '../../src/model/tree.js';

/** To the serializer, such a node is an attribute, which has the right name and string value. */
export const NAMESPACE_NODE = 13;

/** As an `owner`: the node may be seen from elsewhere, so a constructor must copy it. */
export const SHARED = 0;

/** The index of the first attribute, so that all come before the children. */
export const FIRST_ATTRIBUTE = -(2 ** 29);
/** The index of a child whose siblings have not been read. */
const UNKNOWN = -1;

export const NO_NAME: Name = { prefix: '', localName: '', namespaceURI: '' };
export const NO_NODES: readonly QueryNode[] = [];

/** An attribute that declares a namespace. */
export interface Declaration extends TreeNode {
	readonly data: string;
}

/** What few nodes have. */
interface Extras {
	declarations?: Declaration[];
	inheritsNamespaces?: boolean;
	/** Of a document, with the number of children before it. */
	doctype?: { readonly node: TreeNode; readonly index: number };
	/** The children that have been asked for by the nodes that they stand for. */
	bySource?: Map<TreeNode, QueryNode>;
	knowsAllSources?: boolean;
	/** Once its tree has been numbered: the root, and its place in document order. */
	numbered?: { readonly root: QueryNode; readonly order: number };
	/** Of a root: how often its nodes have been compared the slow way. */
	comparisons?: number;
	/** What steps have selected from here. */
	selections?: Map<string, readonly QueryNode[]>;
}

let treeCount = 0;

export class QueryNode extends NodeItem implements TreeNode {
	prefix: string;
	localName: string;
	namespaceURI: string;
	parent: QueryNode | null = null;
	/** Among its siblings. For a root it is the number of its tree, in the order of their making. */
	index = UNKNOWN;
	owner = SHARED;
	/** Of a node without children that is the query's own. */
	data = '';
	childList: readonly QueryNode[] | undefined = undefined;
	/** Until `childList` is needed. Meanwhile the index of each only tells their order. */
	elementList: readonly QueryNode[] | undefined = undefined;
	attributeList: readonly QueryNode[] | undefined = undefined;
	extras: Extras | undefined = undefined;

	/** Without a `tree`, the node is the query's own, and `source` is what it is a copy of. */
	constructor(
		readonly kind: number,
		name: Name,
		readonly source: TreeNode | undefined,
		tree: Tree | undefined,
	) {
		super(source as TreeNode, tree ?? ownTree);
		if (tree === undefined) this.node = this;
		this.prefix = name.prefix;
		this.localName = name.localName;
		this.namespaceURI = name.namespaceURI;
	}

	get nodeType(): number {
		return this.kind === NAMESPACE_NODE ? ATTRIBUTE_NODE : this.kind;
	}

	get isNamespace(): boolean {
		return this.kind === NAMESPACE_NODE;
	}

	get nodeName(): string {
		return lexicalName(this);
	}

	get target(): string | undefined {
		return this.kind === PROCESSING_INSTRUCTION_NODE ? this.localName : undefined;
	}

	get inheritsNamespaces(): boolean | undefined {
		return this.extras?.inheritsNamespaces;
	}

	/** The serializer treats the elements of an HTML document apart, and their copies too. */
	get ownerDocument(): unknown {
		return (this.source as { ownerDocument?: unknown } | undefined)?.ownerDocument;
	}

	get isOwn(): boolean {
		return this.node === this;
	}

	get isParent(): boolean {
		return this.kind === ELEMENT_NODE || this.kind === DOCUMENT_NODE;
	}

	get children(): readonly QueryNode[] {
		this.childList ??= this.isParent && !this.isOwn ? readChildren(this) : NO_NODES;
		return this.childList;
	}

	/** The children, or at least those that are elements. Most text is never asked for. */
	get elements(): readonly QueryNode[] {
		if (
			this.childList !== undefined ||
			this.tree !== domTree ||
			!this.isParent ||
			this.extras?.bySource
		) {
			return this.children;
		}
		this.elementList ??= readElements(this);
		return this.elementList;
	}

	/** Without those that declare namespaces. */
	get attributes(): readonly QueryNode[] {
		this.attributeList ??=
			this.kind === ELEMENT_NODE && !this.isOwn ? readAttributes(this) : NO_NODES;
		return this.attributeList;
	}

	get declarations(): readonly Declaration[] | undefined {
		return this.attributes && this.extras?.declarations;
	}

	/** Orders it among its siblings, as they are known at present. */
	get rank(): number {
		return this.index === UNKNOWN ? this.position : this.index;
	}

	get position(): number {
		if (this.index >= UNKNOWN) this.parent?.children;
		return this.index;
	}

	get root(): QueryNode {
		let node: QueryNode = this.extras?.numbered?.root ?? this;
		while (node.parent !== null) node = node.parent;
		return node;
	}

	get stringValue(): string {
		return stringValueOfNode(this.node, this.tree);
	}

	/** Its extras, made if it has none. */
	get extra(): Extras {
		this.extras ??= {};
		return this.extras;
	}

	asRoot(): this {
		this.parent = null;
		this.index = ++treeCount;
		return this;
	}
}

/** How the serializer and the functions read a query's own nodes. */
export const ownTree: Tree = {
	children(node) {
		const { children, extras } = node as QueryNode;
		const doctype = extras?.doctype;
		if (doctype === undefined) return children;
		const root = children.findIndex(({ kind }) => kind === ELEMENT_NODE);
		const index = Math.min(doctype.index, root < 0 ? children.length : root);
		return (children as readonly TreeNode[]).toSpliced(index, 0, doctype.node);
	},
	attributes(node) {
		const { attributes, extras } = node as QueryNode;
		return extras?.declarations === undefined
			? attributes
			: [...extras.declarations, ...attributes];
	},
	data: (node) => (node as QueryNode).data,
	parent: (node) => (node as QueryNode).parent,
};

export function standIn(node: TreeNode, tree: Tree): QueryNode {
	const { nodeType } = node;
	if (nodeType <= ATTRIBUTE_NODE) return new QueryNode(nodeType, nameOf(node), node, tree);
	if (nodeType === PROCESSING_INSTRUCTION_NODE) {
		return new QueryNode(nodeType, { ...NO_NAME, localName: node.target ?? '' }, node, tree);
	}
	const kind = isText(nodeType) ? TEXT_NODE : isDocument(nodeType) ? DOCUMENT_NODE : nodeType;
	return new QueryNode(kind, NO_NAME, node, tree);
}

export function sectionsIn(text: TreeNode, data: string): readonly Section[] | undefined {
	return text.nodeType === CDATA_SECTION_NODE ? [{ isCdata: true, data }] : sectionsOf(text, data);
}

/** The data model has one text node where a DOM may have several side by side. */
function joinText(pieces: readonly TreeNode[], parent: QueryNode): QueryNode {
	const text = new QueryNode(TEXT_NODE, NO_NAME, pieces[0], undefined);
	const sections = pieces.flatMap((piece) => {
		const data = parent.tree.data(piece);
		return sectionsIn(piece, data) ?? [{ isCdata: false, data }];
	});
	text.data = sections.map(({ data }) => data).join('');
	if (sections.some(({ isCdata }) => isCdata)) keepSections(text, sections);
	parent.extra.bySource ??= new Map();
	for (const piece of pieces) parent.extra.bySource.set(piece, text);
	return text;
}

function readElements(parent: QueryNode): readonly QueryNode[] {
	const nodes = domTree.children(parent.node);
	let count = 0;
	for (let index = 0; index < nodes.length; index++)
		if (nodes[index].nodeType === ELEMENT_NODE) count++;
	if (count === 0) return NO_NODES;
	const elements = new Array<QueryNode>(count);
	for (let index = nodes.length - 1; count > 0; index--) {
		if (nodes[index].nodeType !== ELEMENT_NODE) continue;
		const element = standIn(nodes[index], domTree);
		element.parent = parent;
		element.index = --count;
		elements[count] = element;
	}
	return elements;
}

function readChildren(parent: QueryNode): readonly QueryNode[] {
	const { tree } = parent;
	const nodes = tree.children(parent.node);
	if (nodes.length === 0) return NO_NODES;
	const known = parent.extras?.bySource;
	const children = new Array<QueryNode>(nodes.length);
	const { elementList = NO_NODES } = parent;
	parent.elementList = undefined;
	let count = 0;
	for (let index = 0, elements = 0; index < nodes.length; index++) {
		const node = nodes[index];
		const isRead = elements < elementList.length && elementList[elements].source === node;
		let child = isRead ? elementList[elements++] : (known?.get(node) ?? standIn(node, tree));
		if (child.kind === TEXT_NODE) {
			const first = index;
			while (index + 1 < nodes.length && isText(nodes[index + 1].nodeType)) index++;
			if (index > first)
				child = joinText(Array.prototype.slice.call(nodes, first, index + 1), parent);
			if (child.tree.data(child.node) === '') continue;
		} else if (child.kind === DOCUMENT_TYPE_NODE) {
			parent.extra.doctype = { node, index: count };
			continue;
		}
		child.parent = parent;
		child.index = count;
		children[count++] = child;
	}
	if (count < children.length) children.length = count;
	return children;
}

function readAttributes(element: QueryNode): readonly QueryNode[] {
	const { tree } = element;
	const nodes = tree.attributes(element.node);
	if (nodes.length === 0) return NO_NODES;
	const attributes = new Array<QueryNode>(nodes.length);
	let count = 0;
	for (let index = 0; index < nodes.length; index++) {
		const node = nodes[index];
		if (declaredPrefix(node) === undefined) {
			const attribute = new QueryNode(ATTRIBUTE_NODE, nameOf(node), node, tree);
			attribute.parent = element;
			attribute.index = FIRST_ATTRIBUTE + count;
			attributes[count++] = attribute;
		} else {
			const { prefix, localName, namespaceURI } = node;
			const data = tree.data(node);
			element.extra.declarations ??= [];
			element.extra.declarations.push({
				nodeType: ATTRIBUTE_NODE,
				prefix,
				localName,
				namespaceURI,
				data,
			});
		}
	}
	if (count < attributes.length) attributes.length = count;
	return attributes;
}
