// A query that is ready to run.

import type { XPathError } from '../../src/errors.js';
import { type Item, toValue, type Value } from '../../src/model/items.js';
import type { Sequence } from '../../src/model/sequences.js';
import { runUpdates } from '../compiler/updates.js';
import { QueryNode } from '../nodes/node.js';
import { opener } from '../plans/plan.js';
import type { UsedNames } from '../plans/scope.js';
import { attempt } from '../plans/variables.js';
import { type Cursor, cursorOf } from '../runtime/cursors.js';
import type { Frame, Run } from '../runtime/run.js';
import { step } from '../runtime/waiting.js';
import type { Site } from '../syntax/site.js';
import type { Update } from '../updates/primitives.js';
import type { ContextItem, GlobalVariable } from './globals.js';
import type { Unit } from './unit.js';

export interface Undeclared {
	readonly variable: GlobalVariable;
	/** If the host does not give it. */
	error(): XPathError;
}

export class Program {
	constructor(
		private readonly body: Unit,
		readonly site: Site,
		private readonly contextItem: ContextItem,
		private readonly undeclared: readonly Undeclared[],
		/** The variables with effects, which are worked out whether or not they are read. */
		private readonly acting: readonly GlobalVariable[],
		readonly mayWait: boolean,
		/** Whether the values of global variables may differ from one context item to the next. */
		private readonly globalsUseFocus: boolean,
		readonly names: UsedNames,
		private readonly changesNothing: boolean,
	) {}

	get givesNodes(): boolean {
		return this.body.plan.gives === 'nodes';
	}

	get hasEffects(): boolean {
		return this.body.plan.hasEffects || this.acting.length > 0;
	}

	get isUpdating(): boolean {
		return this.body.plan.category === 'updating';
	}

	/** Its updates are all puts, so it has no result. */
	get onlyPuts(): boolean {
		return this.isUpdating && this.changesNothing;
	}

	/** Can be called again on one run, for another context item. `count` items may be enough. */
	evaluate(run: Run, focus: Item | undefined, count?: number): Sequence {
		const frame = step(this, () => this.start(run, focus));
		const { evaluate } = this.body.plan;
		if (!this.isUpdating)
			return count === undefined ? evaluate(frame) : this.body.first(frame, count);
		return this.resultOf(runUpdates(evaluate, frame), run, focus);
	}

	/** The result of updates is the document of the context item, and any other that has changed. */
	resultOf(changed: ReadonlyMap<QueryNode, QueryNode>, run: Run, focus: Item | undefined): Value {
		run.changedTrees = changed;
		const own =
			focus instanceof QueryNode && !this.onlyPuts ? [changed.get(focus.root) ?? focus.root] : [];
		return toValue([...new Set([...own, ...changed.values()])]);
	}

	/** Of an updating query: what it asks for, which is not yet applied. */
	pendingUpdates(run: Run, focus: Item | undefined): readonly Update[] {
		const frame = this.start(run, focus);
		run.updates = [];
		this.body.plan.evaluate(frame);
		return run.updates;
	}

	open(run: Run, focus: Item | undefined): Cursor {
		if (this.isUpdating) return cursorOf(this.evaluate(run, focus));
		return opener(this.body.plan)(
			step(this, () => this.start(run, focus)),
			false,
		);
	}

	private start(run: Run, focus: Item | undefined): Frame {
		run.focus = focus;
		run.heap.enter();
		if (this.globalsUseFocus) step(run, () => Object.assign(run, { globals: [], kept: [] }));
		if (run.changing) for (const index of run.changing) run.globals[index] = undefined;
		if (!run.hasStarted) {
			const missing = this.undeclared.find(
				({ variable }) =>
					variable.givenIn(run) === undefined && variable.changingIn(run) === undefined,
			);
			if (missing !== undefined) throw missing.error();
			run.hasStarted = true;
		}
		for (const variable of this.acting) attempt(() => variable.valueIn(run));
		return this.body.newFrame(run, this.contextItem.itemIn(run));
	}
}
