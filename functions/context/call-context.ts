import type { NodeItem } from '../../src/model/items.js';
import type { Location } from '../../src/model/source-form.js';
import type { Tree, TreeNode } from '../../src/model/tree.js';
import type { TreeSource } from '../../src/model/tree-events.js';
import type { Environment, StaticContext } from './environment.js';

export interface CallContext {
	readonly environment: Environment;
	/** The same object for all calls within one evaluation of a query. */
	readonly evaluation: object;
	/** That of `environment`, which is made only when it is first read. */
	readonly statics: StaticContext;
	/** The same object for as long as no tree can have changed. */
	readonly trees: object;
	/** The root of a new tree. */
	build(tree: TreeSource, location?: Location): NodeItem;
	/** The item for the last node of a path that starts at the root of a tree. */
	nodeAt(path: readonly TreeNode[], tree: Tree): NodeItem;
	/** A loop that calls function items. If one has to wait, the loop goes on from that turn. */
	fold<Sum>(count: number, initial: Sum, turn: (sum: Sum, index: number) => Sum): Sum;
}

/** As `map`, for work that calls a function item. */
export function mapTurns<Member, Result>(
	members: readonly Member[],
	context: CallContext,
	turn: (member: Member, index: number) => Result,
): Result[] {
	return context.fold(members.length, [] as Result[], (results, index) => {
		results.push(turn(members[index], index));
		return results;
	});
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
