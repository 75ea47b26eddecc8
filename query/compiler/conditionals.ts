// if, switch and typeswitch.

import { areEqual } from '../../functions/values/comparison.js';
import { atomize } from '../../src/model/conversion.js';
import type { Atomic } from '../../src/model/items.js';
import { listOf } from '../../src/model/sequences.js';
import { opener, type Plan, testOf } from '../plans/plan.js';
import type { Scope } from '../plans/scope.js';
import { singleAtomic } from '../runtime/atomization.js';
import type { Frame } from '../runtime/run.js';
import type { Expressions, TypeswitchCase } from '../syntax/tree.js';
import { sequenceTest } from '../types/matching.js';
import { categoryOf } from './categories.js';
import { collationOf } from './comparisons.js';
import { resolveType } from './types.js';

/** `choose` gives the number of a branch. */
function choice(
	choose: (frame: Frame) => number,
	branches: readonly Plan[],
	scope: Scope,
	at: number,
): Plan {
	const evaluators = branches.map(({ evaluate }) => evaluate);
	const openers = branches.map(opener);
	const [{ gives }] = branches;
	return {
		evaluate: (frame) => evaluators[choose(frame)](frame),
		open: branches.some(({ open }) => open)
			? (frame, isPartial) => openers[choose(frame)](frame, isPartial)
			: undefined,
		gives: branches.every((branch) => branch.gives === gives) ? gives : undefined,
		category: categoryOf(branches, scope, at),
	};
}

export function compileIf(expression: Expressions['if'], scope: Scope, isTail: boolean): Plan {
	const test = testOf(scope.compile(expression.test), scope.site(expression.test.at));
	const whenTrue = scope.compileBranch(expression.whenTrue, isTail);
	const whenFalse = scope.compileBranch(expression.whenFalse, isTail);
	const [yes, no] = [whenTrue.evaluate, whenFalse.evaluate];
	return {
		...choice((frame) => (test(frame) ? 0 : 1), [whenTrue, whenFalse], scope, expression.at),
		evaluate: (frame) => (test(frame) ? yes(frame) : no(frame)),
	};
}

export function compileSwitch(
	expression: Expressions['switch'],
	scope: Scope,
	isTail: boolean,
): Plan {
	const { operand, cases, otherwise, at } = expression;
	const { evaluate } = scope.compile(operand);
	const collation = collationOf(scope);
	const branches: Plan[] = [];
	const values = cases.flatMap((one, branch) => {
		const plans = one.values.map((value) => ({ branch, evaluate: scope.compile(value).evaluate }));
		branches.push(scope.compileBranch(one.result, isTail));
		return plans;
	});
	const choose = scope.site(at).guard((frame: Frame): number => {
		const sought = singleAtomic(evaluate(frame), 'The operand of switch');
		for (const value of values) {
			const given = value.evaluate(frame);
			if (given === sought) return value.branch;
			const what = 'A case of switch';
			const others = scope.language.takesSequences
				? atomize(listOf(given), what)
				: (listOf(singleAtomic(given, what) ?? null) as readonly Atomic[]);
			if (
				sought === undefined
					? others.length === 0
					: others.some((other) => sought === other || areEqual(sought, other, collation))
			)
				return value.branch;
		}
		return cases.length;
	});
	return choice(choose, [...branches, scope.compileBranch(otherwise, isTail)], scope, at);
}

export function compileTypeswitch(
	expression: Expressions['typeswitch'],
	scope: Scope,
	isTail: boolean,
): Plan {
	const { operand, cases, otherwise, at } = expression;
	const { evaluate } = scope.compile(operand);
	const variable = scope.newVariable();
	const tests = cases.flatMap(({ types }, branch) =>
		types.map((type) => ({ branch, matches: sequenceTest(resolveType(type, scope)) })),
	);
	const branchOf = ({ name, result }: TypeswitchCase): Plan =>
		(name ? scope.bind(scope.resolve(name), variable) : scope).compileBranch(result, isTail);
	const choose = (frame: Frame): number => {
		const value = evaluate(frame);
		frame[variable.slot] = value;
		for (const test of tests) if (test.matches(value)) return test.branch;
		return cases.length;
	};
	return choice(choose, [...cases, otherwise].map(branchOf), scope, at);
}
