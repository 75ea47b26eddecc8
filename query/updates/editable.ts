// Tables and a host's nodes never change, so updates work on a copy. That of a table has nodes only
// on the ways to the targets; the rest stays rows.

import { noteObject } from '../../src/heap.js';
import { copySourceForm } from '../../src/model/source-form.js';
import { ATTRIBUTE_NODE, TEXT_NODE, type TreeNode } from '../../src/model/tree.js';
import { BuiltNode, lazyCopy, SHARED } from '../nodes/built-node.js';
import { plainCopy } from '../nodes/copying.js';
import { copyOfDom } from '../nodes/dom-copies.js';
import { ANY_NODE } from '../nodes/filters.js';
import type { HostNode } from '../nodes/host-node.js';
import type { QueryNode } from '../nodes/node.js';
import { Span } from '../nodes/table/span.js';
import { TableNode } from '../nodes/table/table-node.js';

/** Gives each of the rows a node, and the text at the edges too, which an update may join to other. */
function split(
	{ table, first, end }: Span,
	rows: readonly number[],
	copyOf: (row: number) => BuiltNode,
): (BuiltNode | Span)[] {
	const parts: (BuiltNode | Span)[] = [];
	const parent = table.parents[first];
	const addBetween = (from: number, to: number): void => {
		let [start, stop] = [from, to];
		if (start < stop && table.kinds[start] === TEXT_NODE) parts.push(copyOf(start++));
		const endsInText =
			start < stop && table.kinds[stop - 1] === TEXT_NODE && table.parents[stop - 1] === parent;
		if (endsInText) stop--;
		if (stop - start > 1 || (stop > start && table.passes(start, ANY_NODE)))
			parts.push(new Span(table, start, stop));
		if (endsInText) parts.push(copyOf(stop));
	};
	let next = first;
	for (const row of rows) {
		addBetween(next, row);
		parts.push(copyOf(row));
		next = table.endOf(row);
	}
	addBetween(next, end);
	return parts;
}

/** Its parts, with a node for any text at their edges. */
export function editableParts(parent: BuiltNode): readonly (BuiltNode | Span)[] {
	const nodes = parent.original?.nodes;
	return parent.parts.flatMap((part) =>
		part instanceof Span && nodes ? split(part, [], (row) => lazyCopy(nodes.at(row))) : part,
	);
}

function copyOfTable(
	root: TableNode,
	targets: readonly TableNode[],
	copies: Map<QueryNode, BuiltNode>,
): void {
	const { table, nodes } = root;
	const wanted = new Map<number, number[]>();
	const seen = new Set([root.row]);
	for (const target of targets) {
		for (let { row } = target; !seen.has(row); row = table.parents[row]) {
			noteObject();
			seen.add(row);
			if (!wanted.get(table.parents[row])?.push(row)) wanted.set(table.parents[row], [row]);
		}
	}
	const copyOf = (row: number): BuiltNode => {
		const copy = lazyCopy(nodes.at(row));
		if (seen.has(row)) copies.set(nodes.at(row), copy);
		return copy;
	};
	copies.set(root, plainCopy(root));
	for (const [row, below] of [...wanted].sort(([one], [other]) => one - other)) {
		const parent = copies.get(nodes.at(row)) as BuiltNode;
		const children = below
			.filter((child) => table.kinds[child] !== ATTRIBUTE_NODE)
			.sort((one, other) => one - other);
		if (children.length > 0) parent.setChildren(split(parent.parts[0] as Span, children, copyOf));
		if (children.length === below.length) continue;
		for (const attribute of parent.attributes)
			copies.set(attribute.original as TableNode, attribute);
	}
}

function copyOfHost(
	root: HostNode,
	targets: readonly HostNode[],
	copies: Map<QueryNode, BuiltNode>,
): void {
	const wanted = new Map<TreeNode, HostNode>([root, ...targets].map((node) => [node.source, node]));
	copyOfDom(root.source, root.nodes.navigator.tree, (source, copy) => {
		const node = wanted.get(source);
		if (node !== undefined) copies.set(node, copy);
	});
}

/** Gives the node to change in place of each target, and of each root. */
export function editableNodes(targets: readonly QueryNode[]): (node: QueryNode) => BuiltNode {
	const byRoot = new Map<QueryNode, QueryNode[]>();
	for (const target of targets) {
		const { root } = target;
		if (!byRoot.get(root)?.push(target)) byRoot.set(root, [target]);
	}
	const copies = new Map<QueryNode, BuiltNode>();
	for (const [root, nodes] of byRoot) {
		if (root instanceof BuiltNode) {
			root.owner = SHARED;
			dropNotes(root);
			continue;
		}
		if (root instanceof TableNode) copyOfTable(root, nodes as TableNode[], copies);
		else copyOfHost(root as HostNode, nodes as HostNode[], copies);
		copySourceForm(root.node, (copies.get(root) as BuiltNode).asRoot());
	}
	return (node) => copies.get(node) ?? (node as BuiltNode);
}

function dropNotes(root: BuiltNode): void {
	const pending = [root];
	for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
		if (node.extras) node.extras.notes = undefined;
		for (const child of node.childList ?? []) pending.push(child);
	}
}
