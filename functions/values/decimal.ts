// Exact arithmetic in base ten, on BigInt.

import { XPathError } from '../../src/errors.js';

/** The number `units` ÷ 10^`scale`. The scale is never negative. */
export interface Decimal {
	readonly units: bigint;
	readonly scale: number;
}

export type Rounding =
	| 'floor'
	| 'ceiling'
	| 'toward zero'
	| 'half to ceiling'
	| 'half toward zero'
	| 'half to even'
	| 'away from zero'
	| 'half to floor'
	| 'half away from zero';

export const MAX_DIGITS = 100_000;

const QUOTIENT_PLACES = 18;
/** A quotient with more zeros than this after the point gets more places. */
const QUOTIENT_ZEROS = 6;

const SMALL_POWERS = Array.from({ length: 64 }, (_, exponent) => 10n ** BigInt(exponent));

function powerOfTen(exponent: number): bigint {
	return SMALL_POWERS[exponent] ?? 10n ** BigInt(exponent);
}

export function tooManyDigits(): XPathError {
	return new XPathError('FOAR0002', `A number cannot have more than ${MAX_DIGITS} digits.`);
}

let firstTooLong: bigint | undefined;

export function withinLimit(units: bigint): bigint {
	if (Number.isFinite(Number(units))) return units;
	firstTooLong ??= powerOfTen(MAX_DIGITS);
	if (magnitude(units) >= firstTooLong) throw tooManyDigits();
	return units;
}

function magnitude(units: bigint): bigint {
	return units < 0n ? -units : units;
}

export function wholeDecimal(value: number | bigint): Decimal {
	return { units: BigInt(value), scale: 0 };
}

/** `text` is a decimal literal. */
export function parseDecimal(text: string): Decimal {
	const point = text.indexOf('.');
	if (point < 0) return { units: BigInt(text), scale: 0 };
	const digits = text.slice(0, point) + text.slice(point + 1);
	return { units: BigInt(digits), scale: text.length - point - 1 };
}

/** The very value of a finite double, which may have hundreds of digits. */
export function doubleToDecimal(value: number): Decimal {
	let doublings = 0;
	let whole = value;
	for (; !Number.isInteger(whole); doublings++) whole *= 2;
	return { units: BigInt(whole) * 5n ** BigInt(doublings), scale: doublings };
}

/** The canonical form: no exponent, and no zeros at the end of the fraction. */
export function decimalText({ units, scale }: Decimal): string {
	if (scale === 0) return String(units);
	const digits = String(magnitude(units)).padStart(scale + 1, '0');
	const point = digits.length - scale;
	let end = digits.length;
	while (end > point && digits[end - 1] === '0') end--;
	const fraction = end > point ? `.${digits.slice(point, end)}` : '';
	return (units < 0n ? '-' : '') + digits.slice(0, point) + fraction;
}

function unitsAt(value: Decimal, scale: number): bigint {
	return scale === value.scale ? value.units : value.units * powerOfTen(scale - value.scale);
}

export function negate({ units, scale }: Decimal): Decimal {
	return { units: -units, scale };
}

export function add(left: Decimal, right: Decimal): Decimal {
	const scale = Math.max(left.scale, right.scale);
	return { units: unitsAt(left, scale) + unitsAt(right, scale), scale };
}

export function subtract(left: Decimal, right: Decimal): Decimal {
	return add(left, negate(right));
}

export function multiply(left: Decimal, right: Decimal): Decimal {
	return { units: left.units * right.units, scale: left.scale + right.scale };
}

export function remainder(left: Decimal, right: Decimal): Decimal {
	const scale = Math.max(left.scale, right.scale);
	return { units: unitsAt(left, scale) % unitsAt(right, scale), scale };
}

export function compareDecimals(left: Decimal, right: Decimal): number {
	const { units } = subtract(left, right);
	return units < 0n ? -1 : Number(units > 0n);
}

/** `divisor` is positive. */
function roundedQuotient(dividend: bigint, divisor: bigint, rounding: Rounding): bigint {
	const quotient = dividend / divisor;
	const twiceRest = magnitude(dividend % divisor) * 2n;
	if (twiceRest === 0n || rounding === 'toward zero') return quotient;
	const isNegative = dividend < 0n;
	let goesAway = twiceRest > divisor;
	if (rounding === 'floor') goesAway = isNegative;
	else if (rounding === 'ceiling') goesAway = !isNegative;
	else if (
		rounding === 'away from zero' ||
		(twiceRest === divisor && rounding === 'half away from zero')
	)
		goesAway = true;
	else if (twiceRest === divisor && rounding === 'half to floor') goesAway = isNegative;
	else if (twiceRest === divisor && rounding === 'half to ceiling') goesAway = !isNegative;
	else if (twiceRest === divisor && rounding === 'half to even') goesAway = quotient % 2n !== 0n;
	return goesAway ? quotient + (isNegative ? -1n : 1n) : quotient;
}

export function divideTo(
	places: number,
	left: Decimal,
	right: Decimal,
	rounding: Rounding,
): Decimal {
	const dividend = left.units * powerOfTen(places + right.scale);
	const divisor = magnitude(right.units) * powerOfTen(left.scale);
	const units = roundedQuotient(right.units < 0n ? -dividend : dividend, divisor, rounding);
	return { units, scale: places };
}

function digitsBeforePoint({ units, scale }: Decimal): number {
	return String(magnitude(units)).length - scale;
}

/** As in Saxon, except that a small quotient does not lose its digits. */
export function divide(left: Decimal, right: Decimal): Decimal {
	const zeros = digitsBeforePoint(right) - digitsBeforePoint(left);
	const extra = Math.max(0, left.scale - right.scale, zeros > QUOTIENT_ZEROS ? zeros : 0);
	return divideTo(QUOTIENT_PLACES + extra, left, right, 'half toward zero');
}

/** With negative `places`, it rounds to tens, hundreds and so on. */
export function roundDecimal(value: Decimal, places: number, rounding: Rounding): Decimal {
	if (places >= value.scale) return value;
	const goesToZero =
		rounding.startsWith('half') || rounding === 'toward zero' || value.units === 0n;
	if (!goesToZero && -places > MAX_DIGITS) throw tooManyDigits();
	// Further to the left, the result can only be zero again.
	const kept =
		places >= 0 || !goesToZero
			? places
			: Math.max(places, -Math.max(digitsBeforePoint(value), 0) - 1);
	const units = roundedQuotient(value.units, powerOfTen(value.scale - kept), rounding);
	return kept >= 0 ? { units, scale: kept } : { units: units * powerOfTen(-kept), scale: 0 };
}
