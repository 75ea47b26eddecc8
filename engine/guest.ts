// A run of a compiled query as a guest in the engine, where it calls the host's functions.

import { isPromise } from '../functions/context/resources.js';
import { cast } from '../functions/values/cast.js';
import type { Exports } from '../functions/values/to-javascript.js';
import { toJavaScript } from '../functions/values/to-javascript.js';
import {
	anyInteger,
	type FunctionSignature,
	type Item,
	itemsOf,
	NodeItem,
	type Value,
} from '../src/model/items.js';
import { isSequenceLike } from '../src/model/javascript-values.js';
import { type ExpandedName, uriQualifiedName } from '../src/model/names.js';
import type { TreeNode } from '../src/model/tree.js';
import type { Binding } from './binding.js';
import { Call } from './call.js';
import type { CustomFunction } from './custom-functions.js';
import { withCodedError } from './errors.js';
import type { Evaluation } from './evaluation.js';
import { GuestEvaluation, type Visitor } from './guest-evaluation.js';
import type { HostCall } from './host-call.js';
import { variableKey } from './internals.js';
import { type HostUpdate, pendingUpdates } from './module-updates.js';
import {
	type CallFunction,
	type Contexts,
	type EngineItem,
	type EngineSequence,
	itemsIn,
	type NodePointer,
	property,
	type SequenceThunk,
	typedItemsIn,
} from './types.js';
import type { XQueryX } from './xqueryx.js';

export interface HostFunction {
	readonly name: string;
	/** Its arguments have been converted. */
	readonly call: CallFunction;
	readonly signature: FunctionSignature;
	/** Of a callback, as against a function of a module. */
	readonly custom?: CustomFunction | undefined;
	/** Of one that resolves prefixes as it runs: who is calling it at the moment. */
	readonly caller?: { visitor: Visitor | undefined };
	readonly isUpdating?: boolean;
	/** Of an updating function: a query that calls it. */
	readonly script?: (operands: readonly XQueryX[]) => XQueryX;
}

interface ModuleVariables {
	moduleVariables(): ExpandedName[];
	findVariable(name: ExpandedName, takesFocus: boolean): HostFunction | undefined;
}

const takesMany = (type: unknown): boolean => /[*+]$/.test(type as string);

const nothings = new WeakMap<Binding, unknown>();

/** A result that the engine takes as it is. Making one costs more than a call. */
function nothingFor(binding: Binding): unknown {
	if (!nothings.has(binding))
		nothings.set(
			binding,
			binding.engine.createTypedValueFactory('item()*')([] as never, null as never),
		);
	return nothings.get(binding);
}

export class Guest {
	private readonly converter: Call;
	private readonly evaluation: GuestEvaluation;

	constructor(
		private readonly binding: Binding,
		private readonly contexts: Contexts,
		private readonly visitor: Visitor,
		modules: ModuleVariables | undefined,
	) {
		const [dynamic, parameters, statics] = contexts;
		this.evaluation = new GuestEvaluation(binding, visitor, parameters);
		(parameters as Record<symbol, Evaluation>)[binding.evaluationKey] = this.evaluation;
		this.converter = new Call(this.evaluation, dynamic, statics);
		if (modules !== undefined) this.bindModuleVariables(modules);
	}

	call(callee: HostFunction, args: readonly Value[]): Item[] | Promise<Item[]> {
		const { caller, custom } = callee;
		const outer = caller?.visitor;
		if (caller) caller.visitor = this.visitor;
		const byEngine = (): EngineSequence =>
			this.converter.invoke(callee.call, this.operandsOf(callee, args));
		try {
			return withCodedError(() => {
				if (custom?.callback) return this.callBack(callee, args);
				const result =
					custom?.callback === undefined && custom ? custom.catchCallback(byEngine) : byEngine();
				return result ? this.readAll(itemsIn(result)) : this.callBack(callee, args);
			});
		} finally {
			if (caller) caller.visitor = outer;
		}
	}

	updatesOf(callee: HostFunction, args: readonly Value[]): HostUpdate[] {
		const { binding, visitor } = this;
		const operands = this.operandsOf(callee, args).map((one) =>
			binding.registry.callback(() => one, []),
		);
		const options = {
			domFacade: binding.parts.trees.facadeIn(this.contexts[1]),
			nodesFactory: visitor.builder.factory,
			currentContext: visitor.currentContext,
			logger: visitor,
		};
		return withCodedError(() =>
			pendingUpdates(binding, callee.script?.(operands) as XQueryX, options, (node) =>
				visitor.hostNode(node),
			),
		);
	}

