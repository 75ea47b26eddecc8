import type { Item, NodeItem, Value } from '../../src/model/items.js';
import type { Location } from '../../src/model/source-form.js';
import type { Tree, TreeNode } from '../../src/model/tree.js';
import type { TreeSource } from '../../src/model/tree-events.js';
import type { Environment } from './environment.js';

export interface CallContext {
	readonly environment: Environment;
	/** The same object for all calls within one evaluation of a query. */
	readonly evaluation: object;
	/** The context item of the call. Ask before calling anything else. */
	focus(): Item | undefined;
	/** The same object for as long as no tree can have changed. */
	readonly trees: object;
	/** The root of a new tree. */
	build(tree: TreeSource, location?: Location): NodeItem;
	/** The item for the last node of a path that starts at the root of a tree. */
	nodeAt(path: readonly TreeNode[], tree: Tree): NodeItem;
}

/** The items of each argument, not yet converted to any type. */
export type Arguments = readonly (readonly Item[] | undefined)[] & { readonly 0: readonly Item[] };

/** Converts an argument; `what` names it in errors. */
export interface Parameter<Converted> {
	/** Such as `string?` or `node()*`. */
	readonly type: string;
	readonly convert: (value: Value, what: string) => Converted;
}

/** What lets a compiled query call a function without lists of items or a context. */
export interface PureFunction {
	readonly types: readonly Parameter<unknown>[];
	/** How errors name each argument. */
	readonly subjects: readonly string[];
	readonly returns: string;
	readonly compute: (...args: unknown[]) => Value;
	readonly ofFocus: (item: Item) => Value;
}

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
	readonly pure?: PureFunction;
}

/** Gives each evaluation a state of its own. */
export function perEvaluation<State>(
	create: () => State,
): (context: Pick<CallContext, 'evaluation'>) => State {
	const states = new WeakMap<object, State>();
	return ({ evaluation }) => {
		const state = states.get(evaluation) ?? create();
		states.set(evaluation, state);
		return state;
	};
}
