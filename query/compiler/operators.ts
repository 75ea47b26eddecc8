// The binary operators that have no file of their own.

import type { Operator } from '../../functions/values/numeric-operators.js';
import { concatenation } from '../library/strings.js';
import { opener, type Plan, testOf } from '../plans/plan.js';
import type { Scope } from '../plans/scope.js';
import { cursorOf } from '../runtime/cursors.js';
import type { Expression, Expressions } from '../syntax/tree.js';
import { compileArithmetic, compileRange } from './arithmetic.js';
import { compileComparison, GENERAL_COMPARISONS } from './comparisons.js';
import { compileSimpleMap, withContextValue } from './focus.js';
import { compileCombination, compileNodeComparison } from './node-operators.js';

type Binary = Expressions['binary'];

function compileLogic(expression: Binary, scope: Scope): Plan {
	const [left, right] = [scope.compile(expression.left), scope.compile(expression.right)];
	const first = testOf(left, scope.site(expression.left.at));
	const second = testOf(right, scope.site(expression.right.at));
	if (expression.operator === 'or') {
		return { evaluate: (frame) => first(frame) || second(frame), gives: 'boolean' };
	}
	return {
		evaluate: (frame) => first(frame) && second(frame),
		gives: 'boolean',
		shape: { kind: 'and', left, right },
	};
}

function compileConcatenation(expression: Binary, scope: Scope): Plan {
	const operands: Expression[] = [];
	let rest: Expression = expression;
	for (; rest.kind === 'binary' && rest.operator === '||'; rest = rest.left)
		operands.push(rest.right);
	const plans = [...operands, rest].reverse().map((operand) => scope.compile(operand));
	return concatenation(plans, scope, scope.site(expression.at));
}

function compileOtherwise({ left, right }: Binary, scope: Scope, isTail: boolean): Plan {
	const first = scope.compile(left).evaluate;
	const second = scope.compile(right, isTail);
	const [{ evaluate }, open] = [second, opener(second)];
	return {
		evaluate: (frame) => first(frame) ?? evaluate(frame),
		open(frame, isPartial) {
			const value = first(frame);
			return value === null ? open(frame, isPartial) : cursorOf(value);
		},
	};
}

type Rule = (expression: Binary, scope: Scope, isTail: boolean) => Plan;

const DRAFT_SIGNS: Readonly<Record<string, Operator>> = { '×': '*', '÷': 'div' };

const RULES: readonly (readonly [operators: string, rule: Rule])[] = [
	['and or', compileLogic],
	[[...GENERAL_COMPARISONS].flat().join(' '), compileComparison],
	['is is-not << >> precedes follows precedes-or-is follows-or-is', compileNodeComparison],
	['otherwise', compileOtherwise],
	['||', compileConcatenation],
	['to', compileRange],
	[
		'+ - * div idiv mod × ÷',
		(expression, scope) =>
			compileArithmetic(DRAFT_SIGNS[expression.operator] ?? expression.operator, expression, scope),
	],
	['union | intersect except', compileCombination],
	['!', compileSimpleMap],
	['->', ({ left, right }, scope) => withContextValue(scope.compile(left).evaluate, right, scope)],
];

const BY_OPERATOR = new Map(
	RULES.flatMap(([operators, rule]) => operators.split(' ').map((one) => [one, rule] as const)),
);

export function compileBinary(expression: Binary, scope: Scope, isTail: boolean): Plan {
	return (BY_OPERATOR.get(expression.operator) as Rule)(expression, scope, isTail);
}
