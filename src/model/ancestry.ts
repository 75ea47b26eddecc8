// What a node has from its ancestors, which for a copy in a constructed tree are not its DOM's.

import type { NodeItem } from './items.js';
import { ELEMENT_NODE, inScopeNamespaces, type TreeNode } from './tree.js';

/** Nearest first. */
export function ancestorsOf({ node, tree, origin }: NodeItem): readonly TreeNode[] {
	const grafted = tree.ancestors?.(origin);
	if (grafted !== undefined) return grafted;
	const ancestors: TreeNode[] = [];
	let parent = node.ownerElement ?? tree.parent(node);
	for (; parent; parent = tree.parent(parent)) ancestors.push(parent);
	return ancestors;
}

/** The namespaces in scope for an element, by prefix. An empty one is out of scope. */
export function namespacesOf(item: NodeItem): Map<string, string> {
	const { node, tree } = item;
	const chain = [node, ...(tree.ancestors?.(item.origin) ?? [])];
	const namespaces = new Map<string, string>();
	for (let index = chain.length - 1; index >= 0; index--) {
		const element = chain[index];
		const isKnownToChild = index > 0 && tree.parent(chain[index - 1]) === element;
		if (element.nodeType !== ELEMENT_NODE || isKnownToChild) continue;
		for (const [prefix, uri] of inScopeNamespaces(element, tree)) namespaces.set(prefix, uri);
	}
	return namespaces;
}
