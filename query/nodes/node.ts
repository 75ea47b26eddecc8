// What a query sees of a node, whether it is a row of a table, a host's, or constructed.

import type { Stretch } from '../../src/markup/tree-reader.js';
import { NodeItem } from '../../src/model/items.js';
import { lexicalName, type Name } from '../../src/model/names.js';
import {
	ATTRIBUTE_NODE,
	DOCUMENT_NODE,
	ELEMENT_NODE,
	PROCESSING_INSTRUCTION_NODE,
	type Tree,
	type TreeNode,
} from '../../src/model/tree.js';
import { ANY_NODE, NAMESPACE_NODE, passes, type StepFilter } from './filters.js';

export const NO_NAME: Name = { prefix: '', localName: '', namespaceURI: '' };
export const NO_NODES: readonly never[] = [];

/** An attribute that declares a namespace. */
export interface Declaration extends TreeNode {
	readonly data: string;
}

export function createDeclaration(
	{ prefix, localName, namespaceURI }: Pick<TreeNode, keyof Name>,
	data: string,
): Declaration {
	return { nodeType: ATTRIBUTE_NODE, prefix, localName, namespaceURI, data };
}

/** With the number of children before it. */
export interface PlacedDoctype {
	readonly node: TreeNode;
	readonly index: number;
}

/** What has been worked out about a node. It is dropped when the tree may have changed. */
export interface Notes {
	/** Once its tree has been numbered: the root, and its place in document order. */
	numbered?: { readonly root: QueryNode; readonly order: number };
	/** Of a root: how often its nodes have been compared the slow way. */
	comparisons?: number;
	/** What steps have selected from here. */
	selections?: Map<string, unknown>;
	namespaces?: readonly QueryNode[];
}

/** Returns true to end the walk. */
export type Visit = (node: QueryNode) => boolean;

let treeCount = 0;

/** Trees are ordered as they were made or first met. */
export function newTreeNumber(): number {
	return ++treeCount;
}

/** Within a run, one object stands for one node. */
export abstract class QueryNode extends NodeItem implements TreeNode {
	abstract readonly kind: number;
	abstract readonly prefix: string;
	abstract readonly localName: string;
	abstract readonly namespaceURI: string;
	abstract readonly parent: QueryNode | null;
	/** Without those that declare namespaces. */
	abstract readonly attributes: readonly QueryNode[];
	abstract readonly declarations: readonly Declaration[] | undefined;
	abstract readonly doctype: PlacedDoctype | undefined;
	abstract readonly notes: Notes | undefined;
	/** Whether it is known to have `count` children or more. */
	abstract isWide(count: number): boolean;
	/** Its notes, made if it has none. */
	abstract note(): Notes;
	/** The first child that passes, or the last. */
	abstract child(filter: StepFilter, isLast: boolean): QueryNode | null;
	/** The nearest that passes. It is not asked of an attribute. */
	abstract sibling(filter: StepFilter, isBefore: boolean): QueryNode | null;
	/** The order of two that have the same parent. */
	abstract compareToSibling(other: this): number;
	/** Of a root. */
	abstract readonly treeNumber: number;

	get node(): TreeNode {
		return this;
	}

	get tree(): Tree {
		return ownTree;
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
		return undefined;
	}

	get hiddenPrefixes(): readonly string[] | undefined {
		return undefined;
	}

	get isParent(): boolean {
		const { kind } = this;
		return kind === ELEMENT_NODE || kind === DOCUMENT_NODE;
	}

	get root(): QueryNode {
		let node: QueryNode = this.notes?.numbered?.root ?? this;
		for (let { parent } = node; parent !== null; parent = node.parent) node = parent;
		return node;
	}

	/** A facade may give none for a parent that is not in the bucket. */
	parentIn(_bucket: string | null): QueryNode | null {
		return this.parent;
	}

	get children(): readonly QueryNode[] {
		return this.childrenThatPass(ANY_NODE);
	}

	/** Its children, where a run of them that needs no nodes may be one part. */
	get parts(): readonly (QueryNode | Stretch)[] {
		return this.children;
	}

	childrenThatPass(filter: StepFilter): readonly QueryNode[] {
		let child = this.child(filter, false);
		if (child === null) return NO_NODES;
		const found = [child];
		for (
			child = child.sibling(filter, false);
			child !== null;
			child = child.sibling(filter, false)
		) {
			found.push(child);
		}
		return found;
	}

	attributesThatPass(filter: StepFilter): readonly QueryNode[] {
		return this.attributes.filter((attribute) => passes(filter, ATTRIBUTE_NODE, attribute));
	}

	/** Visits those that pass in document order, and says whether the walk was ended. */
	walkDescendants(filter: StepFilter, visit: Visit): boolean {
		const above: QueryNode[] = [];
		for (let node = this.child(ANY_NODE, false); node !== null; ) {
			if (passes(filter, node.kind, node) && visit(node)) return true;
			above.push(node);
			node = node.child(ANY_NODE, false);
			while (node === null && above.length > 0) {
				node = (above.pop() as QueryNode).sibling(ANY_NODE, false);
			}
		}
		return false;
	}

	/** Undefined if only a walk can find them. */
	findAttributes(_test: (element: Name, name: Name) => boolean): QueryNode[] | undefined {
		return undefined;
	}
}

function withDoctype(children: readonly TreeNode[], { doctype }: QueryNode): readonly TreeNode[] {
	if (doctype === undefined) return children;
	const root = children.findIndex(({ nodeType }) => nodeType === ELEMENT_NODE);
	return children.toSpliced(
		Math.min(doctype.index, root < 0 ? children.length : root),
		0,
		doctype.node,
	);
}

/** How the serializer and the functions read the nodes that are not a host's. */
export const ownTree: Tree = {
	children: (node) => withDoctype((node as QueryNode).children, node as QueryNode),
	parts: (node) =>
		node.nodeType === ELEMENT_NODE ? (node as QueryNode).parts : ownTree.children(node),
	attributes(node) {
		const { attributes, declarations } = node as QueryNode;
		return declarations === undefined ? attributes : [...declarations, ...attributes];
	},
	data: (node) => (node instanceof QueryNode ? node.stringValue : (node as Declaration).data),
	parent: (node) => (node as QueryNode).parent,
	findAttributes: (root, test) => (root as QueryNode).findAttributes(test),
};
