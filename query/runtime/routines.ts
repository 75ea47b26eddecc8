// Calls of the query's own functions. One in tail position is made by its caller's loop.

import { LimitError, XPathError } from '../../src/errors.js';
import { FunctionItem, type FunctionSignature, type Value } from '../../src/model/items.js';
import type { Callable } from '../../src/model/lookup.js';
import { callWith } from '../../src/model/lookup.js';
import { lexicalName, type Name } from '../../src/model/names.js';
import { listOf, type Sequence } from '../../src/model/sequences.js';
import { isStackOverflow, type Site } from '../syntax/site.js';
import { type Cursor, cursorOf } from './cursors.js';
import { type Frame, type Run, runOf } from './run.js';
import { progress, step } from './waiting.js';

/** Holds a value to a declared type. */
export type Coerce = (sequence: Sequence, run: Run) => Sequence;

const MAX_TRACED_CALLS = 20;

/** A compiled function. Its arguments go in the slots from 1 on. */
export class Routine {
	frameSize = 1;
	parameters: readonly (Coerce | undefined)[] = [];
	result: Coerce | undefined = undefined;
	signature: FunctionSignature | undefined = undefined;
	annotations: readonly (readonly [Name, Value])[] | undefined = undefined;
	/** The same for all references to one function that needs no focus. */
	identity: string | undefined = undefined;
	/** Where the values that a closure has captured go. */
	capturedSlots: readonly number[] = [];
	/** Set once the body is compiled, which may be after calls of it are. */
	body!: (frame: Frame) => Sequence | TailCall;
	open: ((frame: Frame, isPartial: boolean) => Cursor) | undefined = undefined;

	constructor(
		readonly name: Name | undefined,
		readonly site: Site,
		readonly isUpdating = false,
	) {}

	get label(): string {
		return this.name === undefined ? 'an inline function' : lexicalName(this.name);
	}

	newFrame(run: Run): Frame {
		const frame: Frame = new Array(this.frameSize);
		frame[0] = run;
		return frame;
	}
}

export class TailCall {
	constructor(
		readonly routine: Routine,
		readonly frame: Frame,
		readonly site: Site,
	) {}
}

export function leaving(thrown: unknown, routine: Routine, site: Site): unknown {
	if (!(thrown instanceof XPathError) && isStackOverflow(thrown)) {
		const problem =
			`The stack is full: the calls of ${routine.label} go too deep. ` +
			'A call that is the last thing that its function does needs no stack.';
		return site.locate(new LimitError('XPDY0130', problem, { cause: thrown }));
	}
	const error = site.locate(thrown);
	const isOwn = error instanceof XPathError && error.place !== site.place;
	if (isOwn && error.calls && error.calls.length < MAX_TRACED_CALLS)
		error.calls.push({ name: routine.label, place: site.place });
	return error;
}

/** Kept apart from `invoke`, whose frame is on the stack once for each level of a recursion. */
function finishTailCalls(first: TailCall): Sequence {
	const run = runOf(first.frame);
	const checks: Coerce[] = [];
	let call = first;
	const finish = (): Sequence => {
		for (;;) {
			run.spend(1);
			const { routine } = call;
			if (routine.result && !checks.includes(routine.result)) checks.push(routine.result);
			let result = routine.body(call.frame);
			progress();
			if (result instanceof TailCall) call = result;
			else {
				for (let at = checks.length - 1; at >= 0; at--) result = checks[at](result, run);
				return result;
			}
		}
	};
	try {
		return step(finishTailCalls, finish);
	} catch (error) {
		throw leaving(error, call.routine, call.site);
	}
}

export function invoke(routine: Routine, frame: Frame, site: Site): Sequence {
	try {
		runOf(frame).spend(1);
		let result = routine.body(frame);
		if (result instanceof TailCall) result = finishTailCalls(result);
		return routine.result === undefined ? result : routine.result(result, runOf(frame));
	} catch (error) {
		throw leaving(error, routine, site);
	}
}

/** Opens a call in tail position, for a reader that is no call's loop. */
export function finishing(call: (frame: Frame) => Sequence | TailCall): (frame: Frame) => Cursor {
	return (frame) => {
		const result = call(frame);
		return cursorOf(result instanceof TailCall ? finishTailCalls(result) : result);
	};
}

export class Closure extends FunctionItem {
	constructor(
		readonly routine: Routine,
		private readonly captured: readonly unknown[],
		private readonly run: Run,
	) {
		super(
			routine.name,
			routine.parameters.length,
			(...args) => listOf(invoke(routine, this.frameFor(args), routine.site)),
			undefined,
			routine.signature,
		);
	}

	frameFor(args: readonly Sequence[]): Frame {
		const { routine, captured, run } = this;
		const { parameters, capturedSlots } = routine;
		const frame = routine.newFrame(run);
		for (let index = 0; index < args.length; index++) {
			const coerce = parameters[index];
			frame[index + 1] = coerce === undefined ? args[index] : coerce(args[index], run);
		}
		for (let index = 0; index < captured.length; index++) {
			frame[capturedSlots[index]] = captured[index];
		}
		return frame;
	}
}

/** The number of arguments is right. */
export function callItem(callee: Callable, args: readonly Sequence[], site: Site): Sequence {
	if (callee instanceof Closure) return invoke(callee.routine, callee.frameFor(args), site);
	return callWith(callee, args);
}

export function tailCallItem(
	callee: Callable,
	args: readonly Sequence[],
	site: Site,
): Sequence | TailCall {
	if (callee instanceof Closure) return new TailCall(callee.routine, callee.frameFor(args), site);
	return callItem(callee, args, site);
}

/** A routine that passes its arguments, as `arrange` has them, to the first value that it captures. */
export function forwardingRoutine(
	name: Name | undefined,
	arity: number,
	site: Site,
	arrange: (args: Sequence[], fixed: readonly Sequence[]) => readonly Sequence[],
	isUpdating = false,
): Routine {
	const routine = new Routine(name, site, isUpdating);
	routine.frameSize = arity + 3;
	routine.parameters = Array(arity).fill(undefined);
	routine.capturedSlots = [arity + 1, arity + 2];
	routine.body = (frame) => {
		const args = arrange(frame.slice(1, arity + 1) as Sequence[], frame[arity + 2] as Sequence[]);
		return tailCallItem(frame[arity + 1] as Callable, args, site);
	};
	return routine;
}
