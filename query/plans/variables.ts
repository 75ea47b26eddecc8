// Variables, and the slots of a function's frame that they are kept in.

import { LimitError, XPathError } from '../../src/errors.js';
import type { Sequence } from '../../src/model/sequences.js';
import { SHARED } from '../nodes/built-node.js';
import type { Cursor } from '../runtime/cursors.js';
import { type Evaluate, type Frame, runOf } from '../runtime/run.js';
import type { Risk } from './effects.js';

export class Variable {
	/** Of a `let`, which is worked out when it is first read. Until then its slot is undefined. */
	initializer:
		| {
				readonly evaluate: Evaluate;
				readonly open?: ((frame: Frame, isPartial: boolean) => Cursor) | undefined;
				readonly mayWait?: boolean;
				free(): readonly Variable[];
		  }
		| undefined = undefined;
	/** That of calling a function item in its value, if more is known than of any item. */
	risk: Risk | undefined = undefined;
	/** Whether its slot may hold a Failure. */
	mayHaveFailed = false;
	isRead = false;
	/** Whether its value may be asked for more than once. */
	isShared = false;
	/** Of a focus: it stands for no more than the root of the item in its slot. */
	isRoot = false;

	constructor(
		readonly layout: Layout,
		readonly slot: number,
		/** Tells which of two variables is bound first. */
		readonly rank: number,
		/** The number of try clauses and of loops around the binding. */
		readonly tryDepth: number,
		readonly loopDepth: number,
	) {}
}

/** An error in place of a value, which may never be read. */
export class Failure {
	constructor(readonly error: unknown) {}
}

/** The frame of one function, as it is being compiled. */
export class Layout {
	size = 1;
	variableCount = 0;
	/** Each reference to a variable, in the order of compiling. */
	readonly reads: Variable[] = [];
	readonly capturedSlots: number[] = [];
	private readonly captors: ((outer: Frame) => unknown)[] = [];
	private readonly copies = new Map<Variable, Variable>();

	/** `readOuter` reads a variable where an inline function is written. */
	constructor(private readonly readOuter?: (variable: Variable) => Evaluate) {}

	newSlot(): number {
		return this.size++;
	}

	/** The variable itself, or the copy that a closure has of it. */
	own(variable: Variable): Variable {
		if (variable.layout === this) return variable;
		let copy = this.copies.get(variable);
		if (copy === undefined) {
			variable.isShared = true;
			const read = (this.readOuter as (variable: Variable) => Evaluate)(variable);
			copy = new Variable(this, this.newSlot(), -1, 0, 0);
			copy.risk = variable.risk;
			copy.mayHaveFailed = variable.initializer !== undefined;
			this.capturedSlots.push(copy.slot);
			this.captors.push(copy.mayHaveFailed ? (frame) => valueOrFailure(read, frame) : read);
			this.copies.set(variable, copy);
		}
		return copy;
	}

	capture(outer: Frame): unknown[] {
		return this.captors.map((read) => read(outer));
	}
}

export function isCatchable(error: unknown): error is XPathError {
	return error instanceof XPathError && !(error instanceof LimitError);
}

/** Undefined in place of an error that a query could catch. */
export function attempt<Result>(work: () => Result): Result | undefined {
	try {
		return work();
	} catch (error) {
		if (isCatchable(error)) return undefined;
		throw error;
	}
}

/** An error is kept until the value is read. */
export function valueOrFailure(evaluate: Evaluate, frame: Frame): unknown {
	const run = runOf(frame);
	const { owner } = run;
	run.owner = SHARED;
	try {
		return evaluate(frame);
	} catch (error) {
		if (isCatchable(error)) return new Failure(error);
		throw error;
	} finally {
		run.owner = owner;
	}
}

export function readerOf(variable: Variable): Evaluate {
	const { slot, initializer } = variable;
	if (variable.mayHaveFailed) {
		return (frame) => {
			const value = frame[slot];
			if (value instanceof Failure) throw value.error;
			return value as Sequence;
		};
	}
	if (initializer === undefined) return (frame) => frame[slot] as Sequence;
	const { evaluate } = initializer;
	return (frame) => {
		let value = frame[slot] as Sequence | undefined;
		if (value instanceof Failure) throw value.error;
		if (value !== undefined) return value;
		const run = runOf(frame);
		const { owner } = run;
		// The nodes of such a variable outlive the constructor that happens to read it first.
		if (variable.isShared) run.owner = SHARED;
		value = evaluate(frame);
		run.owner = owner;
		frame[slot] = value;
		return value;
	};
}

/** How many try clauses an error has yet to leave before one may catch it. */
const escapes = new WeakMap<XPathError, number>();

/** A try clause covers only what is written in it, and not a variable that it reads first. */
export function escaping(read: Evaluate, tryClauses: number): Evaluate {
	if (tryClauses === 0) return read;
	return (frame) => {
		try {
			return read(frame);
		} catch (error) {
			if (isCatchable(error)) escapes.set(error, (escapes.get(error) ?? 0) + tryClauses);
			throw error;
		}
	};
}

/** Called by each try clause that an error reaches. */
export function escapesTry(error: XPathError): boolean {
	const remaining = escapes.get(error) ?? 0;
	if (remaining > 0) escapes.set(error, remaining - 1);
	return remaining > 0;
}
