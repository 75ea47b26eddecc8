import type { Item } from '../../src/model/items.js';
import type { Environment } from './environment.js';

export interface CallContext {
	readonly environment: Environment;
	/** The same object for all calls within one evaluation of a query. */
	readonly evaluation: object;
}

/** The items of each argument, not yet converted to any type. */
export type Arguments = readonly (readonly Item[] | undefined)[] & { readonly 0: readonly Item[] };

/** A function in the `fn` namespace. */
export interface XPathFunction {
	readonly localName: string;
	readonly arities: readonly number[];
	/** A sequence type. */
	readonly returns: string;
	/** A companion gives way to a function of the same name that the host registers. */
	readonly isCompanion: boolean;
	readonly call: (args: Arguments, context: CallContext) => readonly Item[];
}
