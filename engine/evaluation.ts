// What all the calls of our functions within one evaluation of the engine's share.

import type { Environment } from '../functions/context/environment.js';
import { type ArrayItem, DomItem, type MapItem, type NodeItem } from '../src/model/items.js';
import { buildSlimdom } from '../src/model/slimdom-builder.js';
import { keepLocation, type Location } from '../src/model/source-form.js';
import { domTree, type Tree, type TreeNode } from '../src/model/tree.js';
import type { TreeSource } from '../src/model/tree-events.js';
import type { AtomicItems } from './atomic-items.js';
import type { Views } from './containers.js';
import type { DecimalCasts } from './exact-numbers.js';
import type { FunctionItems } from './function-items.js';
import { HostDom } from './host-dom.js';
import type { Internals } from './internals.js';
import type { Registry } from './registry.js';
import type { Trees } from './trees.js';
import type { EngineItem, Minified, NodePointer } from './types.js';

/** What the evaluations in one engine share. */
export interface EngineParts {
	readonly registry: Registry;
	readonly internals: Internals;
	readonly atomics: AtomicItems;
	readonly functionItems: FunctionItems;
	readonly views: Views;
	readonly trees: Trees;
	readonly decimalCasts: DecimalCasts;
}

const NODE_TYPES: Readonly<Record<number, string>> = {
	1: 'element()',
	2: 'attribute()',
	3: 'text()',
	4: 'text()',
	7: 'processing-instruction()',
	8: 'comment()',
};

export class Evaluation {
	/** What the functions keep their state by. */
	readonly identity: object = this;
	readonly tree: Tree;
	largeViews: WeakMap<MapItem | ArrayItem, EngineItem> | undefined = undefined;
	private hostDom: HostDom | undefined = undefined;

	constructor(
		readonly parts: EngineParts,
		readonly environment: Environment,
		readonly parameters: Minified,
	) {
		this.tree = parts.trees.of(parameters);
	}

	/** Lets a subclass see the errors that come as the engine's sequences are read. */
	reading<Result>(work: () => Result): Result {
		return work();
	}

	readNode(item: EngineItem): NodeItem {
		return new DomItem((item.value as NodePointer).node, this.tree, item);
	}

	/** `focus` is that of the call, whose DOM a new node is to join. */
	writeNode({ node, origin }: NodeItem, focus: EngineItem | null): EngineItem {
		if (origin !== undefined) return origin as EngineItem;
		const { parts, tree, parameters } = this;
		const contextNode = (focus?.value as NodePointer | undefined)?.node;
		this.hostDom ??= new HostDom(
			parts.internals.keys,
			parameters,
			tree,
			tree !== parts.trees.standard,
			contextNode,
		);
		this.hostDom.adopt(node);
		return this.pointAt(node, null);
	}

	get trees(): object {
		return this;
	}

	build(tree: TreeSource, location?: Location): NodeItem {
		const root = buildSlimdom(tree);
		if (location !== undefined) keepLocation(root, location);
		return new DomItem(root, domTree);
	}

	nodeAt(path: readonly TreeNode[], tree: Tree): NodeItem {
		const node = path[path.length - 1];
		return new DomItem(node, tree, this.pointAt(node, this.parts.trees.graftAt(path, tree)));
	}

	protected pointAt(node: TreeNode, graft: object | null): EngineItem {
		const { types, keys } = this.parts.internals;
		const type = types.numbers.get(NODE_TYPES[node.nodeType] ?? 'document-node()') as number;
		return { type, value: { node, [keys.graft]: graft } };
	}
}
