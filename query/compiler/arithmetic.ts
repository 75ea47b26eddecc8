// XQuery, 3.5, and ranges (3.4.1).

import { converterTo } from '../../functions/declarations/conversion.js';
import { STANDARD_CONVERSIONS } from '../../functions/standard/index.js';
import { calculate, withSign } from '../../functions/values/arithmetic.js';
import type { Operator } from '../../functions/values/numeric-operators.js';
import { LimitError, type XPathError } from '../../src/errors.js';
import { IntegerAtomic } from '../../src/model/items.js';
import { Range, type Sequence } from '../../src/model/sequences.js';
import { quickArithmetic } from '../optimizations/small-numbers.js';
import type { Plan } from '../plans/plan.js';
import type { Scope } from '../plans/scope.js';
import { singleAtomic } from '../runtime/atomization.js';
import type { Expressions } from '../syntax/tree.js';

export function compileArithmetic(
	operator: Operator,
	expression: Expressions['binary'],
	scope: Scope,
): Plan {
	const left = scope.compile(expression.left).evaluate;
	const right = scope.compile(expression.right).evaluate;
	const what = `An operand of "${operator}"`;
	const apply = scope.site(expression.at).guard((first: Sequence, second: Sequence): Sequence => {
		if (first === null || second === null) return null;
		const one = singleAtomic(first, what);
		const other = singleAtomic(second, what);
		if (one === undefined || other === undefined) return null;
		try {
			return calculate(operator, one, other);
		} catch (error) {
			// Unlike most dynamic errors, this one has its place at the start of its message.
			if ((error as XPathError).code !== 'FOAR0001') throw error;
			throw scope.error('FOAR0001', 'this is a division by zero', expression.at);
		}
	});
	if (scope.linker.optimizes) return { evaluate: quickArithmetic(operator, left, right, apply) };
	return { evaluate: (frame) => apply(left(frame), right(frame)) };
}

export function compileUnary({ operator, operand, at }: Expressions['unary'], scope: Scope): Plan {
	const { evaluate } = scope.compile(operand);
	const what = `What follows "${operator}"`;
	const apply = scope.site(at).guard((value: Sequence): Sequence => {
		const atomic = singleAtomic(value, what);
		return atomic === undefined ? null : withSign(operator, atomic);
	});
	return { evaluate: (frame) => apply(evaluate(frame)) };
}

const BOUND = 'An operand of "to"';
const toBound = converterTo('xs:integer?', BOUND, STANDARD_CONVERSIONS, true);

function boundOf(value: Sequence): IntegerAtomic | undefined {
	if (value instanceof IntegerAtomic) return value;
	return toBound(singleAtomic(value, BOUND) ?? null) as IntegerAtomic | undefined;
}

function range(start: Sequence, end: Sequence): Sequence {
	const first = boundOf(start)?.value;
	const last = boundOf(end)?.value;
	if (first === undefined || last === undefined || first > last) return null;
	if (first === last) return new IntegerAtomic(first, 'integer');
	const isSmall = typeof first === 'number' && typeof last === 'number';
	const length = 1 + (isSmall ? last - first : Number(BigInt(last) - BigInt(first)));
	if (Number.isSafeInteger(length)) return new Range(isSmall ? first : BigInt(first), length);
	throw new LimitError('XPDY0130', 'A range cannot have 2^53 integers or more.');
}

export function compileRange({ left, right, at }: Expressions['binary'], scope: Scope): Plan {
	const start = scope.compile(left).evaluate;
	const end = scope.compile(right).evaluate;
	const apply = scope.site(at).guard(range);
	return { evaluate: (frame) => apply(start(frame), end(frame)) };
}
