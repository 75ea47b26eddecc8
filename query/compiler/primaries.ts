// Literals, variables, sequences and string constructors.

import { joinAtomized } from '../../functions/standard/strings.js';
import { cast } from '../../functions/values/cast.js';
import { qname } from '../../functions/values/names.js';
import { concatenate, listOf, type Sequence } from '../../src/model/sequences.js';
import { join } from '../optimizations/growing-sequences.js';
import { variablePlan } from '../optimizations/single-reads.js';
import { constant, type Plan, partReader } from '../plans/plan.js';
import type { Scope } from '../plans/scope.js';
import { escaping } from '../plans/variables.js';
import { chain } from '../runtime/cursors.js';
import type { Expressions } from '../syntax/tree.js';
import { categoryOf } from './categories.js';

export function compileLiteral({ type, text, at }: Expressions['literal'], scope: Scope): Plan {
	const value = scope.site(at).guard(() => cast(text, type))();
	return { ...constant(value), gives: type === 'string' ? 'no numbers' : undefined };
}

export function compileNameLiteral({ name }: Expressions['name literal'], scope: Scope): Plan {
	return constant(qname(scope.resolve(name)));
}

export function compileVariable(expression: Expressions['variable'], scope: Scope): Plan {
	const name = scope.resolve(expression.name);
	const variable = scope.localVariable(name);
	if (variable !== undefined) return variablePlan(variable, scope);
	return {
		evaluate: escaping(scope.module.globalVariable(name, scope, expression.at), scope.tryDepth),
	};
}

export function compileSequence(
	{ items, at }: Expressions['sequence'],
	scope: Scope,
	isTail: boolean,
): Plan {
	if (items.length === 0) return { ...constant(null), category: 'vacuous', gives: 'nodes' };
	if (items.length === 1) return scope.compileBranch(items[0], isTail);
	const plans = items.map((item) => scope.compileBranch(item, false));
	const parts = plans.map(({ evaluate }) => evaluate);
	const readers = plans.map(partReader);
	const combine = scope
		.site(at)
		.guard<Sequence, Sequence[]>(scope.linker.optimizes ? join : concatenate);
	return {
		evaluate(frame) {
			const values = new Array<Sequence>(parts.length);
			for (let index = 0; index < parts.length; index++) values[index] = parts[index](frame);
			return combine(values);
		},
		open(frame, isPartial) {
			let index = 0;
			return chain(() => {
				const part = readers[index]?.(frame, isPartial);
				index++;
				return part;
			});
		},
		gives: plans.every(({ gives }) => gives === 'nodes') ? 'nodes' : undefined,
		category: categoryOf(plans, scope, at),
	};
}

export function compileTemplate({ parts, at }: Expressions['template'], scope: Scope): Plan {
	const readers = parts.map((part) =>
		typeof part === 'string' ? constant(part) : scope.compile(part),
	);
	return {
		evaluate: scope
			.site(at)
			.guard((frame) =>
				readers.map(({ evaluate }) => joinAtomized(listOf(evaluate(frame)), ' ')).join(''),
			),
		gives: 'no numbers',
	};
}
