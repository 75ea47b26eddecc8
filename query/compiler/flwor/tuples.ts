// The stream of tuples that the clauses of a FLWOR expression pass on (XQuery, 3.12.1). A tuple is
// what the slots of its variables hold at the moment.

import type { Atomic } from '../../../src/model/items.js';
import { type Name, uriQualifiedName } from '../../../src/model/names.js';
import type { Mark } from '../../plans/effects.js';
import type { Compiled } from '../../plans/plan.js';
import type { Loop, Scope } from '../../plans/scope.js';
import type { Variable } from '../../plans/variables.js';
import type { Frame } from '../../runtime/run.js';
import { progress, step } from '../../runtime/waiting.js';
import type { QName } from '../../syntax/tree.js';

/** Moves on to the next tuple, and says whether there is one. */
export type Tuples = () => boolean;

/** `demand` is set if the result is read item by item: true if the reader may stop early. */
export type Clause = (frame: Frame, input: Tuples, demand: boolean | undefined) => Tuples;

/** For a clause that makes at most one tuple of each: whether the tuple goes on. */
export type Simple = (frame: Frame) => boolean;

export class Stream {
	readonly clauses: Clause[] = [];
	/** The simple clauses since the last other one. */
	simple: Simple[] = [];
	readonly variables = new Map<string, readonly [Name, Variable]>();
	/** Told of each condition that the tuples of the latest `for` clauses must meet. */
	watchers: ((condition: Compiled) => void)[] = [];
	/** These are known once all of the expression is compiled. */
	hasEffects = false;
	mayWait = false;
	private readonly firstSlot: number;
	private readonly firstRank: number;
	private readonly outerLoops: readonly Loop[];
	private readonly start: Mark;

	constructor(public scope: Scope) {
		this.firstSlot = scope.layout.size;
		this.firstRank = scope.layout.variableCount;
		this.outerLoops = scope.loops;
		this.start = scope.linker.effects.mark;
	}

	bind(written: QName | Name, variable = this.scope.newVariable()): Variable {
		const name = 'at' in written ? this.scope.resolve(written) : written;
		this.scope = this.scope.bind(name, variable);
		this.variables.set(uriQualifiedName(name), [name, variable]);
		return variable;
	}

	enterLoop(): Loop {
		this.scope = this.scope.inLoop();
		return this.scope.loop;
	}

	/** For a clause that reads all the tuples first, after which any variable may change at any turn. */
	restart(): Loop {
		this.watchers = [];
		this.scope = this.scope.with({ loops: this.outerLoops }).inLoop(this.firstRank);
		return this.scope.loop;
	}

	/** The means to put the present tuple aside, and to come back to it. */
	get storage(): { save(frame: Frame): unknown[]; restore(frame: Frame, tuple: unknown[]): void } {
		const start = this.firstSlot;
		const end = this.scope.layout.size;
		return {
			save: (frame) => frame.slice(start, end),
			restore(frame, tuple) {
				for (let index = 0; index < tuple.length; index++) frame[start + index] = tuple[index];
			},
		};
	}

	add(clause: Clause): void {
		this.flush();
		this.clauses.push(clause);
	}

	/** All of the expression has been compiled. */
	close(): void {
		const { acts, waits } = this.scope.linker.effects;
		this.hasEffects = acts > this.start.acts;
		this.mayWait = waits > this.start.waits;
	}

	/** The simple clauses as one. */
	get test(): Simple {
		const tests = this.simple.map((test) => {
			const asStep = this.scope.asStep(test, true);
			return asStep === test ? test : (frame: Frame) => (this.mayWait ? asStep : test)(frame);
		});
		if (tests.length === 1) return tests[0];
		return (frame) => {
			for (let index = 0; index < tests.length; index++) if (!tests[index](frame)) return false;
			return true;
		};
	}

	flush(): void {
		if (this.simple.length === 0) return;
		const passes = this.test;
		this.simple = [];
		this.clauses.push((frame, input) => () => {
			while (input()) {
				if (passes(frame)) return true;
				progress();
			}
			return false;
		});
	}
}

export type Column = (Atomic | undefined)[];

/** Reads all the tuples, with a column of values for each key. */
export function gatherTuples(
	frame: Frame,
	input: Tuples,
	keys: readonly ((frame: Frame) => Atomic | undefined)[],
	save: (frame: Frame) => unknown[],
): { tuples: unknown[][]; columns: Column[] } {
	const tuples: unknown[][] = [];
	const columns = keys.map((): Column => []);
	return step(save, () => {
		for (; input(); progress()) {
			for (let index = 0; index < keys.length; index++)
				columns[index][tuples.length] = keys[index](frame);
			tuples.push(save(frame));
		}
		return { tuples, columns };
	});
}
