// Arithmetic in the proleptic Gregorian calendar.

import { XPathError } from '../../../src/errors.js';
import { type DateTime, MILLISECONDS_A_DAY, startOfDay } from '../../../src/model/date-time.js';
import { TypedAtomic } from '../../../src/model/items.js';

export type DateType = 'date' | 'time' | 'dateTime';

export const MONTHS =
	'January February March April May June July August September October November December'.split(
		' ',
	);
export const WEEKDAYS = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ');

export function twoDigits(number: number): string {
	return String(number).padStart(2, '0');
}

/** The same instant in another timezone. A value without one keeps its clock time. */
export function inTimezone(value: DateTime, timezone: number): DateTime {
	const minutes = value.hour * 60 + value.minute + timezone - (value.timezone ?? timezone);
	const moved = new Date(startOfDay(value.year, value.month, value.day) + minutes * 60_000);
	if (Number.isNaN(moved.getTime())) throw new XPathError('FODT0001', 'The year is out of range.');
	return {
		...value,
		year: moved.getUTCFullYear(),
		month: moved.getUTCMonth() + 1,
		day: moved.getUTCDate(),
		hour: moved.getUTCHours(),
		minute: moved.getUTCMinutes(),
		timezone,
	};
}

/** From 1 for Monday. */
export function dayOfWeek({ year, month, day }: DateTime): number {
	return new Date(startOfDay(year, month, day)).getUTCDay() || 7;
}

export function dayOfYear({ year, month, day }: DateTime): number {
	return (startOfDay(year, month, day) - startOfDay(year, 1, 0)) / MILLISECONDS_A_DAY;
}

/** A week belongs to the month and the year that its Thursday is in (ISO 8601). */
export function thursdayOfWeek(value: DateTime): DateTime {
	return inTimezone({ ...value, day: value.day + 4 - dayOfWeek(value), timezone: 0 }, 0);
}

function timezoneText(timezone: number | undefined): string {
	if (timezone === undefined) return '';
	const minutes = Math.abs(timezone);
	const sign = timezone < 0 ? '-' : '+';
	return minutes === 0
		? 'Z'
		: `${sign}${twoDigits(Math.floor(minutes / 60))}:${twoDigits(minutes % 60)}`;
}

export function toAtomic(value: DateTime, type: DateType): TypedAtomic {
	const { year, month, day, hour, minute, second, fraction, timezone } = value;
	const date = `${year < 0 ? '-' : ''}${String(Math.abs(year)).padStart(4, '0')}-${twoDigits(month)}-${twoDigits(day)}`;
	const time = [hour, minute, second].map(twoDigits).join(':') + (fraction && `.${fraction}`);
	return new TypedAtomic(
		type,
		{ date, time, dateTime: `${date}T${time}` }[type] + timezoneText(timezone),
	);
}
