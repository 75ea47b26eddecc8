// What an expression is compiled to.

import type { Relation } from '../../functions/values/comparison.js';
import type { Sequence } from '../../src/model/sequences.js';
import { effectiveBoolean } from '../runtime/atomization.js';
import { type Cursor, cursorOf, take } from '../runtime/cursors.js';
import type { Evaluate, Frame, Run } from '../runtime/run.js';
import type { Site } from '../syntax/site.js';
import type { Risk } from './effects.js';
import type { Variable } from './variables.js';

/** `isPartial` says that the reader may well stop early. */
export type Open = (frame: Frame, isPartial: boolean) => Cursor;

export interface Plan {
	/** In tail position it may give a TailCall, which only the call of its function sees. */
	readonly evaluate: Evaluate;
	/** If it can work out its items one at a time. */
	readonly open?: Open | undefined;
	/** If it has a quicker way to give at least its first `count` items. */
	readonly first?: ((frame: Frame, count: number) => Sequence) | undefined;
	/** What is known of its value: it is one boolean, or only nodes, or holds no numbers. */
	readonly gives?: 'boolean' | 'nodes' | 'no numbers' | undefined;
	/** A vacuous expression is empty or an error, and may stand beside updates (Update Facility, 2.2). */
	readonly category?: 'updating' | 'vacuous' | undefined;
	/** Its parts, for the optimizations that look inside. */
	readonly shape?: Shape | undefined;
}

export interface Comparison {
	readonly kind: 'comparison';
	readonly relation: Relation;
	readonly isGeneral: boolean;
	readonly left: Compiled;
	readonly right: Compiled;
}

export type Compare = (left: Sequence, right: Sequence, run: Run) => boolean | null;

export type Shape =
	| Comparison
	| { readonly kind: 'and'; readonly left: Compiled; readonly right: Compiled }
	| { readonly kind: 'variable'; readonly variable: Variable };

export interface Compiled extends Plan {
	/** The variables and parts of the focus that it reads, but does not bind. */
	free(): readonly Variable[];
	/** That of calling a function item in its value. */
	risk(): Risk;
	readonly hasEffects: boolean;
	readonly mayWait: boolean;
}

/** The arguments of a call. One that is left out before a keyword argument is undefined. */
export type Operands = readonly (Compiled | undefined)[];

/** What is known of a value of this type. */
export function givenBy(type: string): Plan['gives'] {
	if (type === 'xs:boolean') return 'boolean';
	if (/^(?:node|element|document-node)\(/.test(type)) return 'nodes';
	return /^xs:(?:string|boolean)\W?$/.test(type) ? 'no numbers' : undefined;
}

export function constant(value: Sequence): Plan {
	return { evaluate: () => value };
}

export function opener({ open, evaluate }: Plan): Open {
	return open ?? ((frame) => cursorOf(evaluate(frame)));
}

/** For `chain`. */
export function partReader({
	open,
	evaluate,
}: Plan): (frame: Frame, isPartial: boolean) => Sequence | Cursor {
	return open ?? evaluate;
}

/** Gives at least the first `count` items, if there are that many. */
export function firstItems({
	first,
	open,
	evaluate,
}: Plan): (frame: Frame, count: number) => Sequence {
	return first ?? (open ? (frame, count) => take(open(frame, true), count) : evaluate);
}

export type Test = (frame: Frame) => boolean;

export function testOf(plan: Plan, site: Site): Test {
	const { evaluate, gives } = plan;
	if (gives === 'boolean') return evaluate as Test;
	const first = firstItems(plan);
	if (gives === 'nodes') return (frame) => first(frame, 1) !== null;
	const toBoolean = site.guard(effectiveBoolean);
	return (frame) => {
		const value = evaluate(frame);
		return typeof value === 'boolean' ? value : toBoolean(value);
	};
}

export function conjunctsOf(plan: Compiled): Compiled[] {
	const { shape } = plan;
	return shape?.kind === 'and' ? [...conjunctsOf(shape.left), ...conjunctsOf(shape.right)] : [plan];
}
