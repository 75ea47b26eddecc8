// The evaluation that a run's calls of the host share.

import type { CallContext } from '../functions/context/call-context.js';
import type { Environment } from '../functions/context/environment.js';
import { ancestorsOf } from '../src/model/ancestry.js';
import type { Item, NodeItem, Value } from '../src/model/items.js';
import type { Location } from '../src/model/source-form.js';
import type { Tree, TreeNode } from '../src/model/tree.js';
import type { TreeSource } from '../src/model/tree-events.js';
import type { Binding } from './binding.js';
import type { ContextOptions } from './contexts.js';
import { withCodedError } from './errors.js';
import { Evaluation } from './evaluation.js';
import type { HostCall } from './host-call.js';
import { type EngineItem, type Minified, type NodePointer, property } from './types.js';

/** What a guest needs of its run. */
export interface Visitor extends ContextOptions {
	readonly environment: Environment;
	readonly run: object;
	readonly hostCall: HostCall | undefined;
	readonly hostModules: ReadonlySet<string>;
	readonly context: CallContext;
	contextItem(): Item | undefined;
	namespaceOf(prefix: string): string | undefined;
	isExported(node: TreeNode): boolean;
	hostNode(node: TreeNode): NodeItem;
	fromEngine(path: readonly TreeNode[], tree: Tree): NodeItem;
	toHost(item: NodeItem): TreeNode;
	fromJavaScript(value: unknown, what: string): Value;
	piecesOf(item: NodeItem): readonly TreeNode[];
}

/** Its nodes are the query's, and its errors have codes. */
export class GuestEvaluation extends Evaluation {
	override readonly identity: object;
	private hasExported = false;

	constructor(
		private readonly binding: Binding,
		private readonly visitor: Visitor,
		parameters: Minified,
	) {
		super(binding.parts, visitor.environment, parameters);
		this.identity = visitor.run;
	}

	override reading<Result>(work: () => Result): Result {
		return withCodedError(work);
	}

	override readNode(item: EngineItem): NodeItem {
		const { node, [this.parts.internals.keys.graft]: graft } = item.value as NodePointer;
		if (!graft && !(this.parts.internals.keys.isConstructed in node))
			return this.visitor.hostNode(node);
		return this.visitor.fromEngine(
			[node, ...ancestorsOf(super.readNode(item))].reverse(),
			this.tree,
		);
	}

	override writeNode(item: NodeItem): EngineItem {
		return this.writePiece(this.visitor.toHost(item));
	}

	writePiece(node: TreeNode): EngineItem {
		if (!this.hasExported && this.visitor.isExported(node)) this.bypassFacade();
		return this.pointAt(node, null);
	}

	override nodeAt(path: readonly TreeNode[], tree: Tree): NodeItem {
		return this.visitor.context.nodeAt(path, tree);
	}

	override get trees(): object {
		return this.visitor.context.trees;
	}

	override build(tree: TreeSource, location?: Location): NodeItem {
		return this.visitor.context.build(tree, location);
	}

	/** The host's facade need not know the DOM that the query's own nodes are made in. */
	private bypassFacade(): void {
		this.hasExported = true;
		const { keys } = this.parts.internals;
		if (this.tree === this.parts.trees.standard) return;
		const standard = this.binding.engine.domFacade;
		for (const parameters of [
			this.parameters,
			this.visitor.hostCall?.contexts[1] ?? this.parameters,
		]) {
			const wrapper = property<Record<string, object>>(parameters, keys.facadeWrapper);
			wrapper[keys.facade] = new Proxy(wrapper[keys.facade], {
				get: (facade, key) => {
					const member = Reflect.get(facade, key);
					if (typeof member !== 'function' || !(key in standard)) return member;
					return (node: TreeNode, ...more: unknown[]) => {
						const reader = this.visitor.isExported(node) ? standard : facade;
						return Reflect.get(reader, key).call(reader, node, ...more);
					};
				},
			});
		}
	}
}
