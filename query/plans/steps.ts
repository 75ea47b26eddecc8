// Under serializeAsync, each plan that may wait is a step of the run, and so is each of its operands.

import type { Cursor } from '../runtime/cursors.js';
import { type Frame, runOf } from '../runtime/run.js';
import type { Waiter } from '../runtime/waiting.js';
import type { Expression } from '../syntax/tree.js';
import type { Compiled, Open } from './plan.js';

const waiterOf = (frame: Frame): Waiter => runOf(frame).surroundings.waiter as Waiter;

/** Only the cursors of plans that may wait can go on after an error. Any other is read again. */
function reopening(open: () => Cursor): Cursor {
	let next: Cursor | undefined;
	let count = 0;
	return () => {
		const own = next ?? open();
		for (let skipped = next ? count : 0; skipped < count; skipped++) own();
		next = undefined;
		const item = own();
		next = own;
		count++;
		return item;
	};
}

export class Steps {
	/** Set for the last pass over a program, when it is known which expressions never wait. */
	isOn = false;
	private readonly neverWaiting = new WeakSet<Expression>();
	private isOperand = true;

	of<Result, Input = void>(
		work: (frame: Frame, input: Input) => Result,
		mayWait: boolean,
	): (frame: Frame, input: Input) => Result {
		if (!this.isOn) return work;
		return (frame, input) => waiterOf(frame).perform(work, () => work(frame, input), mayWait);
	}

	compile(expression: Expression, make: () => Compiled): Compiled {
		const { isOperand } = this;
		this.isOperand = !this.neverWaiting.has(expression);
		const plan = make();
		this.isOperand = isOperand;
		if (plan.mayWait) this.neverWaiting.delete(expression);
		else this.neverWaiting.add(expression);
		return isOperand || plan.mayWait ? this.ofPlan(plan) : plan;
	}

	ofPlan(plan: Compiled): Compiled {
		const { evaluate, first, open, mayWait } = plan;
		if (!this.isOn) return plan;
		const opened: Open | undefined =
			open &&
			((frame, isPartial) => {
				const next = mayWait ? open(frame, isPartial) : reopening(() => open(frame, isPartial));
				return () => waiterOf(frame).perform(next, next, mayWait);
			});
		return {
			...plan,
			evaluate: this.of(evaluate, mayWait),
			first: first && this.of(first, mayWait),
			open: opened && this.of(opened, mayWait),
		};
	}
}
