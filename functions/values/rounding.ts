// Functions and Operators, 4.4.

import { type Atomic, IntegerAtomic, numberValue, typeOf } from '../../src/model/items.js';
import { decimalText, doubleToDecimal, type Rounding, roundDecimal } from './decimal.js';
import { checkedInteger, decimal, decimalOf, float } from './numbers.js';
import { negateNumber } from './numeric-operators.js';

const TO_WHOLE: Partial<Record<Rounding, (value: number) => number>> = {
	floor: Math.floor,
	ceiling: Math.ceil,
	'half to ceiling': Math.round,
};

function roundDouble(value: number, places: number, rounding: Rounding): number {
	if (!Number.isFinite(value) || value === 0) return value;
	const toWhole = places === 0 ? TO_WHOLE[rounding] : undefined;
	if (toWhole !== undefined) return toWhole(value);
	const rounded = Number(decimalText(roundDecimal(doubleToDecimal(value), places, rounding)));
	return rounded === 0 && value < 0 ? -0 : rounded;
}

/** The result has the primitive type of the number. */
export function round(number: Atomic, places: number, rounding: Rounding): Atomic {
	if (typeof number === 'number') return roundDouble(number, places, rounding);
	if (typeOf(number) === 'float') return float(roundDouble(numberValue(number), places, rounding));
	if (number instanceof IntegerAtomic && places >= 0) {
		return new IntegerAtomic(number.value, 'integer');
	}
	const rounded = roundDecimal(decimalOf(number), places, rounding);
	return number instanceof IntegerAtomic ? checkedInteger(rounded.units) : decimal(rounded);
}

export function absolute(number: Atomic): Atomic {
	if (typeof number !== 'object') return Math.abs(number as number);
	if (number instanceof IntegerAtomic && number.value >= 0) {
		return new IntegerAtomic(number.value, 'integer');
	}
	return number.text.startsWith('-') ? negateNumber(number) : number;
}