	/** The pieces of one text are one node again. */
	readAll(sources: readonly EngineItem[]): Item[] {
		const items: Item[] = [];
		for (const [at, source] of sources.entries()) {
			const item = this.converter.read(source);
			const isNextPiece =
				item instanceof NodeItem &&
				item === items.at(-1) &&
				(source.value as NodePointer).node !== (sources[at - 1].value as NodePointer).node;
			if (!isNextPiece) items.push(item);
		}
		return items;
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
		return thunk && this.readAll(itemsIn(thunk()));
	}

	/** The result of a script, which is worked out as the engine reads it. */
	sequenceOf(items: Iterator<Item>): EngineSequence {
		let pending: EngineItem[] = [];
		return this.binding.parts.internals.createSequence({
			next: () => {
				if (pending.length === 0) {
					const { done, value } = items.next();
					if (done) return { done, value };
					pending = this.inPieces(value).reverse();
				}
				return { done: false, value: pending.pop() as EngineItem };
			},
		});
	}

	private inPieces(item: Item): EngineItem[] {
		if (!(item instanceof NodeItem)) return [this.converter.write(item)];
		return this.visitor.piecesOf(item).map((piece) => this.evaluation.writePiece(piece));
	}

	/** Where a function takes any number of nodes, text comes in the pieces that the DOM has. */
	private operandsOf({ signature }: HostFunction, args: readonly Value[]): EngineSequence[] {
		const { createSequence } = this.binding.parts.internals;
		return args.map((value, index) =>
			takesMany(signature.parameters[index])
				? createSequence(itemsOf(value).flatMap((item) => this.inPieces(item)))
				: this.converter.sequence(value),
		);
	}

	private callBack(callee: HostFunction, args: readonly Value[]): Item[] | Promise<Item[]> {
		const { visitor, evaluation } = this;
		const nodeOf = (piece: TreeNode): TreeNode =>
			(evaluation.writePiece(piece).value as NodePointer).node;
		const exports: Exports = {
			node: (item) => nodeOf(visitor.toHost(item)),
			duration: (atomic) => this.valueOf(atomic),
			maxDepth: visitor.environment.limits.depth,
		};
		const values = args.map((value, index) => {
			if (!takesMany(callee.signature.parameters[index]))
				return value === null ? null : toJavaScript(value as Item, exports);
			return itemsOf(value).flatMap((item): unknown[] =>
				item instanceof NodeItem
					? visitor.piecesOf(item).map(nodeOf)
					: [toJavaScript(item, exports)],
			);
		});
		return this.resultOf(callee, (context) =>
			callee.custom?.callback?.call(undefined, context, ...values),
		);
	}

	private resultOf(
		callee: HostFunction,
		work: (context: unknown) => unknown,
	): Item[] | Promise<Item[]> {
		let own: (() => Item[] | Promise<Item[]>) | undefined;
		const settled = (give: () => unknown): Item[] | Promise<Item[]> =>
			withCodedError(() => this.resultOf(callee, give));
		const twin = (callee.custom as CustomFunction).around((context) => {
			const value = work(context);
			if (isPromise(value)) {
				own = () =>
					Promise.resolve(value).then(
						(one) => settled(() => one),
						(error) =>
							settled(() => {
								throw error;
							}),
					);
			} else own = this.readerOf(callee, value);
			return own ? nothingFor(this.binding) : value;
		});
		const result = this.converter.invoke(twin, []);
		return own ? own() : this.readAll(itemsIn(result));
	}

	/** Undefined for a result that the engine converts as it should. */
	private readerOf({ name, signature }: HostFunction, value: unknown): (() => Item[]) | undefined {
		const returns = signature.returns as string;
		const values = takesMany(returns) && Array.isArray(value) ? value : [value];
		const isWhole = (one: unknown): boolean =>
			typeof one === 'bigint' || (returns.startsWith('integer') && Number.isInteger(one));
		if (/^(?:integer|decimal)/.test(returns) && values.some(isWhole))
			return () =>
				values
					.filter((one) => one !== null)
					.map((one) =>
						isWhole(one)
							? anyInteger(BigInt(one))
							: cast(cast(one, 'double'), returns.replace(/\W$/, '')),
					);
		if (!/^(?:item|map|array)\(/.test(returns) || value === null || typedItemsIn(value))
			return undefined;
		if (takesMany(returns) && !Array.isArray(value) && !isSequenceLike(value)) return undefined;
		return () =>
			values.flatMap((one) => itemsOf(this.visitor.fromJavaScript(one, `The result of ${name}`)));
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
					const focus = this.visitor.contextItem();
					const { call } = modules.findVariable(name, focus !== undefined) as HostFunction;
					const operands = focus === undefined ? [] : [this.converter.sequence(focus)];
					items = itemsIn(call(own, parameters, statics, ...operands));
				}
				return createSequence(items);
			};
		}
	}
}
