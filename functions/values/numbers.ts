// The four numeric types as items, and the promotion between them (XPath 3.1, B.1).

import {
	type Atomic,
	anyInteger,
	IntegerAtomic,
	numberValue,
	TypedAtomic,
	typeOf,
} from '../../src/model/items.js';
import { doubleToString, shortestFloat } from '../../src/model/numbers.js';
import {
	type Decimal,
	decimalText,
	MAX_DIGITS,
	parseDecimal,
	tooManyDigits,
	wholeDecimal,
	withinLimit,
} from './decimal.js';

export type NumericType = 'integer' | 'decimal' | 'float' | 'double';

export function checkedInteger(value: bigint): IntegerAtomic {
	return anyInteger(withinLimit(value));
}

export function decimal(value: Decimal): TypedAtomic {
	const text = decimalText(value);
	if (text.length > MAX_DIGITS && text.replace(/^-?0?|\./g, '').length > MAX_DIGITS) {
		throw tooManyDigits();
	}
	const atomic = new TypedAtomic('decimal', text);
	// With zeros at its end, a value would grow in each product, and change a quotient's places.
	if (value.scale === 0 || text[text.length - value.scale - 1] === '.') atomic.parsed = value;
	return atomic;
}

export function float(value: number): TypedAtomic {
	return new TypedAtomic('float', doubleToString(shortestFloat(value)));
}

/** Of an xs:integer or an xs:decimal. */
export function decimalOf(atomic: Atomic): Decimal {
	if (atomic instanceof IntegerAtomic) return wholeDecimal(atomic.value);
	const typed = atomic as TypedAtomic;
	typed.parsed ??= parseDecimal(typed.text);
	return typed.parsed as Decimal;
}

export function floatOf(atomic: Atomic): number {
	return Math.fround(numberValue(atomic));
}

/** The type to which both are promoted; undefined unless both are numbers. */
export function commonType(left: Atomic, right: Atomic): NumericType | undefined {
	const [one, other] = [rankOf(left), rankOf(right)];
	return one < 0 || other < 0 ? undefined : RANKED[Math.max(one, other)];
}

const RANKED: readonly NumericType[] = ['integer', 'decimal', 'float', 'double'];

function rankOf(atomic: Atomic): number {
	return RANKED.indexOf(typeOf(atomic) as NumericType);
}

export function isNotANumber(atomic: Atomic): boolean {
	if (typeof atomic !== 'object') return Number.isNaN(atomic);
	return atomic.type === 'float' && atomic.text === 'NaN';
}
