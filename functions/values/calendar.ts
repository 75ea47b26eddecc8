// Dates and times as items, and the proleptic Gregorian calendar (Functions and Operators, 9).

import { XPathError } from '../../src/errors.js';
import {
	DAYS_IN_400_YEARS,
	type DateTime,
	dayNumber,
	instantOf,
	parseDateTime,
	SECONDS_A_DAY,
} from '../../src/model/date-time.js';
import { type Atomic, TypedAtomic } from '../../src/model/items.js';

/** The seconds of this many years are still a safe integer. */
const MAX_YEAR = 99_999_999;
export const MAX_TIMEZONE = 14 * 60;

export function twoDigits(number: number): string {
	return String(number).padStart(2, '0');
}

export function daysInMonth(year: number, month: number): number {
	return dayNumber(year, month + 1, 1) - dayNumber(year, month, 1);
}

export function checkYear(year: number): number {
	if (Math.abs(year) <= MAX_YEAR) return year;
	throw new XPathError('FODT0001', `A year cannot be further from 0 than ${MAX_YEAR}.`);
}

/** What the clocks in a timezone show at `seconds` from 1970. */
export function atInstant(
	seconds: number,
	fraction: string,
	timezone: number | undefined,
): DateTime {
	const local = seconds + (timezone ?? 0) * 60;
	const cycleLength = DAYS_IN_400_YEARS * SECONDS_A_DAY;
	const cycles = Math.floor(local / cycleLength);
	const date = new Date((local - cycles * cycleLength) * 1000);
	return {
		year: checkYear(date.getUTCFullYear() + cycles * 400),
		month: date.getUTCMonth() + 1,
		day: date.getUTCDate(),
		hour: date.getUTCHours(),
		minute: date.getUTCMinutes(),
		second: date.getUTCSeconds(),
		fraction,
		timezone,
	};
}

/** The same instant in another timezone. A value without one, or given none, keeps its clock time. */
export function inTimezone(value: DateTime, timezone: number | undefined): DateTime {
	const from = timezone === undefined ? 0 : (value.timezone ?? timezone);
	return atInstant(instantOf({ ...value, timezone: from }), value.fraction, timezone);
}

/** The hour 24 is allowed, for the end of a day. */
export function isValidDateTime(value: DateTime): boolean {
	const { year, month, day, hour, minute, second, fraction, timezone = 0 } = value;
	const isDay = month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
	const isMidnight = hour === 24 && minute + second === 0 && fraction === '';
	const isTime = (hour < 24 || isMidnight) && minute < 60 && second < 60;
	return isDay && isTime && Math.abs(timezone) <= MAX_TIMEZONE;
}

function timezoneText(timezone: number | undefined): string {
	if (timezone === undefined) return '';
	if (timezone === 0) return 'Z';
	const minutes = Math.abs(timezone);
	return `${timezone < 0 ? '-' : '+'}${twoDigits(Math.floor(minutes / 60))}:${twoDigits(minutes % 60)}`;
}

function yearText({ year }: DateTime): string {
	return (year < 0 ? '-' : '') + String(Math.abs(year)).padStart(4, '0');
}

function dateText(value: DateTime): string {
	return `${yearText(value)}-${twoDigits(value.month)}-${twoDigits(value.day)}`;
}

function timeText({ hour, minute, second, fraction }: DateTime): string {
	return [hour, minute, second].map(twoDigits).join(':') + (fraction && `.${fraction}`);
}

const YEAR = '-?(?:[1-9]\\d{4,}|\\d{4})';
const DATE = `${YEAR}-\\d\\d-\\d\\d`;
const TIME = '\\d\\d:\\d\\d:\\d\\d(?:\\.\\d+)?';

interface Form {
	readonly pattern: RegExp;
	readonly write: (value: DateTime) => string;
}

function form(pattern: string, write: Form['write']): Form {
	return { pattern: new RegExp(`^${pattern}(?:Z|[+-]\\d\\d:[0-5]\\d)?$`), write };
}

const FORMS: Readonly<Record<string, Form>> = {
	dateTime: form(`${DATE}T${TIME}`, (value) => `${dateText(value)}T${timeText(value)}`),
	date: form(DATE, dateText),
	time: form(TIME, timeText),
	gYear: form(YEAR, yearText),
	gYearMonth: form(`${YEAR}-\\d\\d`, (value) => `${yearText(value)}-${twoDigits(value.month)}`),
	gMonth: form('--\\d\\d', ({ month }) => `--${twoDigits(month)}`),
	gMonthDay: form('--\\d\\d-\\d\\d', ({ month, day }) => `--${twoDigits(month)}-${twoDigits(day)}`),
	gDay: form('---\\d\\d', ({ day }) => `---${twoDigits(day)}`),
};

/** Takes from `value` the parts that the type has. */
export function dateOrTime(value: DateTime, type: string, subtype?: string): TypedAtomic {
	const text = FORMS[type].write(value) + timezoneText(value.timezone);
	return new TypedAtomic(type, text, undefined, undefined, subtype);
}

/** Undefined if the text is not of the type. */
export function readDateOrTime(text: string, type: string): TypedAtomic | undefined {
	if (!FORMS[type].pattern.test(text)) return undefined;
	const value = parseDateTime(text);
	checkYear(value.year);
	if (!isValidDateTime(value)) return undefined;
	return dateOrTime(value.hour === 24 ? inTimezone(value, value.timezone) : value, type);
}

export function dateTimeOf(atomic: Atomic): DateTime {
	const typed = atomic as TypedAtomic;
	typed.parsed ??= parseDateTime(typed.text);
	return typed.parsed as DateTime;
}

export function compareInstants(left: DateTime, right: DateTime): number {
	const order = instantOf(left) - instantOf(right);
	if (order !== 0 || left.fraction === right.fraction) return order;
	return left.fraction < right.fraction ? -1 : 1;
}

export function toDate(atomic: TypedAtomic): Date {
	const value = dateTimeOf(atomic);
	return new Date(instantOf(value) * 1000 + Number(value.fraction.padEnd(3, '0').slice(0, 3)));
}
