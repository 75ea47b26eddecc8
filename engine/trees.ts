// Reads trees as the engine does: through the host's DOM facade, and into constructed nodes.

import { ATTRIBUTE_NODE, domTree, type Tree, type TreeNode } from '../src/model/tree.js';
import type { Internals } from './internals.js';
import { type Minified, type NodePointer, property } from './types.js';

interface Facade {
	getChildNodes(node: TreeNode, bucket: null): TreeNode[];
	getFirstChild(node: TreeNode, bucket: null): TreeNode | null;
	getNextSibling(node: TreeNode, bucket: null): TreeNode | null;
	getAllAttributes(node: TreeNode, bucket: null): TreeNode[];
	getData(node: TreeNode): string;
	getParentNode(node: TreeNode, bucket: null): TreeNode | null;
}

const METHODS = [
	'getChildNodes',
	'getFirstChild',
	'getNextSibling',
	'getAllAttributes',
	'getData',
	'getParentNode',
] as const;

/** Says that a node, with all below it, is child or attribute `offset` of a constructed node. */
interface Graft extends Minified {
	readonly parent: TreeNode;
	readonly offset: number | string;
}

/** The children as the engine's axes find them. */
function bySiblings(facade: Facade, parent: TreeNode): TreeNode[] {
	const children: TreeNode[] = [];
	for (
		let node = facade.getFirstChild(parent, null);
		node;
		node = facade.getNextSibling(node, null)
	) {
		children.push(node);
	}
	return children;
}

function facadeTree(facade: Facade, standard: Facade, mark: string): Tree {
	const listsChildren = facade.getChildNodes !== standard.getChildNodes;
	return {
		children(node) {
			if (mark in node) return domTree.children(node);
			return listsChildren ? facade.getChildNodes(node, null) : bySiblings(facade, node);
		},
		attributes: (node) =>
			mark in node ? domTree.attributes(node) : facade.getAllAttributes(node, null),
		data: (node) => (mark in node ? domTree.data(node) : facade.getData(node) || ''),
		parent: (node) => (mark in node ? domTree.parent(node) : facade.getParentNode(node, null)),
	};
}

function withGrafts(tree: Tree, graftKey: string): Tree {
	const ancestors = (origin: unknown): TreeNode[] | undefined => {
		const pointer = (origin as { value: NodePointer } | undefined)?.value;
		let graft = pointer?.[graftKey] as Graft | null | undefined;
		if (pointer === undefined || !graft) return undefined;
		const found: TreeNode[] = [];
		for (let node: TreeNode | null | undefined = pointer.node; node; ) {
			const isTop: boolean =
				typeof graft?.offset === 'string'
					? node.nodeType === ATTRIBUTE_NODE
					: !!graft && property<TreeNode[]>(graft.parent, 'childNodes')[graft.offset] === node;
			node = isTop ? graft?.parent : graft && tree.parent(node);
			if (isTop) graft = graft?.[graftKey] as Graft | null;
			if (node) found.push(node);
		}
		return found;
	};
	return { ...tree, ancestors };
}

export class Trees {
	/** For evaluations whose facade does what the engine's own does. */
	readonly standard: Tree;
	private readonly standardFacade: Facade;

	constructor(
		private readonly keys: Internals['keys'],
		defaultFacade: object,
	) {
		this.standardFacade = Object.getPrototypeOf(defaultFacade);
		this.standard = withGrafts(domTree, keys.graft);
	}

	/** That of the last node of a path from a root. */
	graftAt(path: readonly TreeNode[], tree: Tree): Graft | null {
		let graft: Graft | null = null;
		for (const [depth, parent] of path.slice(0, -1).entries()) {
			if (!(this.keys.isConstructed in parent)) continue;
			const node = path[depth + 1];
			const isAttribute = node.nodeType === ATTRIBUTE_NODE;
			const offset = isAttribute
				? (node.nodeName ?? '')
				: Array.from(tree.children(parent)).indexOf(node);
			graft = { [this.keys.graft]: graft, parent, offset };
		}
		return graft;
	}

	facadeIn(parameters: Minified): object {
		return property(property(parameters, this.keys.facadeWrapper), this.keys.facade);
	}

	/** Undefined for a facade that does what the engine's own does. */
	ofFacade(given: object): Tree | undefined {
		const { keys, standardFacade } = this;
		const facade = given as Facade;
		if (METHODS.every((name) => facade[name] === standardFacade[name])) return undefined;
		return facadeTree(facade, standardFacade, keys.isConstructed);
	}

	of(parameters: Minified): Tree {
		const tree = this.ofFacade(this.facadeIn(parameters));
		return tree === undefined ? this.standard : withGrafts(tree, this.keys.graft);
	}
}
