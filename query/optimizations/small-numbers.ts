// Doubles and safe integers are added and compared as JavaScript's numbers, with no look at other types.

import type { Relation } from '../../functions/values/comparison.js';
import { readDouble } from '../../functions/values/lexical.js';
import { ON_DOUBLES, type Operator } from '../../functions/values/numeric-operators.js';
import { IntegerAtomic, integer, TypedAtomic } from '../../src/model/items.js';
import { EXACT_DIGITS } from '../../src/model/numbers.js';
import type { Sequence } from '../../src/model/sequences.js';
import type { Evaluate } from '../runtime/run.js';

function smallNumber(value: Sequence): number | undefined {
	if (typeof value === 'number') return value;
	return value instanceof IntegerAtomic && typeof value.value === 'number'
		? value.value
		: undefined;
}

/** `plain` is the whole rule. */
export function quickArithmetic(
	operator: Operator,
	left: Evaluate,
	right: Evaluate,
	plain: (left: Sequence, right: Sequence) => Sequence,
): Evaluate {
	const operate = ON_DOUBLES[operator];
	return (frame) => {
		const first = left(frame);
		const second = right(frame);
		const one = smallNumber(first);
		const other = smallNumber(second);
		if (one === undefined || other === undefined) return plain(first, second);
		const result = operate(one, other);
		if (operator !== 'idiv' && (typeof first === 'number' || typeof second === 'number'))
			return result;
		return operator !== 'div' && Number.isSafeInteger(result)
			? integer(result + 0)
			: plain(first, second);
	};
}

/** As a general comparison takes untyped text beside a number. With few digits, a double and a decimal agree. */
function shortNumber(value: Sequence): number | undefined {
	const isText = value instanceof TypedAtomic && value.type === 'untypedAtomic';
	return isText && value.text.length <= EXACT_DIGITS ? readDouble(value.text) : undefined;
}

/** Undefined unless both are such numbers. */
export function quickComparison(
	relation: Relation,
	left: Sequence,
	right: Sequence,
	isGeneral: boolean,
): boolean | undefined {
	const other = smallNumber(right);
	const one =
		smallNumber(left) ?? (isGeneral && other !== undefined ? shortNumber(left) : undefined);
	if (one === undefined || other === undefined) return undefined;
	switch (relation) {
		case 'eq':
			return one === other;
		case 'ne':
			return one !== other;
		case 'lt':
			return one < other;
		case 'le':
			return one <= other;
		case 'gt':
			return one > other;
		default:
			return one >= other;
	}
}
