// Calls of the functions that a prolog declares.

import type { Callee } from '../library/callee.js';
import type { Compiled, Open, Plan } from '../plans/plan.js';
import { givenBy } from '../plans/plan.js';
import type { DeclaredFunction, Scope } from '../plans/scope.js';
import { cursorOf } from '../runtime/cursors.js';
import { finishing, invoke, leaving, type Routine, TailCall } from '../runtime/routines.js';
import { type Evaluate, type Frame, runOf } from '../runtime/run.js';
import type { Site } from '../syntax/site.js';
import type { Type } from '../types/subtyping.js';
import { nameOfType } from '../types/subtyping.js';

type Prepare = (frame: Frame) => Frame;

function preparer(routine: Routine, args: readonly Plan[], site: Site): Prepare {
	const operands = args.map(({ evaluate }) => evaluate);
	const { parameters } = routine;
	return (frame) => {
		const run = runOf(frame);
		const called = routine.newFrame(run);
		try {
			for (let index = 0; index < operands.length; index++) {
				const coerce = parameters[index];
				const value = operands[index](frame);
				called[index + 1] = coerce === undefined ? value : coerce(value, run);
			}
		} catch (error) {
			throw site.locate(error);
		}
		return called;
	};
}

/** Within a function, reading item by item is only worth its cost if the reader may stop early. */
function lazyCall(routine: Routine, prepare: Prepare, site: Site, isInFunction: boolean): Open {
	return (frame, isPartial) => {
		const called = prepare(frame);
		const { open } = routine;
		if (open === undefined || (isInFunction && !isPartial))
			return cursorOf(invoke(routine, called, site));
		let next: ReturnType<Open> | undefined;
		return () => {
			try {
				runOf(frame).spend(1);
				next ??= open(called, isPartial);
				return next();
			} catch (error) {
				throw leaving(error, routine, site);
			}
		};
	};
}

export function declaredCallee({ declaration, routine, scope: home }: DeclaredFunction): Callee {
	const signature = routine.signature as { parameters: readonly Type[]; returns: Type };
	/** A default value has the focus of the call, but the names of its declaration. */
	const omitted = (index: number, scope: Scope, site: Site): Compiled => {
		const { name, defaultValue } = declaration.parameters[index];
		if (defaultValue === undefined)
			throw scope.error('XPST0017', `the call gives no value for $${name.localName}`, site.at);
		const { module, statics, declared } = home;
		return scope.with({ module, statics, declared, bindings: undefined }).compile(defaultValue);
	};
	return {
		parameters: declaration.parameters.map(({ name }) => name.localName),
		routine,
		isUpdating: routine.isUpdating,
		omitted,
		signature: (arity) => ({ ...signature, parameters: signature.parameters.slice(0, arity) }),
		compile(given, scope, site, isTail) {
			const args = declaration.parameters.map(
				(_, index) => given[index] ?? omitted(index, scope, site),
			);
			const { effects } = scope.linker;
			scope.linker.farReads++;
			effects.call(
				effects.ownerOf(declaration),
				args.map(({ risk }) => risk()),
			);
			const prepare = preparer(routine, args, site);
			const category = routine.isUpdating ? 'updating' : undefined;
			if (isTail) {
				const evaluate = ((frame: Frame) =>
					new TailCall(routine, prepare(frame), site)) as unknown as Evaluate;
				return { evaluate, open: finishing(evaluate), category };
			}
			return {
				evaluate: (frame) => invoke(routine, prepare(frame), site),
				open:
					signature.returns.occurrence === '*'
						? lazyCall(routine, prepare, site, scope.isInFunction)
						: undefined,
				gives: givenBy(nameOfType(signature.returns)),
				category,
			};
		},
	};
}
