// The nodes that the functions make are slimdom's. Where the host has another DOM or a facade, they
// are passed off as constructed nodes, which the engine reads by itself and copies into the host's
// DOM when they leave the evaluation.

import { DomBuilder, type NodesFactory } from '../src/model/dom-builder.js';
import { hideDoctype } from '../src/model/source-form.js';
import { DOCUMENT_NODE, type Tree, type TreeNode } from '../src/model/tree.js';
import type { Internals } from './internals.js';
import { type Minified, type NodePointer, property } from './types.js';

/** The engine's wrapper has one property: the host's factory, or the context node's document. */
export function factoryIn(parameters: Minified, keys: Internals['keys']): NodesFactory | undefined {
	return Object.values(property<object>(parameters, keys.nodesFactory))[0] ?? undefined;
}

/** The DOM of one evaluation. */
export class HostDom {
	private readonly isOwn: boolean;

	constructor(
		private readonly keys: Internals['keys'],
		parameters: Minified,
		tree: Tree,
		hasFacade: boolean,
		contextNode: unknown,
	) {
		const given = factoryIn(parameters, keys);
		const builder = new DomBuilder(
			given,
			contextNode,
			hasFacade,
			property(parameters, keys.documentWriter),
		);
		this.isOwn = builder.makesSlimdom;
		if (!given?.createDocument) Object.assign(parameters, { [keys.nodesFactory]: builder.factory });

		// The engine cannot copy a constructed document, so it must find that done when it looks.
		const finished = property<Map<TreeNode, NodePointer> | null>(parameters, keys.materialized);
		if (finished === null) return;
		const lookUp = finished.get.bind(finished);
		finished.get = (root) => {
			if (root.nodeType === DOCUMENT_NODE && !finished.has(root)) {
				finished.set(root, { node: builder.copy(root, tree), [keys.graft]: null });
			}
			return lookUp(root);
		};
	}

	/** Makes a new tree fit for the evaluation. */
	adopt(root: TreeNode): void {
		const mark = this.keys.isConstructed;
		if (this.isOwn || mark in root) return;
		const pending = [root as TreeNode & Record<string, unknown>];
		for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
			node[mark] = true;
			for (const child of (node.childNodes ?? []) as typeof pending) pending.push(child);
			for (const attribute of (node.attributes ?? []) as typeof pending) attribute[mark] = true;
		}
		// The engine skips a doctype only in a tree that it reads through the facade.
		hideDoctype(root);
	}
}
