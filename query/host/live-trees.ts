// Where a function of the host's may change a tree that the query has parsed, that tree is slimdom's from
// the start, and is read as the host's own are.

import { MutationObserver, type Node } from 'slimdom';
import { buildSlimdom } from '../../src/model/slimdom-builder.js';
import type { Location } from '../../src/model/source-form.js';
import { keepLocation } from '../../src/model/source-form.js';
import type { TreeNode } from '../../src/model/tree.js';
import { domTree } from '../../src/model/tree.js';
import type { TreeSource } from '../../src/model/tree-events.js';

export class LiveTrees {
	private readonly roots = new WeakSet<TreeNode>();
	private readonly observer = new MutationObserver(() => {
		this.mayChange = true;
	});

	/** `mayChange` says that the run has met other nodes of the host's, or that one of these has changed. */
	constructor(private mayChange: boolean) {}

	build(tree: TreeSource, location: Location | undefined): TreeNode {
		const root = buildSlimdom(tree);
		if (location !== undefined) keepLocation(root, location);
		this.roots.add(root);
		this.observer.observe(root as Node, {
			subtree: true,
			childList: true,
			attributes: true,
			characterData: true,
		});
		return root;
	}

	meet(node: TreeNode): void {
		let root = node.ownerElement ?? node;
		for (let up = domTree.parent(root); up; up = domTree.parent(root)) root = up;
		this.mayChange ||= !this.roots.has(root);
	}

	/** Until the first change, what has been worked out from the trees still holds after a call. */
	get isWatched(): boolean {
		this.mayChange ||= this.observer.takeRecords().length > 0;
		return !this.mayChange;
	}
}
