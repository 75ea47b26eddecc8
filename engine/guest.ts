// A run of a compiled query as a guest in the engine, where it calls the host's functions.

import type { CallContext } from '../functions/context/definition.js';
import type { Environment } from '../functions/context/environment.js';
import { ancestorsOf } from '../src/model/ancestry.js';
import { DomBuilder } from '../src/model/dom-builder.js';
import type { Item, NodeItem, Value } from '../src/model/items.js';
import { type ExpandedName, uriQualifiedName } from '../src/model/names.js';
import type { Location } from '../src/model/source-form.js';
import type { Tree, TreeNode } from '../src/model/tree.js';
import type { TreeSource } from '../src/model/tree-events.js';
import type { Binding } from './binding.js';
import { Call } from './call.js';
import { withCodedError } from './errors.js';
import { capture, type EvaluationOptions } from './evaluate.js';
import { Evaluation } from './evaluation.js';
import { variableKey } from './internals.js';
import {
	type CallFunction,
	type Contexts,
	type EngineItem,
	type EngineSequence,
	itemsIn,
	type Minified,
	type NodePointer,
	property,
	type SequenceThunk,
} from './types.js';

/** What the host's own call gives a script. An option that it leaves out is undefined. */
export interface HostCall {
	readonly contexts: Contexts;
	readonly domFacade: object | undefined;
	readonly nodesFactory: object | undefined;
	readonly currentContext: unknown;
	readonly trace: (message: string) => void;
}

/** What a guest needs of its run. */
export interface Visitor {
	readonly environment: Environment;
	readonly evaluation: object;
	readonly hostCall: HostCall | undefined;
	readonly hostModules: ReadonlySet<string>;
	readonly options: EvaluationOptions;
	isExported(node: TreeNode): boolean;
	fromHost(node: TreeNode): NodeItem;
	fromEngine(path: readonly TreeNode[], tree: Tree): NodeItem;
	toHost(item: NodeItem): TreeNode;
	readonly context: CallContext;
}

interface ModuleVariables {
	moduleVariables(): ExpandedName[];
	findVariable(name: ExpandedName): CallFunction | undefined;
}

/** Its nodes are the query's, and its errors have codes. */
class GuestEvaluation extends Evaluation {
	override readonly identity: object;
	private hasExported = false;

	constructor(
		private readonly binding: Binding,
		private readonly visitor: Visitor,
		parameters: Minified,
	) {
		super(binding.parts, visitor.environment, parameters);
		this.identity = visitor.evaluation;
	}

	override reading<Result>(work: () => Result): Result {
		return withCodedError(work);
	}

	override readNode(item: EngineItem): NodeItem {
		const { node, [this.parts.internals.keys.graft]: graft } = item.value as NodePointer;
		if (!graft && !(this.parts.internals.keys.isConstructed in node))
			return this.visitor.fromHost(node);
		return this.visitor.fromEngine(
			[node, ...ancestorsOf(super.readNode(item))].reverse(),
			this.tree,
		);
	}

	override writeNode(item: NodeItem): EngineItem {
		const node = this.visitor.toHost(item);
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

export class Guest {
	private readonly converter: Call;
	private readonly evaluation: GuestEvaluation;
	private readonly contexts: Contexts;

	constructor(
		private readonly binding: Binding,
		private readonly visitor: Visitor,
		modules: ModuleVariables | undefined,
	) {
		const { options, hostCall } = visitor;
		const given = hostCall?.nodesFactory ?? options.nodesFactory;
		// Its own evaluation has the engine's cache off, so that nothing of the run is kept there.
		this.contexts = capture(binding, [], [], {
			domFacade: options.domFacade,
			nodesFactory: new DomBuilder(given, options.contextItem, false).factory,
			currentContext: hostCall?.currentContext ?? options.currentContext,
			logger: options.logger,
		}).contexts;
		const [dynamic, parameters, statics] = this.contexts;
		this.evaluation = new GuestEvaluation(binding, visitor, parameters);
		binding.evaluations.set(parameters, this.evaluation);
		this.converter = new Call(this.evaluation, dynamic, statics);
		if (modules !== undefined) this.bindModuleVariables(modules);
	}

	call(callee: object, args: readonly Value[]): Item[] {
		const { converter } = this;
		return withCodedError(() => {
			const operands = args.map((value) => converter.sequence(value));
			return converter.items(converter.invoke(callee as CallFunction, operands));
		});
	}

	readAll(items: readonly EngineItem[]): Item[] {
		return items.map((item) => this.converter.read(item));
	}

	/** What the engine would give JavaScript for an item that it does not convert. */
	valueOf(item: Item): unknown {
		return this.converter.write(item).value;
	}

	/** That of the host's call of a script. */
	focus(): Item | undefined {
		const item = this.ofHostCall<EngineItem | null>(this.binding.parts.internals.keys.focus);
		return item ? this.converter.read(item) : undefined;
	}

	/** One that the host's call of a script gives. */
	variable(name: string): Item[] | undefined {
		const variables = this.ofHostCall<Record<string, SequenceThunk>>(
			this.binding.parts.internals.keys.variables,
		);
		const thunk = variables[variableKey(name)];
		return thunk && this.converter.items(thunk());
	}

	/** The result of a script, which is worked out as the engine reads it. */
	sequenceOf(items: Iterator<Item>): EngineSequence {
		return this.binding.parts.internals.createSequence({
			next: () => {
				const { done, value } = items.next();
				return { done, value: done ? value : this.converter.write(value) };
			},
		});
	}

	private ofHostCall<Found>(key: string): Found {
		return property((this.visitor.hostCall as HostCall).contexts[0], key);
	}

	/** A module would keep the first value of each for good, but one in the dynamic context goes first. */
	private bindModuleVariables(modules: ModuleVariables): void {
		const { keys, createSequence } = this.binding.parts.internals;
		const [dynamic, parameters, statics] = this.contexts;
		const variables = property<Record<string, SequenceThunk>>(dynamic, keys.variables);
		for (const name of modules.moduleVariables()) {
			const key = `${uriQualifiedName(name)}[0]`;
			let items: EngineItem[] | undefined;
			variables[key] = () => {
				if (items === undefined) {
					const { [key]: _, ...others } = variables;
					const own = Object.assign(Object.create(dynamic), { [keys.variables]: others });
					items = itemsIn((modules.findVariable(name) as CallFunction)(own, parameters, statics));
				}
				return createSequence(items);
			};
		}
	}
}
