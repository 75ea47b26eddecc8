// The names of months and days, and the place of a day in its week and year.

import { type DateTime, dayNumber } from '../../../src/model/date-time.js';
import { inTimezone } from '../../values/calendar.js';

export const MONTHS =
	'January February March April May June July August September October November December'.split(
		' ',
	);
export const WEEKDAYS = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ');

/** From 1 for Monday. The first day of 1970 was a Thursday. */
export function dayOfWeek({ year, month, day }: DateTime): number {
	return (((dayNumber(year, month, day) % 7) + 10) % 7) + 1;
}

export function dayOfYear({ year, month, day }: DateTime): number {
	return dayNumber(year, month, day) - dayNumber(year, 1, 0);
}

/** A week belongs to the month and the year that its Thursday is in (ISO 8601). */
export function thursdayOfWeek(value: DateTime): DateTime {
	return inTimezone({ ...value, day: value.day + 4 - dayOfWeek(value) }, undefined);
}
