// Calls of the functions that the host has registered with the engine, or has in its modules.

import type { ExpandedName } from '../../src/model/names.js';
import type { Scope } from '../plans/scope.js';
import { type Evaluate, type Frame, runOf } from '../runtime/run.js';
import type { Site } from '../syntax/site.js';
import { type Callee, STEPS_PER_CALL } from './callee.js';

export function hostCall(callee: object, operands: readonly Evaluate[], site: Site): Evaluate {
	return site.guard((frame: Frame) => {
		const run = runOf(frame);
		const args = operands.map((operand) => operand(frame));
		run.effects++;
		run.spend(STEPS_PER_CALL);
		return run.surroundings.callHost(callee, args);
	});
}

export function hostCallee(name: ExpandedName, arity: number, scope: Scope): Callee | undefined {
	const { host, hostModules } = scope.linker;
	const found = host.findFunction({ ...name, arity }, hostModules, scope.module.namespaces);
	if (found === undefined) return undefined;
	return {
		signature: () => found.signature,
		compile: (args, _, site) => ({
			evaluate: hostCall(
				found.call,
				args.map(({ evaluate }) => evaluate),
				site,
			),
		}),
	};
}
