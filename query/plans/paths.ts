// What the parts of a path are compiled to.

import type { Item } from '../../src/model/items.js';
import type { Sequence } from '../../src/model/sequences.js';
import type { JsonTest } from '../json-nodes/axes.js';
import type { StepFilter } from '../nodes/filters.js';
import type { QueryNode } from '../nodes/node.js';
import type { Frame, Run } from '../runtime/run.js';
import type { Plan } from './plan.js';

/** From 0, and without the end. */
export interface Stretch {
	readonly start: number;
	readonly end: number;
}

export interface Predicate {
	filter(frame: Frame, sequence: Sequence): Sequence;
	/** Must be called before `passes` or `stretch` are, for each new sequence. */
	enter(frame: Frame): void;
	passes(frame: Frame, item: Item, position: number): boolean;
	/** Leaves out items that are known not to pass. */
	narrow(frame: Frame, sequence: Sequence): Sequence;
	/** If it keeps a stretch that does not depend on the items. */
	readonly stretch: ((frame: Frame) => Stretch | undefined) | undefined;
	/** It must be given each sequence as it is: it counts positions, or has effects. */
	readonly isPositional: boolean;
	readonly needsSize: boolean;
	readonly isJoin: boolean;
	/** It reads no variable from outside. */
	readonly isClosed: boolean;
}

export interface Step {
	readonly axis: string;
	readonly filter: StepFilter;
	/** What the filter cannot tell. */
	readonly test?: ((node: QueryNode) => boolean) | undefined;
	/** Only where a path may start from maps and arrays. */
	readonly jsonTest?: JsonTest | undefined;
	/** The same for all steps with this test. */
	readonly testKey: string;
	readonly predicates: readonly Predicate[];
}

/** Gives the nodes that pass a step's test, in the order of its axis. */
export type Candidates = (node: QueryNode, run: Run) => Sequence;

/** Gives what a step selects from one node, in document order. */
export type Select = (frame: Frame, node: QueryNode) => Sequence;

export interface Stage {
	/** `isFlat` says that the input is nodes in document order, none of them within another. */
	apply(frame: Frame, input: Sequence, isFlat: boolean): Sequence;
	readonly keepsFlat: boolean;
	readonly gives: Plan['gives'];
}
