// `define`, with what only a whole query has: its own nodes, its run, and the plans of the arguments.

import type { Arguments } from '../../functions/declarations/argument-types.js';
import { type Body, Declaration, type Properties } from '../../functions/declarations/define.js';
import type { Name } from '../../src/model/names.js';
import type { Sequence } from '../../src/model/sequences.js';
import type { QueryNode } from '../nodes/node.js';
import type { Compiled, Operands, Plan } from '../plans/plan.js';
import type { Scope } from '../plans/scope.js';
import type { Frame } from '../runtime/run.js';
import type { RunContext } from '../runtime/run-context.js';
import type { Site } from '../syntax/site.js';

/** Finds what `name#arity` would at a place. */
export type FindReference = (
	name: Name,
	arity: number,
	scope: Scope,
	at: number,
) => Plan | undefined;

export interface WrittenCall<Args = unknown[]> {
	/** Of the arguments that are given. */
	readonly plans: readonly Compiled[];
	/** Gives a reader for each parameter, which converts its argument. */
	args(): { [At in keyof Args]: (frame: Frame) => Args[At] };
	/** Compiles a call of `run`. */
	plain(args: Operands): Plan;
	readonly scope: Scope;
	readonly site: Site;
	readonly find: FindReference;
}

interface QueryBody<Args = unknown[]> {
	/** It gives pending updates. */
	readonly isUpdating?: true;
	/** Its arguments follow the draft's rules in a query of any version. */
	readonly isOfDraft?: true;
	/** What the functions that read resources give may depend on it. */
	readonly changesResources?: true;
	/** In place of `run` or around it, for a function that need not evaluate all of its arguments. */
	readonly compile?: (call: WrittenCall<Args>) => Plan;
}

export type LibraryFunction = Declaration<Body & QueryBody>;

type ArgumentsOf<Text, KeepsAtomics extends boolean> = Arguments<
	Text,
	{ node: QueryNode; keepsAtomics: KeepsAtomics }
>;

export function define<Text extends string, KeepsAtomics extends boolean = false>(
	text: Text,
	body: Properties &
		QueryBody<ArgumentsOf<Text, KeepsAtomics>> & {
			readonly keepsAtomics?: KeepsAtomics;
			readonly run?: (
				...args: [...ArgumentsOf<Text, KeepsAtomics>, RunContext]
			) => Sequence | undefined;
		},
): LibraryFunction {
	return new Declaration(text, body as Body & QueryBody);
}
