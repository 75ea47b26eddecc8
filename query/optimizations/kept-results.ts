// What depends on nothing but a sequence is worked out once for it. The same sequence in gives the
// same one out, so the next operation is spared too, and a search keeps its index.

import { isMany, itemAt, LONG, type Sequence, sizeOf } from '../../src/model/sequences.js';
import type { Compiled, Plan } from '../plans/plan.js';
import type { Scope } from '../plans/scope.js';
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
): Operation<Extra> {
	if (!scope.linker.optimizes || !scope.isRepeated) return operation;
	const place = scope.linker.newKeepingPlace();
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

/** Those that read all of their one argument. */
const AGGREGATES = /^(?:sum|avg|min|max|distinct-values|sort|data|reverse|string-join)$/;

/** `compile` makes the call of a function of the library. */
export function keptCall(
	localName: string,
	args: readonly Compiled[],
	scope: Scope,
	compile: (args: readonly Compiled[]) => Plan,
): Plan {
	if (args.length !== 1 || !scope.isRepeated || !AGGREGATES.test(localName)) return compile(args);
	const { slot } = scope.newVariable();
	const plan = compile([
		{ ...args[0], evaluate: (frame) => frame[slot] as Sequence, open: undefined, first: undefined },
	]);
	const call = keepingResults((frame, input) => {
		frame[slot] = input;
		return plan.evaluate(frame);
	}, scope);
	const { evaluate } = args[0];
	return { evaluate: (frame) => call(frame, evaluate(frame)), gives: plan.gives };
}
