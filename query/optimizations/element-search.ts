// `//name` searches the DOM itself, so that only the way to what it finds gets nodes of the query's.

import { toValue } from '../../src/model/items.js';
import { domTree, ELEMENT_NODE, nameOf, type TreeNode } from '../../src/model/tree.js';
import type { Candidates, Step } from '../compiler/steps.js';
import type { QueryNode } from '../nodes/node.js';
import type { Run } from '../runtime/run.js';

interface Level {
	readonly nodes: ArrayLike<TreeNode>;
	/** Of the next of `nodes`. */
	index: number;
	/** The query's node for their parent, once that is needed, and how many of its elements are passed. */
	parent: QueryNode | undefined;
	passed: number;
}

/** The query's node for the one that the innermost level has just read. */
function reach(levels: readonly Level[]): QueryNode {
	let depth = levels.length - 1;
	while (levels[depth].parent === undefined) depth--;
	for (;;) {
		const level = levels[depth];
		const { elements } = level.parent as QueryNode;
		while (elements[level.passed].source !== level.nodes[level.index - 1]) level.passed++;
		if (++depth === levels.length) return elements[level.passed];
		levels[depth].parent = elements[level.passed];
	}
}

function search(top: QueryNode, localName: string | undefined, run: Run): QueryNode[] {
	const found: QueryNode[] = [];
	const levels: Level[] = [{ nodes: domTree.children(top.node), index: 0, parent: top, passed: 0 }];
	while (levels.length > 0) {
		const level = levels[levels.length - 1];
		if (level.index === level.nodes.length) {
			levels.pop();
			continue;
		}
		const node = level.nodes[level.index++];
		if (node.nodeType !== ELEMENT_NODE) continue;
		run.spend(1);
		if (localName === undefined || nameOf(node).localName === localName) found.push(reach(levels));
		const nodes = domTree.children(node);
		const isLeaf = nodes.length === 0 || (nodes.length === 1 && nodes[0].nodeType !== ELEMENT_NODE);
		if (!isLeaf) levels.push({ nodes, index: 0, parent: undefined, passed: 0 });
	}
	return found;
}

export function searchingDom(plain: Candidates, step: Step): Candidates {
	const { axis, test, localName, isForElements } = step;
	if (!axis.startsWith('descendant') || !isForElements) return plain;
	return (node, run) => {
		if (!node.isParent || node.tree !== domTree) return plain(node, run);
		const found = search(node, localName, run);
		if (axis === 'descendant-or-self') found.unshift(node);
		return toValue(found.filter(test));
	};
}
