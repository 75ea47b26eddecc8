import type { Item, Value } from '../../src/model/items.js';
import type { Name } from '../../src/model/names.js';
import type { Environment } from './environment.js';

export interface CallContext {
	readonly environment: Environment;
	/** The same object for all calls within one evaluation of a query. */
	readonly evaluation: object;
	/** The context item of the call. Ask before calling anything else. */
	focus(): Item | undefined;
	/** Calls the engine's own function, with arguments that have the types it expects. */
	callBuiltIn(name: Omit<Name, 'prefix'>, args: readonly Value[]): Item[];
}

/** The items of each argument, not yet converted to any type. */
export type Arguments = readonly (readonly Item[] | undefined)[] & { readonly 0: readonly Item[] };

export interface XPathFunction {
	/** By default that of `fn`. */
	readonly namespaceURI?: string;
	readonly localName: string;
	readonly arities: readonly number[];
	/** Their names in the 4.0 draft, for keyword arguments. */
	readonly parameters: readonly string[];
	/** A sequence type. */
	readonly returns: string;
	/** A companion gives way to a function of the same name that the host registers. */
	readonly isCompanion: boolean;
	readonly call: (args: Arguments, context: CallContext) => readonly Item[];
}

/** Gives each evaluation a state of its own. */
export function perEvaluation<State>(create: () => State): (context: CallContext) => State {
	const states = new WeakMap<object, State>();
	return ({ evaluation }) => {
		const state = states.get(evaluation) ?? create();
		states.set(evaluation, state);
		return state;
	};
}
