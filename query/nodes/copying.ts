// How an element is copied into a constructed one (XQuery, 3.9.1.3, rule 1e). The engine tells
// copies of a node apart by their place, so most need no new object.

import type { Run } from '../../engine/run.js';
import { namespacesOf } from '../../src/model/ancestry.js';
import { NodeItem } from '../../src/model/items.js';
import { declaredPrefix, ELEMENT_NODE, nameOf, type TreeNode } from '../../src/model/tree.js';
import { createDeclaration, createElement, type Parent } from './constructed.js';

export interface CopyMode {
	readonly preserves: boolean;
	readonly inherits: boolean;
}

function shallowCopy(
	run: Run,
	{ node, tree }: NodeItem,
	namespaces: Iterable<[string, string]>,
): Parent {
	const copy = createElement(run, nameOf(node));
	for (const [prefix, uri] of namespaces) {
		if (uri !== '') copy.attributes.push(createDeclaration(run, prefix, uri));
	}
	for (const attribute of Array.from(tree.attributes(node))) {
		if (declaredPrefix(attribute) === undefined) copy.attributes.push(attribute);
	}
	for (const child of Array.from(tree.children(node))) copy.childNodes.push(child);
	return copy;
}

/** Each element keeps only the namespaces that its names imply. */
function copyWithoutNamespaces(run: Run, item: NodeItem, inheritsNamespaces: boolean): Parent {
	const root = shallowCopy(run, item, []);
	const pending = [root];
	for (let parent = pending.pop(); parent !== undefined; parent = pending.pop()) {
		Object.assign(parent, { inheritsNamespaces });
		for (const [index, child] of parent.childNodes.entries()) {
			if (child.nodeType !== ELEMENT_NODE) continue;
			const copy = shallowCopy(run, new NodeItem(child, item.tree), []);
			parent.childNodes[index] = copy;
			pending.push(copy);
		}
	}
	return root;
}

export function copyElement(run: Run, item: NodeItem, { preserves, inherits }: CopyMode): TreeNode {
	if (!preserves) return copyWithoutNamespaces(run, item, inherits);
	const isGrafted = item.tree.ancestors?.(item.origin) !== undefined;
	if (inherits && !isGrafted) return item.node;
	return Object.assign(shallowCopy(run, item, namespacesOf(item)), {
		inheritsNamespaces: inherits,
	});
}
