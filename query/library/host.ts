// Calls of the functions that the host has registered with the engine, or has in its modules.

import type { HostFunction } from '../../engine/guest.js';
import { isPromise } from '../../functions/context/resources.js';
import { LimitError } from '../../src/errors.js';
import { isCallable } from '../../src/model/lookup.js';
import type { ExpandedName } from '../../src/model/names.js';
import { listOf, type Sequence } from '../../src/model/sequences.js';
import { ACTING } from '../plans/effects.js';
import type { Compiled } from '../plans/plan.js';
import type { Scope } from '../plans/scope.js';
import { updater } from '../plans/updater.js';
import type { Coerce } from '../runtime/routines.js';
import { type Evaluate, type Frame, type Run, runOf } from '../runtime/run.js';
import { step } from '../runtime/waiting.js';
import type { Site } from '../syntax/site.js';
import { checker, coercer } from '../types/coercion.js';
import { resolveSignature, type Type } from '../types/subtyping.js';
import { type Callee, STEPS_PER_CALL } from './callee.js';

function callHost(callee: HostFunction, args: readonly Sequence[], run: Run): Sequence {
	const { surroundings } = run;
	run.effects++;
	run.spend(STEPS_PER_CALL);
	const answer = step(callee, () => surroundings.callHost(callee, args), false);
	if (!isPromise(answer)) return answer;
	if (surroundings.waiter) return surroundings.waiter.valueOf(answer);
	answer.then(undefined, () => {});
	// No query may go on as if it had the answer.
	throw new LimitError(
		'XPTY0004',
		`The function ${callee.name} has returned a promise, which only serializeAsync can wait for.`,
	);
}

/** `read` gives a variable of one of the host's modules. */
export function hostVariable(read: HostFunction, scope: Scope, at: number): Evaluate {
	scope.linker.effects.makeItem(ACTING);
	return scope.site(at).guard((frame: Frame) => callHost(read, [], runOf(frame)));
}

/** The engine atomizes no map, array or function, but lets one pass for an xs:anyAtomicType. */
function argumentCoercer(type: Type, what: string, site: Site): Coerce | undefined {
	const coerce = coercer(type, what, site);
	if (coerce === undefined || type.item?.kind !== 'atomic') return coerce;
	const check = checker(
		type.item.name.localName === 'anyAtomicType' ? { ...type, item: { kind: 'item' } } : type,
		what,
	);
	return (value, run) => (listOf(value).some(isCallable) ? check : coerce)(value, run);
}

export function hostCallee(name: ExpandedName, arity: number, scope: Scope): Callee | undefined {
	const { host, hostModules, effects } = scope.linker;
	const found = host.findFunction({ ...name, arity }, hostModules, scope.module.namespaces);
	if (found === undefined) return undefined;
	const { signature, isUpdating } = found;

	const types = resolveSignature(signature).parameters;
	const compile: Callee['compile'] = (given, inner, site) => {
		const args = given as Compiled[];
		effects.note(ACTING);
		if (!found.custom) effects.makeItem(ACTING);
		if (
			args.some(
				({ gives }, index) => types[index].item?.kind !== 'atomic' && gives !== 'no numbers',
			)
		)
			effects.ifReached(() => Object.assign(effects, { passesNodes: true }));
		const operands = args.map(({ evaluate }, index): Evaluate => {
			const coerce = argumentCoercer(
				types[index],
				`Argument ${index + 1} of ${name.localName}`,
				site,
			);
			return coerce ? (frame) => coerce(evaluate(frame), runOf(frame)) : evaluate;
		});
		const add = updater(inner, site);
		if (isUpdating) scope.linker.updating.changes = true;
		const evaluate = site.guard((frame: Frame) => {
			const run = runOf(frame);
			const values = operands.map((operand) => operand(frame));
			if (!isUpdating) return callHost(found, values, run);
			for (const { action, target, content } of run.surroundings.updatesOf(found, values))
				add(run, action, target, content);
			return null;
		});
		return { evaluate, category: isUpdating ? 'updating' : undefined };
	};
	return { signature: () => signature, isUpdating, compile };
}
