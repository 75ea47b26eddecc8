// Arithmetic on durations, dates and times (Functions and Operators, 8.4 and 9.7).

import { XPathError } from '../../src/errors.js';
import { type DateTime, instantOf, SECONDS_A_DAY } from '../../src/model/date-time.js';
import { type Atomic, isNumeric, numberValue, stringValue, typeOf } from '../../src/model/items.js';
import { plainNotation, toDigits } from '../../src/model/numbers.js';
import { atInstant, checkYear, dateOrTime, dateTimeOf, daysInMonth } from './calendar.js';
import {
	add,
	type Decimal,
	decimalText,
	divide,
	multiply,
	negate,
	parseDecimal,
	remainder,
	roundDecimal,
	subtract,
	wholeDecimal,
} from './decimal.js';
import { dayTimeDuration, duration, durationOf, NO_SECONDS } from './durations.js';
import { ownType } from './hierarchy.js';
import { decimal } from './numbers.js';
import { divisionByZero, type Operator } from './numeric-operators.js';

const IN_MONTHS = 'yearMonthDuration';
const IN_SECONDS = 'dayTimeDuration';

export function isOrderedDuration(atomic: Atomic): boolean {
	const type = ownType(atomic);
	return type === IN_MONTHS || type === IN_SECONDS;
}

export function isPointInTime(atomic: Atomic): boolean {
	const type = typeOf(atomic);
	return type === 'dateTime' || type === 'date' || type === 'time';
}

/** In the unit of its type: months or seconds. */
export function lengthOf(atomic: Atomic): Decimal {
	const { months, seconds } = durationOf(atomic);
	return ownType(atomic) === IN_MONTHS ? wholeDecimal(months) : seconds;
}

function ofLength(length: Decimal, type: string): Atomic {
	if (type === IN_SECONDS) return dayTimeDuration(length);
	const months = Number(roundDecimal(length, 0, 'half to ceiling').units);
	return duration({ months, seconds: NO_SECONDS }, type);
}

function scale(span: Atomic, operator: '*' | 'div', number: Atomic): Atomic {
	const isExact = typeOf(number) === 'integer' || typeOf(number) === 'decimal';
	const value = numberValue(number);
	if (Number.isNaN(value)) throw new XPathError('FOCA0005', 'A duration cannot be scaled by NaN.');
	const isInfinite = !isExact && !Number.isFinite(value);
	if (isInfinite && operator === 'div') return ofLength(NO_SECONDS, ownType(span));
	if (isInfinite || (operator === 'div' && value === 0)) {
		throw new XPathError('FODT0002', 'The duration would be infinite.');
	}
	// A double counts as the digits that name it, so that 0.1e0 of a second is 0.1 seconds.
	const factor = parseDecimal(plainNotation(toDigits(stringValue(number))));
	return ofLength((operator === '*' ? multiply : divide)(lengthOf(span), factor), ownType(span));
}

function combine(left: Atomic, operator: Operator, right: Atomic): Atomic | undefined {
	const [one, other] = [lengthOf(left), lengthOf(right)];
	if (operator === '+') return ofLength(add(one, other), ownType(left));
	if (operator === '-') return ofLength(subtract(one, other), ownType(left));
	if (operator !== 'div') return undefined;
	if (other.units === 0n) throw divisionByZero();
	return decimal(divide(one, other));
}

function secondsOf(value: DateTime): Decimal {
	return add(wholeDecimal(instantOf(value)), parseDecimal(`0.${value.fraction}`));
}

function addSeconds(value: DateTime, seconds: Decimal): DateTime {
	const moved = add(secondsOf(value), seconds);
	const whole = roundDecimal(moved, 0, 'floor');
	const fraction = decimalText(subtract(moved, whole)).slice(2);
	return atInstant(Number(whole.units), fraction, value.timezone);
}

/** A day that the new month lacks becomes its last. */
function addMonths(value: DateTime, months: number): DateTime {
	const total = value.year * 12 + value.month - 1 + months;
	const year = checkYear(Math.floor(total / 12));
	const month = total - year * 12 + 1;
	return { ...value, year, month, day: Math.min(value.day, daysInMonth(year, month)) };
}

function move(point: Atomic, operator: '+' | '-', span: Atomic): Atomic | undefined {
	const type = typeOf(point);
	const length = operator === '+' ? lengthOf(span) : negate(lengthOf(span));
	if (ownType(span) === IN_SECONDS) {
		const seconds = type === 'time' ? remainder(length, wholeDecimal(SECONDS_A_DAY)) : length;
		return dateOrTime(addSeconds(dateTimeOf(point), seconds), type);
	}
	if (type === 'time') return undefined;
	return dateOrTime(addMonths(dateTimeOf(point), Number(length.units)), type);
}

/** Undefined if the operator is not defined for the types. */
export function calculateTimes(
	operator: Operator,
	left: Atomic,
	right: Atomic,
): Atomic | undefined {
	if (isOrderedDuration(left)) {
		if (ownType(left) === ownType(right)) return combine(left, operator, right);
		if (isNumeric(right) && (operator === '*' || operator === 'div')) {
			return scale(left, operator, right);
		}
		return isPointInTime(right) && operator === '+' ? move(right, operator, left) : undefined;
	}
	if (isOrderedDuration(right)) {
		if (isNumeric(left) && operator === '*') return scale(right, operator, left);
		const moves = isPointInTime(left) && (operator === '+' || operator === '-');
		return moves ? move(left, operator, right) : undefined;
	}
	if (operator !== '-' || !isPointInTime(left) || typeOf(left) !== typeOf(right)) return undefined;
	return dayTimeDuration(subtract(secondsOf(dateTimeOf(left)), secondsOf(dateTimeOf(right))));
}
