// Calls of the functions that the host has registered with the engine, or has in its modules.

import type { HostFunction } from '../../engine/guest.js';
import type { ExpandedName } from '../../src/model/names.js';
import { listOf, type Sequence } from '../../src/model/sequences.js';
import type { Scope } from '../plans/scope.js';
import { updater } from '../plans/updater.js';
import { type Coerce, isCallable } from '../runtime/routines.js';
import { type Evaluate, type Frame, type Run, runOf } from '../runtime/run.js';
import type { Site } from '../syntax/site.js';
import { checker, coercer } from '../types/coercion.js';
import { resolveSignature, type Type } from '../types/subtyping.js';
import { type Callee, STEPS_PER_CALL } from './callee.js';

function callHost(callee: HostFunction, args: readonly Sequence[], run: Run): Sequence {
	run.effects++;
	run.spend(STEPS_PER_CALL);
	return run.surroundings.callHost(callee, args);
}

/** `read` gives a variable of one of the host's modules. */
export function hostVariable(read: HostFunction, site: Site): Evaluate {
	return site.guard((frame: Frame) => callHost(read, [], runOf(frame)));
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
	const { host, hostModules, hostCalls } = scope.linker;
	const found = host.findFunction({ ...name, arity }, hostModules, scope.module.namespaces);
	if (found === undefined) return undefined;
	const { signature, isUpdating } = found;
	const types = resolveSignature(signature).parameters;
	const compile: Callee['compile'] = (args, inner, site) => {
		hostCalls.note(inner.isInFunction);
		const operands = args.map(({ evaluate }, index): Evaluate => {
			const coerce = argumentCoercer(
				types[index],
				`Argument ${index + 1} of ${name.localName}`,
				site,
			);
			return coerce ? (frame) => coerce(evaluate(frame), runOf(frame)) : evaluate;
		});
		const add = updater(inner, site);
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
