// Durations as items (Functions and Operators, 8.1).

import { XPathError } from '../../src/errors.js';
import { SECONDS_A_DAY } from '../../src/model/date-time.js';
import { type Atomic, TypedAtomic } from '../../src/model/items.js';
import {
	add,
	type Decimal,
	decimalText,
	negate,
	parseDecimal,
	remainder,
	roundDecimal,
	wholeDecimal,
} from './decimal.js';

/** The two parts never differ in sign. */
export interface Duration {
	readonly months: number;
	readonly seconds: Decimal;
}

export const NO_SECONDS = wholeDecimal(0);

const MAX_MONTHS = 2 ** 31 - 1;

const DURATION =
	/^(-)?P(?!$)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?!$)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$/;

function parseDuration(text: string): Duration | undefined {
	const match = DURATION.exec(text);
	if (match === null) return undefined;
	const [, minus, years = 0, months = 0, days = 0, hours = 0, minutes = 0, rest = '0'] = match;
	const allMonths = Number(years) * 12 + Number(months);
	const allMinutes = (BigInt(days) * 24n + BigInt(hours)) * 60n + BigInt(minutes);
	const seconds = add(wholeDecimal(allMinutes * 60n), parseDecimal(rest));
	return minus
		? { months: 0 - allMonths, seconds: negate(seconds) }
		: { months: allMonths, seconds };
}

export interface DurationParts {
	readonly years: number;
	readonly months: number;
	readonly days: number;
	readonly hours: number;
	readonly minutes: number;
	readonly seconds: Decimal;
}

/** Each part has the sign of the whole. */
export function partsOf({ months, seconds }: Duration): DurationParts {
	const whole = roundDecimal(seconds, 0, 'toward zero').units;
	return {
		years: Math.trunc(months / 12) + 0,
		months: (months % 12) + 0,
		days: Number(whole / BigInt(SECONDS_A_DAY)),
		hours: Number((whole / 3600n) % 24n),
		minutes: Number((whole / 60n) % 60n),
		seconds: remainder(seconds, wholeDecimal(60)),
	};
}

function durationText(value: Duration, subtype: string): string {
	const { years, months, days, hours, minutes, seconds } = partsOf(value);
	if (Math.abs(value.months) > MAX_MONTHS || !Number.isSafeInteger(days)) {
		throw new XPathError('FODT0002', 'A duration cannot have 2^31 months, or 2^53 days.');
	}
	const part = (amount: number | string, unit: string): string =>
		String(amount) === '0' ? '' : String(amount).replace('-', '') + unit;
	const date = part(years, 'Y') + part(months, 'M') + part(days, 'D');
	const time = part(hours, 'H') + part(minutes, 'M') + part(decimalText(seconds), 'S');
	if (date + time === '') return subtype === 'yearMonthDuration' ? 'P0M' : 'PT0S';
	const isNegative = value.months < 0 || value.seconds.units < 0n;
	return `${isNegative ? '-' : ''}P${date}${time && `T${time}`}`;
}

/** Takes from `value` the parts that the type has. */
export function duration({ months, seconds }: Duration, subtype: string): TypedAtomic {
	const kept = {
		months: subtype === 'dayTimeDuration' ? 0 : months,
		seconds: subtype === 'yearMonthDuration' ? NO_SECONDS : seconds,
	};
	return new TypedAtomic('duration', durationText(kept, subtype), undefined, undefined, subtype);
}

export function dayTimeDuration(seconds: Decimal): TypedAtomic {
	return duration({ months: 0, seconds }, 'dayTimeDuration');
}

/** Undefined if the text is not of the type. */
export function readDuration(text: string, subtype: string): TypedAtomic | undefined {
	if (subtype === 'yearMonthDuration' && /[DT]/.test(text)) return undefined;
	if (subtype === 'dayTimeDuration' && /^[^T]*[YM]/.test(text)) return undefined;
	const value = parseDuration(text);
	return value && duration(value, subtype);
}

export function durationOf(atomic: Atomic): Duration {
	const typed = atomic as TypedAtomic;
	typed.parsed ??= parseDuration(typed.text);
	if (typed.parsed !== undefined) return typed.parsed as Duration;
	throw new XPathError('FODT0002', `fontoxpath has made ${typed.text}, which is no duration.`);
}
