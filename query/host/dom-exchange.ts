// The nodes that pass between a query and its host. The query's own become nodes of the host's DOM
// when they leave, and are the same to the query if they come back.

import type { DomBuilder } from '../../src/model/dom-builder.js';
import type { Tree, TreeNode } from '../../src/model/tree.js';
import { ATTRIBUTE_NODE } from '../../src/model/tree.js';
import { AS_IT_IS, copyNode, makeOwn } from '../nodes/copying.js';
import { Forest } from '../nodes/forest.js';
import { FIRST_ATTRIBUTE, type QueryNode, SHARED } from '../nodes/node.js';

/** The node that has the same place in a copy of the tree. */
function counterpart(node: QueryNode, root: QueryNode): QueryNode {
	const steps: QueryNode[] = [];
	for (let step = node; step.parent !== null; step = step.parent) steps.push(step);
	return steps.reduceRight(
		(parent, { kind, position }) =>
			(kind === ATTRIBUTE_NODE
				? parent.attributes[position - FIRST_ATTRIBUTE]
				: parent.children[position]) ?? parent,
		root,
	);
}

export class DomExchange {
	private readonly exported = new WeakMap<TreeNode, TreeNode>();
	private readonly returning = new WeakMap<TreeNode, QueryNode>();
	private readonly constructed = new Forest();
	private readonly copies = new WeakMap<QueryNode, QueryNode>();
	private builder: DomBuilder | undefined = undefined;

	constructor(
		private readonly forest: Forest,
		private readonly tree: Tree,
		private readonly makeBuilder: () => DomBuilder,
	) {}

	isExported(node: TreeNode): boolean {
		return this.returning.has(node);
	}

	fromHost(node: TreeNode): QueryNode {
		return this.returning.get(node) ?? this.forest.hostNode(node, this.tree);
	}

	/** For a node of a tree that the engine has constructed, whose parts may also be parts of others. */
	fromEngine(path: readonly TreeNode[], tree: Tree): QueryNode {
		const node = this.constructed.nodeAt(path, tree);
		const copy = this.copies.get(node.root) ?? copyNode(node.root, AS_IT_IS).asRoot();
		this.copies.set(node.root, copy);
		return counterpart(node, copy);
	}

	toHost(node: QueryNode): TreeNode {
		const known = this.exported.get(node);
		if (known !== undefined) return known;
		const { root } = node;
		// Text that is joined from several nodes is known to the host by the first.
		if (!root.isOwn && this.forest.isHosts(root)) return node.source as TreeNode;
		this.builder ??= this.makeBuilder();
		if (!root.isOwn && this.builder.makesSlimdom) return node.source as TreeNode;
		root.owner = SHARED;
		makeOwn(root);
		this.builder.copy(root, root.tree, (original, copy) => {
			this.exported.set(original, copy);
			this.returning.set(copy, original as QueryNode);
		});
		return this.exported.get(node) as TreeNode;
	}
}
