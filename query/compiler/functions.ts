// Inline and declared functions (XQuery, 3.1.7 and 4.18).

import { lexicalName } from '../../src/model/names.js';
import type { Risk } from '../plans/effects.js';
import type { Plan } from '../plans/plan.js';
import type { Scope } from '../plans/scope.js';
import { chain } from '../runtime/cursors.js';
import { Closure, Routine } from '../runtime/routines.js';
import { runOf } from '../runtime/run.js';
import type { Expression, Expressions, Parameter, SequenceType } from '../syntax/tree.js';
import { ANYTHING, type Type } from '../types/subtyping.js';
import { coercerIn } from '../types/wide-coercion.js';
import { annotationValues, checkAnnotations, isVisibility } from './annotations.js';
import { requireUpdating } from './categories.js';
import { withContextValue } from './focus.js';
import { resolveType } from './types.js';

interface Definition {
	readonly parameters: readonly Parameter[];
	readonly returns: SequenceType | undefined;
	readonly body: Expression;
}

function typeOf(type: SequenceType | undefined, scope: Scope): Type {
	return type === undefined ? ANYTHING : resolveType(type, scope);
}

export function declareSignature(
	routine: Routine,
	{ parameters, returns }: Omit<Definition, 'body'>,
	scope: Scope,
): void {
	const { site, label } = routine;
	scope.requireDistinct(
		parameters.map(({ name }) => name),
		'XQST0039',
		'parameters',
	);
	if (routine.isUpdating && returns?.item !== undefined) {
		throw scope.error(
			'XUST0028',
			'an updating function has no result, and so no type of one',
			site.at,
		);
	}
	const types = parameters.map(({ type }) => typeOf(type, scope));
	const signature = { parameters: types, returns: typeOf(returns, scope) };
	routine.signature = signature;
	const coercer = coercerIn(scope.language);
	routine.parameters = types.map((type, index) =>
		coercer(
			type,
			`The argument $${lexicalName(scope.resolve(parameters[index].name))} of ${label}`,
			site,
		),
	);
	routine.result = coercer(signature.returns, `The result of ${label}`, site);
}

/** A result is read item by item only if its type can be checked so. */
function openerOf({ open }: Plan, { result, signature }: Routine): Routine['open'] {
	if (open === undefined || result === undefined) return open;
	if ((signature?.returns as Type | undefined)?.occurrence !== '*') return undefined;
	return (frame, isPartial) => {
		const next = open(frame, isPartial);
		return chain(() => {
			const item = next();
			return item === undefined ? undefined : result(item, runOf(frame));
		});
	};
}

/** Gives a routine the body that `make` compiles in `inner`, which is the scope of its frame. */
export function defineRoutine(routine: Routine, inner: Scope, make: () => Plan): void {
	const written = inner.watching(make);
	const plan = inner.linker.steps?.ofPlan(written) ?? written;
	routine.body = plan.evaluate;
	routine.open = openerOf(plan, routine);
	routine.frameSize = inner.layout.size;
	routine.capturedSlots = inner.layout.capturedSlots;
}

export function compileBody(
	routine: Routine,
	{ parameters, body }: Definition,
	inner: Scope,
	risk?: Risk,
): void {
	const scope = parameters.reduce(
		(outer, { name }) =>
			outer.bind(outer.resolve(name), Object.assign(outer.newVariable(), { risk })),
		inner,
	);
	defineRoutine(routine, inner, () => {
		if (!routine.isUpdating) return scope.compile(body, true);
		const plan = scope.compileBranch(body, true);
		requireUpdating(plan, 'the body of an updating function', scope, body.at);
		return plan;
	});
}

/** `define` compiles the body, in `inner`. */
export function closureOf(
	routine: Routine,
	{ layout, linker: { effects } }: Scope,
	define: () => void,
): Plan {
	effects.makeItem(effects.apart(define));
	return { evaluate: (frame) => new Closure(routine, layout.capture(frame), runOf(frame)) };
}

export function compileInlineFunction(expression: Expressions['function'], scope: Scope): Plan {
	const { parameters, returns, body, at } = expression;
	const annotations = checkAnnotations(expression.annotations, scope);
	if (annotations.some(isVisibility)) {
		throw scope.error('XQST0125', 'an inline function is neither %public nor %private', at);
	}
	const routine = new Routine(undefined, scope.site(at), annotations.includes('updating'));
	routine.annotations = annotationValues(expression.annotations, scope);
	const inner = scope.inFunction();
	if (parameters !== undefined) {
		declareSignature(routine, { parameters, returns }, scope);
		return closureOf(routine, inner, () =>
			compileBody(routine, { parameters, returns, body }, inner),
		);
	}
	routine.parameters = [undefined];
	return closureOf(routine, inner, () =>
		defineRoutine(routine, inner, () =>
			withContextValue(inner.read(inner.newVariable()), body, inner),
		),
	);
}
