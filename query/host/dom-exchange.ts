// The nodes that pass between a query and its host. The query's own become nodes of the host's DOM
// when they leave, and are the same to the query if they come back.

import type { DomBuilder } from '../../src/model/dom-builder.js';
import { buildSlimdom } from '../../src/model/slimdom-builder.js';
import { copySourceForm } from '../../src/model/source-form.js';
import {
	DOCUMENT_NODE,
	domTree,
	ELEMENT_NODE,
	type Tree,
	type TreeNode,
} from '../../src/model/tree.js';
import { BuiltNode, SHARED } from '../nodes/built-node.js';
import { copyOfDom, joinedText } from '../nodes/dom-copies.js';
import { HostNode, type HostNodes } from '../nodes/host-node.js';
import { ownTree, type QueryNode } from '../nodes/node.js';
import { Span } from '../nodes/table/span.js';
import { EMPTY_CDATA_ROW } from '../nodes/table/table.js';
import { TableNode } from '../nodes/table/table-node.js';

/** The slimdom tree that the first layer would have made, as the node for each row from the root's on. */
function slimdomRows(root: TableNode): TreeNode[] {
	const { table, row: first } = root;
	const span = new Span(table, root.kind === DOCUMENT_NODE ? first + 1 : first, table.endOf(first));
	const top = buildSlimdom({ root: table.root, send: (handler) => span.send(handler) });
	copySourceForm(root, top);
	const rows: TreeNode[] = [];
	const pending: TreeNode[] = [top];
	for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
		while (table.kinds[first + rows.length] === EMPTY_CDATA_ROW) rows.push(top);
		rows.push(node);
		if (node.nodeType === ELEMENT_NODE)
			for (const one of domTree.attributes(node) as TreeNode[]) rows.push(one);
		const children = domTree.children(node);
		for (let index = children.length - 1; index >= 0; index--) pending.push(children[index]);
	}
	return rows;
}

export class DomExchange {
	private readonly exported = new Map<TreeNode, TreeNode>();
	private readonly returning = new Map<TreeNode, QueryNode>();
	/** By their roots: the tables that have left, and those whose nodes `returning` does not yet know. */
	private readonly tables = new Map<QueryNode, readonly TreeNode[]>();
	private readonly unlisted: TableNode[] = [];
	/** By the roots of trees that the engine has constructed: their copies, and the source of each node. */
	private readonly constructed = new Map<TreeNode, BuiltNode>();
	private readonly sources = new Map<BuiltNode, TreeNode[]>();

	constructor(
		private readonly hostNodes: HostNodes,
		private readonly builder: () => DomBuilder,
	) {}

	isExported(node: TreeNode): boolean {
		return this.ownFor(node) !== undefined;
	}

	fromHost(node: TreeNode): QueryNode {
		return this.ownFor(node) ?? this.hostNodes.nodeFor(node);
	}

	/** For a node of a tree that the engine has constructed, whose parts may also be parts of others. */
	fromEngine([root, ...path]: readonly TreeNode[], tree: Tree): QueryNode {
		const { constructed, sources } = this;
		const note = (source: TreeNode, copy: BuiltNode): unknown =>
			sources.get(copy)?.push(source) ?? sources.set(copy, [source]);
		const copy = constructed.get(root) ?? copyOfDom(root, tree, note).asRoot();
		constructed.set(root, copy);
		return path.reduce(
			(parent: BuiltNode, source) =>
				[...parent.attributes, ...parent.children].find((one) =>
					sources.get(one)?.includes(source),
				) ?? parent,
			copy,
		);
	}

	/** The trees of these nodes get new copies when they next leave. */
	forget(nodes: readonly QueryNode[]): void {
		if (this.exported.size === 0) return;
		const roots = new Set(nodes.map(({ root }) => root));
		for (const node of this.exported.keys()) {
			if (node instanceof BuiltNode && roots.has(node.root)) this.exported.delete(node);
		}
	}

	toHost(node: QueryNode): TreeNode {
		if (node instanceof HostNode) {
			const { pieces } = node;
			if (pieces.length === 1) return node.source;
			const whole = this.toHost(joinedText(pieces, this.hostNodes.navigator.tree));
			this.returning.set(whole, node);
			return whole;
		}
		const known = this.exported.get(node);
		if (known !== undefined) return known;
		const builder = this.builder();
		// No DOM has a namespace node, so it leaves alone, as an attribute.
		const root = node.isNamespace ? node : node.root;
		if (root instanceof TableNode && builder.makesSlimdom)
			return this.rowsOf(root)[(node as TableNode).row - root.row];
		if (root instanceof BuiltNode) root.owner = SHARED;
		builder.copy(root, ownTree, (original, copy) => {
			this.exported.set(original, copy);
			this.returning.set(copy, original as QueryNode);
		});
		return this.exported.get(node) as TreeNode;
	}

	private rowsOf(root: TableNode): readonly TreeNode[] {
		if (!this.tables.has(root)) {
			this.tables.set(root, slimdomRows(root));
			this.unlisted.push(root);
		}
		return this.tables.get(root) as readonly TreeNode[];
	}

	private ownFor(node: TreeNode): QueryNode | undefined {
		for (const { nodes, row } of this.unlisted.length > 0 ? this.unlisted.splice(0) : []) {
			const rows = this.tables.get(nodes.at(row)) as readonly TreeNode[];
			// From the end, as the root also fills the rows that have no node.
			for (let index = rows.length - 1; index >= 0; index--)
				this.returning.set(rows[index], nodes.at(row + index));
		}
		return this.returning.get(node);
	}
}
