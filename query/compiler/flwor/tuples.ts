// The stream of tuples that the clauses of a FLWOR expression pass on (XQuery, 3.12.1). A tuple is
// what the slots of its variables hold at the moment.

import { type Name, uriQualifiedName } from '../../../src/model/names.js';
import type { Compiled } from '../../plans/plan.js';
import type { Loop, Scope } from '../../plans/scope.js';
import type { Variable } from '../../plans/variables.js';
import type { Frame } from '../../runtime/run.js';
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
	/** Whether any part of the expression may call the host; known once all of it is compiled. */
	callsHost = false;
	private readonly firstSlot: number;
	private readonly firstRank: number;
	private readonly outerLoops: readonly Loop[];

	constructor(public scope: Scope) {
		this.firstSlot = scope.layout.size;
		this.firstRank = scope.layout.variableCount;
		this.outerLoops = scope.loops;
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

	flush(): void {
		if (this.simple.length === 0) return;
		const passes = allOf(this.simple);
		this.simple = [];
		this.clauses.push((frame, input) => () => {
			while (input()) if (passes(frame)) return true;
			return false;
		});
	}
}

export function allOf(tests: readonly Simple[]): Simple {
	if (tests.length === 1) return tests[0];
	return (frame) => {
		for (let index = 0; index < tests.length; index++) if (!tests[index](frame)) return false;
		return true;
	};
}
