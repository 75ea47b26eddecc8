// XPath 3.1, 3.5: which rule an arithmetic operator follows for the types of its operands.

import { XPathError } from '../../src/errors.js';
import { describeItem, wrongType } from '../../src/model/conversion.js';
import { type Atomic, IntegerAtomic, isNumeric } from '../../src/model/items.js';
import { untypedAsDouble } from './cast.js';
import { commonType } from './numbers.js';
import { calculateNumbers, negateNumber, type Operator } from './numeric-operators.js';
import { calculateTimes } from './time-operators.js';

export function calculate(operator: Operator, first: Atomic, second: Atomic): Atomic {
	const left = untypedAsDouble(first);
	const right = untypedAsDouble(second);
	const type = commonType(left, right);
	if (type !== undefined) return calculateNumbers(operator, left, right, type);
	const result = calculateTimes(operator, left, right);
	if (result !== undefined) return result;
	const cure =
		typeof left === 'string' || typeof right === 'string'
			? '; number() makes a number of a string, and "||" joins strings'
			: '';
	throw new XPathError(
		'XPTY0004',
		`"${operator}" cannot take ${describeItem(left)} and ${describeItem(right)}${cure}.`,
	);
}

export function withSign(sign: '+' | '-', operand: Atomic): Atomic {
	const number = untypedAsDouble(operand);
	if (!isNumeric(number)) throw wrongType(`What follows "${sign}"`, 'a number', [number]);
	if (sign === '-') return negateNumber(number);
	return number instanceof IntegerAtomic ? new IntegerAtomic(number.value, 'integer') : number;
}
