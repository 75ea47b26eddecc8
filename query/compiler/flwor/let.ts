// The clauses let, where, while and count (XQuery, 3.12.3, 3.12.5 and 3.12.6).

import { integer } from '../../../src/model/items.js';
import { type Compiled, testOf } from '../../plans/plan.js';
import { valueOrFailure } from '../../plans/variables.js';
import { runOf } from '../../runtime/run.js';
import type { Binding, Clauses } from '../../syntax/tree.js';
import { bindingCheck } from '../types.js';
import type { Stream } from './tuples.js';

/** It is worked out when it is first read, unless it has a type or an effect may come before then. */
export function bindValue(
	binding: Binding,
	{ evaluate, open, free, risk, mayWait }: Compiled,
	stream: Stream,
): void {
	const check = bindingCheck(binding, stream.scope);
	const variable = stream.bind(binding.name);
	const { slot } = variable;
	variable.risk = risk();
	if (check === undefined) variable.initializer = { evaluate, open, free, mayWait };
	stream.simple.push((frame) => {
		if (check !== undefined) frame[slot] = check(evaluate(frame), runOf(frame));
		else frame[slot] = stream.hasEffects ? valueOrFailure(evaluate, frame) : undefined;
		return true;
	});
}

export function compileLet(clause: Clauses['let'], stream: Stream): void {
	const plan = stream.scope.compile(clause.value);
	// Read item by item, a recursion would need more stack.
	bindValue(clause, clause.value.kind === 'call' ? { ...plan, open: undefined } : plan, stream);
}

export function compileWhere({ test }: Pick<Clauses['where'], 'test'>, stream: Stream): void {
	const condition = stream.scope.compile(test);
	for (const watch of stream.watchers) watch(condition);
	stream.simple.push(testOf(condition, stream.scope.site(test.at)));
}

export function compileWhile({ test }: Clauses['while'], stream: Stream): void {
	const holds = testOf(stream.scope.compile(test), stream.scope.site(test.at));
	stream.watchers = [];
	stream.add((frame, input) => {
		let goesOn = true;
		return () => {
			goesOn &&= input() && holds(frame);
			return goesOn;
		};
	});
}

export function compileCount({ name }: Clauses['count'], stream: Stream): void {
	const { slot } = stream.bind(name);
	stream.watchers = [];
	stream.add((frame, input) => {
		let count = 0;
		return () => {
			if (!input()) return false;
			frame[slot] = integer(++count);
			return true;
		};
	});
}
