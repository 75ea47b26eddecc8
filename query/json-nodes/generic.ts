// GNodes: the nodes of XML and those of JSON together.

import { wrongType } from '../../src/model/conversion.js';
import { listOf, type Sequence } from '../../src/model/sequences.js';
import { QueryNode } from '../nodes/node.js';
import { compareOrder, inDocumentOrder } from '../nodes/order.js';
import { compareJsonNodes, isContainer, JsonNode, jsonTreeOf } from './node.js';

export type GenericNode = QueryNode | JsonNode;

export function isGenericNode(value: Sequence): value is GenericNode {
	return value instanceof QueryNode || value instanceof JsonNode;
}

export function compareGeneric(left: GenericNode, right: GenericNode): number {
	if (left instanceof JsonNode)
		return right instanceof JsonNode ? compareJsonNodes(left, right) : 1;
	return right instanceof JsonNode ? -1 : compareOrder(left, right);
}

/** Without duplicates. */
export function inGenericOrder(nodes: readonly GenericNode[]): readonly GenericNode[] {
	if (nodes.every((node) => node instanceof QueryNode)) return inDocumentOrder(nodes);
	if (nodes.every((node, at) => at === 0 || compareGeneric(nodes[at - 1], node) < 0)) return nodes;
	return nodes
		.toSorted(compareGeneric)
		.filter((node, at, sorted) => at === 0 || compareGeneric(node, sorted[at - 1]) !== 0);
}

/** Gives a test for being one of the nodes. */
export function among(nodes: readonly GenericNode[]): (node: GenericNode) => boolean {
	const same = new Set(nodes);
	const sorted = inGenericOrder(nodes.filter((node) => node instanceof JsonNode));
	return (node) => {
		let [start, end] = [0, node instanceof JsonNode ? sorted.length : 0];
		while (start < end) {
			const middle = (start + end) >>> 1;
			const order = compareGeneric(sorted[middle], node);
			if (order === 0) return true;
			if (order < 0) start = middle + 1;
			else end = middle;
		}
		return same.has(node);
	};
}

/** A path takes a map or an array for the root of its tree. */
export function asGenericNodes(sequence: Sequence, what: string): GenericNode[] {
	return listOf(sequence).map((item) => {
		if (isGenericNode(item)) return item;
		if (isContainer(item)) return jsonTreeOf(item);
		throw wrongType(what, 'nodes, maps or arrays', [item]);
	});
}
