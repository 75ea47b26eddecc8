// Closures cannot wait, so under serializeAsync a run is made of steps. One that meets a promise ends in
// an error, as do those around it. When the promise has settled they are done again, innermost first,
// and each finds the outcomes of its finished parts. So no part is evaluated twice.

import { LimitError } from '../../src/errors.js';
import type { Item } from '../../src/model/items.js';
import { toValue } from '../../src/model/items.js';
import type { Sequence } from '../../src/model/sequences.js';
import { append } from '../../src/model/sequences.js';
import { SHARED } from '../nodes/built-node.js';
import type { Run } from './run.js';

type Outcome = { readonly value: unknown } | { readonly error: unknown };

function deliver<Value>(outcome: Outcome): Value {
	if ('error' in outcome) throw outcome.error;
	return outcome.value as Value;
}

interface Step {
	readonly waiter: Waiter;
	readonly parent: Step | undefined;
	/** Tells it from the other parts of its parent. */
	readonly key: object;
	readonly work: () => unknown;
	/** Those of its finished parts. A step without them has no effects, and simply starts again. */
	readonly parts: Map<object, { readonly outcomes: Outcome[]; taken: number }> | undefined;
	readonly updates: Run['updates'] | undefined;
}

/** The step whose own code is running, if it keeps its parts. */
let current: Step | undefined;

/** For work whose state lies outside `work`, or that must not be done again. */
export function step<Value>(key: object, work: () => Value, keepsParts = true): Value {
	return current === undefined ? work() : current.waiter.perform(key, work, keepsParts);
}

/** For a function whose every call gives something else. */
export function inSteps<Value>(next: () => Value): () => Value {
	return current === undefined ? next : () => step(next, next, false);
}

/** A loop has moved its state on, so it will not ask for the parts of the last turn again. */
export function progress(): void {
	current?.parts?.clear();
}

/** A loop that goes on from the turn in which it has had to wait. */
export function foldTurns<Sum>(
	count: number,
	initial: Sum,
	turn: (sum: Sum, index: number) => Sum,
): Sum {
	let sum = initial;
	let index = 0;
	return step(foldTurns, () => {
		for (; index < count; index++) {
			sum = turn(sum, index);
			progress();
		}
		return sum;
	});
}

/** The items of all turns. */
export function gatherTurns(count: number, turn: (index: number) => Sequence): Sequence {
	const items: Item[] = [];
	if (current === undefined) {
		for (let index = 0; index < count; index++) append(items, turn(index));
		return toValue(items);
	}
	return toValue(
		foldTurns(count, items, (all, index) => {
			append(all, turn(index));
			return all;
		}),
	);
}

export class Waiter {
	run: Run | undefined = undefined;
	private pending: Promise<unknown> | undefined = undefined;
	private readonly settled = new WeakMap<object, Outcome>();
	/** Those that the pending promise has ended, innermost first. */
	private readonly interrupted: Step[] = [];
	/** No try clause catches this kind. */
	private readonly interruption = new LimitError('FOER0000', 'The query is waiting for a promise.');

	get isWaiting(): boolean {
		return this.pending !== undefined;
	}

	valueOf<Value>(promise: PromiseLike<Value>): Value {
		const outcome = this.settled.get(promise);
		if (outcome !== undefined) return deliver(outcome);
		this.pending = Promise.resolve(promise).then(
			(value) => this.settled.set(promise, { value }),
			(error) => this.settled.set(promise, { error }),
		);
		throw this.interruption;
	}

	perform<Value>(key: object, work: () => Value, keepsParts = true): Value {
		if (current === undefined && !keepsParts) return work();
		const known = current?.parts?.get(key);
		if (known === undefined || known.taken === known.outcomes.length)
			return deliver(this.attempt(this.stepFor(key, work, keepsParts)));
		// The part may have made nodes, so what is made of it must not be kept.
		if (this.run) this.run.effects++;
		return deliver(known.outcomes[known.taken++]);
	}

	async complete<Value>(work: () => Value): Promise<Value> {
		const open = [{ ...this.stepFor(work, work, true), parent: undefined } as Step];
		for (;;) {
			if (this.pending !== undefined) {
				for (const one of this.interrupted.splice(0).reverse()) open.push(one);
				this.run?.pause();
				await this.pending;
				this.pending = undefined;
				this.run?.resume();
			}
			const next = open.pop() as Step;
			if (this.run) Object.assign(this.run, { owner: SHARED, updates: next.updates ?? [] });
			for (const part of next.parts?.values() ?? []) part.taken = 0;
			const outcome = this.attempt(next);
			if (open.length === 0 && !this.isWaiting) return deliver(outcome);
		}
	}

	private stepFor(key: object, work: () => unknown, keepsParts: boolean): Step {
		const parts = keepsParts ? new Map() : undefined;
		return { waiter: this, parent: current, key, work, parts, updates: this.run?.updates };
	}

	private attempt(one: Step): Outcome {
		const outer = current;
		let outcome: Outcome;
		current = one.parts && one;
		try {
			outcome = { value: one.work() };
		} catch (error) {
			outcome = { error };
		}
		current = outer;
		if (this.isWaiting) {
			this.interrupted.push(one);
			return { error: this.interruption };
		}
		const known = one.parent?.parts?.get(one.key);
		if (known) known.taken = known.outcomes.push(outcome);
		else one.parent?.parts?.set(one.key, { outcomes: [outcome], taken: 1 });
		return outcome;
	}
}
