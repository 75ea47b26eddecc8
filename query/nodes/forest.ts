// The trees that one run has met, so that a node of a DOM is always the same node to the query.

import { ATTRIBUTE_NODE, isText, type Tree, type TreeNode } from '../../src/model/tree.js';
import { QueryNode, standIn } from './node.js';

/** Reads the siblings only of text, which may be a part of a longer node. */
function childFor(parent: QueryNode, node: TreeNode): QueryNode {
	const isAttribute = node.nodeType === ATTRIBUTE_NODE;
	const attribute = isAttribute
		? parent.attributes.find(({ source }) => source === node)
		: undefined;
	if (attribute !== undefined) return attribute;

	const listed = isText(node.nodeType) || parent.elementList ? parent.children : parent.childList;
	const { extra } = parent;
	extra.bySource ??= new Map();
	if (listed !== undefined && !extra.knowsAllSources) {
		for (const child of listed) extra.bySource.set(child.source as TreeNode, child);
		extra.knowsAllSources = true;
	}
	let child = extra.bySource.get(node);
	if (child === undefined) {
		child = standIn(node, parent.tree);
		child.parent = parent;
		extra.bySource.set(node, child);
	}
	return child;
}

export class Forest {
	private readonly roots = new WeakMap<TreeNode, QueryNode>();
	private readonly ofHost = new WeakSet<QueryNode>();

	/** The last node of a path that starts at a root. */
	nodeAt(path: readonly TreeNode[], tree: Tree): QueryNode {
		const last = path[path.length - 1];
		if (last instanceof QueryNode) return last;
		const root = this.roots.get(path[0]) ?? standIn(path[0], tree).asRoot();
		this.roots.set(path[0], root);
		return path.slice(1).reduce(childFor, root);
	}

	/** For a node that the host has given. */
	hostNode(node: TreeNode, tree: Tree): QueryNode {
		const path = [node];
		let parent = node.ownerElement ?? tree.parent(node);
		for (; parent; parent = tree.parent(parent)) path.push(parent);
		const isNew = !this.roots.has(path[path.length - 1]);
		const found = this.nodeAt(path.reverse(), tree);
		if (isNew) this.ofHost.add(found.root);
		return found;
	}

	isHosts(root: QueryNode): boolean {
		return this.ofHost.has(root);
	}
}
