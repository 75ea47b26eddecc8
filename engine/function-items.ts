// Converts function items between the engine and the item model.

import {
	FunctionItem,
	type FunctionSignature,
	type Item,
	toValue,
	type Value,
} from '../src/model/items.js';
import { type LinkedItem, SOURCE } from './containers.js';
import { capture } from './evaluate.js';
import type { Internals } from './internals.js';
import type { Registry } from './registry.js';
import {
	type CallFunction,
	type EngineItem,
	type EngineSequence,
	type EngineType,
	type Fontoxpath,
	property,
} from './types.js';
import {
	dynamicCall,
	functionDeclaration,
	functionReference,
	PRIVATE_NAMESPACE,
	parameter,
	variable,
} from './xqueryx.js';

/** What a function item needs of its evaluation. */
export interface Caller {
	items(sequence: EngineSequence): Item[];
	sequence(value: Value): EngineSequence;
	invoke(callFunction: CallFunction, operands: readonly EngineSequence[]): EngineSequence;
	/** Reads the result of a call that `run` makes. */
	readResult(args: readonly Value[], run: () => EngineSequence): Item[];
}

const APPLY = { namespaceURI: PRIVATE_NAMESPACE, localName: 'apply' };
const ANYTHING = 'item()*';

export class FunctionItems {
	/** By arity: `function($f, $a, …) { $f($a, …) }`, in which the engine converts the arguments. */
	private readonly appliers: CallFunction[] = [];

	constructor(
		private readonly engine: Fontoxpath,
		private readonly registry: Registry,
		private readonly internals: Internals,
	) {}

	signatureOf(item: EngineItem): FunctionSignature {
		const { keys, types } = this.internals;
		return {
			parameters: property<EngineType[]>(item, keys.parameterTypes).map(types.describe),
			returns: types.describe(property(item, keys.returnType)),
		};
	}

	read(item: EngineItem, caller: Caller): FunctionItem {
		const { keys, createSequence } = this.internals;
		const { parameters, returns } = this.signatureOf(item);
		const isUntyped = returns === ANYTHING && parameters.every((type) => type === ANYTHING);
		const call = (...args: Value[]): Item[] =>
			caller.readResult(args, () => {
				const operands = args.map((value) => caller.sequence(value));
				return isUntyped
					? caller.invoke(item.value as CallFunction, operands)
					: caller.invoke(this.applier(args.length), [createSequence(item), ...operands]);
			});
		const name = {
			prefix: '',
			namespaceURI: property<string>(item, keys.namespaceURI),
			localName: property<string>(item, keys.localName),
		};
		const isAnonymous = property(item, keys.isAnonymous);
		const arity = property<number>(item, keys.arity);
		return new FunctionItem(isAnonymous ? undefined : name, arity, call, item, {
			parameters,
			returns,
		});
	}

	write(source: FunctionItem, caller: Caller): EngineItem {
		const { keys, types, samples } = this.internals;
		const origin = source.origin as EngineItem | undefined;
		const value: CallFunction = (_dynamic, _parameters, _statics, ...operands) =>
			caller.sequence(toValue(source.call(...operands.map((one) => toValue(caller.items(one))))));
		const made: LinkedItem = Object.create(origin ?? samples.function);
		made[SOURCE] = source;
		if (origin !== undefined) return made;
		return Object.assign(made, {
			value,
			[keys.localName]: source.name?.localName ?? 'function',
			[keys.namespaceURI]: source.name?.namespaceURI ?? '',
			[keys.isAnonymous]: source.name === undefined,
			[keys.arity]: source.arity,
			[keys.parameterTypes]: Array(source.arity).fill(types.anything),
			[keys.returnType]: types.anything,
		});
	}

	private applier(arity: number): CallFunction {
		if (this.appliers[arity] === undefined) {
			const names = Array.from({ length: arity + 1 }, (_, index) => `#apply${index}`);
			const [callee, ...operands] = names.map(variable);
			const parameters = names.map(parameter);
			const declaration = functionDeclaration(APPLY, parameters, dynamicCall(callee, operands));
			const { engine, registry } = this;
			const { items } = capture(
				{ engine, registry },
				[declaration],
				[functionReference(APPLY, arity + 1)],
			);
			this.appliers[arity] = items[0].value as CallFunction;
		}
		return this.appliers[arity];
	}
}
