// What depends on nothing but a sequence is worked out once for it. The same sequence in gives the
// same one out, so the next operation is spared too, and a search keeps its index.

import { isMany, itemAt, LONG, type Sequence, sizeOf } from '../../src/model/sequences.js';
import type { Operands, Plan } from '../plans/plan.js';
import type { Scope } from '../plans/scope.js';
import type { Evaluate } from '../runtime/run.js';
import { type Frame, runOf } from '../runtime/run.js';

type Operation<Extra> = (frame: Frame, input: Sequence, extra: Extra) => Sequence;

interface Results {
	readonly ofLong: WeakMap<object, Sequence>;
	/** A short input is made anew each time, so the last one with a long result is compared. */
	last?: { readonly input: Sequence; readonly result: Sequence };
}

function areSame(one: Sequence, other: Sequence): boolean {
	const size = sizeOf(one);
	if (size !== sizeOf(other)) return false;
	for (let index = 0; index < size; index++)
		if (!Object.is(itemAt(one, index), itemAt(other, index))) return false;
	return true;
}

/** `operation` must read no variable. */
export function keepingResults<Extra = void>(
	operation: Operation<Extra>,
	scope: Scope,
	place = scope.linker.newKeepingPlace(),
): Operation<Extra> {
	if (!scope.linker.optimizes || !scope.isRepeated) return operation;
	return (frame, input, extra) => {
		if (!isMany(input)) return operation(frame, input, extra);
		const run = runOf(frame);
		const known = run.kept[place] as Results | undefined;
		const isLong = input.length >= LONG;
		const kept = isLong
			? known?.ofLong.get(input)
			: known?.last && areSame(known.last.input, input)
				? known.last.result
				: undefined;
		if (kept !== undefined) return kept;
		const { effects } = run;
		const result = operation(frame, input, extra);
		if (run.effects !== effects || (!isLong && sizeOf(result) < LONG)) return result;
		const results = known ?? { ofLong: new WeakMap() };
		run.kept[place] = results;
		if (isLong) results.ofLong.set(input, result);
		else results.last = { input, result };
		return result;
	};
}

/** For a function that reads all of its first argument. `compile` makes the plain call. */
export function keptCall(args: Operands, scope: Scope, compile: (args: Operands) => Plan): Plan {
	const [input, ...others] = args;
	if (input === undefined || !scope.isRepeated || !scope.linker.optimizes) return compile(args);
	const { plans, slots } = inSlots(args, scope);
	const plan = compile(plans);
	const place = scope.linker.newKeepingPlace();
	const call = keepingResults((frame) => plan.evaluate(frame), scope, place);
	const lastPlace = scope.linker.newKeepingPlace();
	const evaluate: Evaluate = (frame) => {
		const value = input.evaluate(frame);
		const { kept } = runOf(frame);
		const values = others.map((other) => other?.evaluate(frame));
		const last = kept[lastPlace] as unknown[] | undefined;
		// What is kept holds only for the same other arguments.
		if (!last?.every((one, index) => Object.is(one, values[index])))
			[kept[place], kept[lastPlace]] = [undefined, values];
		frame[slots[0]] = value;
		for (let index = 0; index < values.length; index++) frame[slots[index + 1]] = values[index];
		return call(frame, value);
	};
	return { evaluate, gives: plan.gives };
}

/** Plans that read the arguments of a call from slots, once an optimization has put them there. */
export function inSlots(args: Operands, scope: Scope): { plans: Operands; slots: number[] } {
	const slots = args.map(() => scope.newVariable().slot);
	const plans = args.map(
		(one, at) =>
			one && {
				...one,
				evaluate: (frame: Frame) => frame[slots[at]] as Sequence,
				open: undefined,
				first: undefined,
			},
	);
	return { plans, slots };
}
