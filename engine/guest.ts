// A run of a compiled query as a guest in the engine, where it calls the host's functions.

import { toDate } from '../functions/values/calendar.js';
import { isDateOrTime } from '../src/model/date-time.js';
import {
	type FunctionSignature,
	type Item,
	itemsOf,
	NodeItem,
	TypedAtomic,
	type Value,
} from '../src/model/items.js';
import { type ExpandedName, uriQualifiedName } from '../src/model/names.js';
import type { Binding } from './binding.js';
import { Call } from './call.js';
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
} from './types.js';
import type { XQueryX } from './xqueryx.js';

export interface HostFunction {
	/** Its arguments have been converted. */
	readonly call: CallFunction;
	readonly signature: FunctionSignature;
	/** It is a callback, and not a function of a module. */
	readonly isCustom: boolean;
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

/** The engine would give a callback the years up to 99 as those from 1900. */
class CustomCall extends Call {
	override write(item: Item): EngineItem {
		const isEarly =
			item instanceof TypedAtomic && isDateOrTime(item.type) && /^00\d\d/.test(item.text);
		// It passes on the value of a string as it is.
		return isEarly ? { type: super.write('').type, value: toDate(item) } : super.write(item);
	}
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

	call(callee: HostFunction, args: readonly Value[]): Item[] {
		const [dynamic, , statics] = this.contexts;
		const converter = callee.isCustom
			? new CustomCall(this.evaluation, dynamic, statics)
			: this.converter;
		const { caller } = callee;
		const outer = caller?.visitor;
		if (caller) caller.visitor = this.visitor;
		try {
			return withCodedError(() =>
				this.readAll(
					itemsIn(converter.invoke(callee.call, this.operandsOf(callee, args, converter))),
				),
			);
		} finally {
			if (caller) caller.visitor = outer;
		}
	}

	updatesOf(callee: HostFunction, args: readonly Value[]): HostUpdate[] {
		const { binding, visitor } = this;
		const operands = this.operandsOf(callee, args, this.converter).map((one) =>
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
					pending = this.inPieces(value, this.converter).reverse();
				}
				return { done: false, value: pending.pop() as EngineItem };
			},
		});
	}

	private inPieces(item: Item, converter: Call): EngineItem[] {
		if (!(item instanceof NodeItem)) return [converter.write(item)];
		return this.visitor.piecesOf(item).map((piece) => this.evaluation.writePiece(piece));
	}

	/** Where a function takes any number of nodes, text comes in the pieces that the DOM has. */
	private operandsOf(
		{ signature }: HostFunction,
		args: readonly Value[],
		converter: Call,
	): EngineSequence[] {
		return args.map((value, index) => {
			const takesMany = /[*+]$/.test(signature.parameters[index] as string);
			if (!takesMany) return converter.sequence(value);
			return this.binding.parts.internals.createSequence(
				itemsOf(value).flatMap((item) => this.inPieces(item, converter)),
			);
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
