// Functions and Operators, 4.2.

import { XPathError } from '../../src/errors.js';
import {
	type Atomic,
	IntegerAtomic,
	integer,
	numberValue,
	stringValue,
	typeOf,
} from '../../src/model/items.js';
import {
	add,
	type Decimal,
	divide,
	divideTo,
	multiply,
	negate,
	remainder,
	subtract,
} from './decimal.js';
import { checkedInteger, decimal, decimalOf, float, floatOf, type NumericType } from './numbers.js';

export type Operator = '+' | '-' | '*' | 'div' | 'idiv' | 'mod';

/** On safe integers, each but `div` gives the right one, if that is safe too. */
export const ON_DOUBLES: Readonly<Record<Operator, (left: number, right: number) => number>> = {
	'+': (left, right) => left + right,
	'-': (left, right) => left - right,
	'*': (left, right) => left * right,
	div: (left, right) => left / right,
	idiv: (left, right) => Math.trunc(left / right),
	mod: (left, right) => left % right,
};

const ON_DECIMALS: Readonly<Record<Operator, (left: Decimal, right: Decimal) => Decimal>> = {
	'+': add,
	'-': subtract,
	'*': multiply,
	div: divide,
	idiv: (left, right) => divideTo(0, left, right, 'toward zero'),
	mod: remainder,
};

export function divisionByZero(): XPathError {
	return new XPathError('FOAR0001', 'This is a division by zero.');
}

function exactly(operator: Operator, left: Atomic, right: Atomic, type: NumericType): Atomic {
	if (left instanceof IntegerAtomic && right instanceof IntegerAtomic && operator !== 'div') {
		if (typeof left.value === 'number' && typeof right.value === 'number') {
			const result = ON_DOUBLES[operator](left.value, right.value);
			if (Number.isSafeInteger(result)) return integer(result + 0);
		}
	}
	const second = decimalOf(right);
	const divides = operator === 'div' || operator === 'idiv' || operator === 'mod';
	if (divides && second.units === 0n) throw divisionByZero();
	const result = ON_DECIMALS[operator](decimalOf(left), second);
	const isInteger = operator === 'idiv' || (type === 'integer' && operator !== 'div');
	return isInteger ? checkedInteger(result.units) : decimal(result);
}

/** `type` is the one to which both are promoted. */
export function calculateNumbers(
	operator: Operator,
	left: Atomic,
	right: Atomic,
	type: NumericType,
): Atomic {
	if (type === 'integer' || type === 'decimal') return exactly(operator, left, right, type);
	const read = type === 'float' ? floatOf : numberValue;
	if (operator !== 'idiv') {
		const result = ON_DOUBLES[operator](read(left), read(right));
		return type === 'float' ? float(result) : result;
	}
	if (read(right) === 0) throw divisionByZero();
	const quotient = read(left) / read(right);
	const whole = Math.trunc(type === 'float' ? Math.fround(quotient) : quotient);
	if (Number.isFinite(whole)) return checkedInteger(BigInt(whole));
	throw new XPathError(
		'FOAR0002',
		`${stringValue(left)} idiv ${stringValue(right)} is no integer.`,
	);
}

export function negateNumber(number: Atomic): Atomic {
	if (typeof number === 'number') return -number;
	if (number instanceof IntegerAtomic) {
		const { value } = number;
		return new IntegerAtomic(typeof value === 'number' ? 0 - value : -value, 'integer');
	}
	return typeOf(number) === 'float' ? float(-floatOf(number)) : decimal(negate(decimalOf(number)));
}
