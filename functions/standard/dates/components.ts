// The parts of durations, dates and times (Functions and Operators, 8.3, 9.3 and 9.5).

import { XPathError } from '../../../src/errors.js';
import type { DateTime } from '../../../src/model/date-time.js';
import { type Atomic, integer } from '../../../src/model/items.js';
import { type Declaration, define } from '../../declarations/define.js';
import { dateOrTime, dateTimeOf } from '../../values/calendar.js';
import { parseDecimal, wholeDecimal } from '../../values/decimal.js';
import { dayTimeDuration, durationOf, partsOf } from '../../values/durations.js';
import { decimal } from '../../values/numbers.js';

type Component = readonly [name: string, returns: string, read: (value: DateTime) => Atomic | null];

export const OF_DATE: readonly Component[] = [
	['year', 'integer', ({ year }) => integer(year)],
	['month', 'integer', ({ month }) => integer(month)],
	['day', 'integer', ({ day }) => integer(day)],
];
export const OF_TIME: readonly Component[] = [
	['hours', 'integer', ({ hour }) => integer(hour)],
	['minutes', 'integer', ({ minute }) => integer(minute)],
	['seconds', 'decimal', ({ second, fraction }) => decimal(parseDecimal(`${second}.${fraction}`))],
];
export const TIMEZONE: Component = [
	'timezone',
	'dayTimeDuration',
	({ timezone }) => (timezone === undefined ? null : dayTimeDuration(wholeDecimal(timezone * 60))),
];

function extractors(
	type: 'date' | 'time' | 'dateTime',
	components: readonly Component[],
): Declaration[] {
	return [...components, TIMEZONE].map(([name, returns, read]) =>
		define(`${name}-from-${type}($value as xs:${type}?) as xs:${returns}?`, {
			run: (atomic) => atomic && read(dateTimeOf(atomic)),
		}),
	);
}

function combine(date: DateTime, time: DateTime): Atomic {
	const timezone = date.timezone ?? time.timezone;
	if (timezone !== (time.timezone ?? timezone)) {
		throw new XPathError('FORG0008', 'The date and the time have different timezones.');
	}
	const { year, month, day } = date;
	return dateOrTime({ ...time, year, month, day, timezone }, 'dateTime');
}

export const COMPONENT_FUNCTIONS: readonly Declaration[] = [
	...extractors('dateTime', [...OF_DATE, ...OF_TIME]),
	...extractors('date', OF_DATE),
	...extractors('time', OF_TIME),
	...(['years', 'months', 'days', 'hours', 'minutes'] as const).map((name) =>
		define(`${name}-from-duration($value as xs:duration?) as xs:integer?`, {
			run: (atomic) => atomic && integer(partsOf(durationOf(atomic))[name]),
		}),
	),
	define('seconds-from-duration($value as xs:duration?) as xs:decimal?', {
		run: (atomic) => atomic && decimal(partsOf(durationOf(atomic)).seconds),
	}),
	define('dateTime($date as xs:date?, $time as xs:time?) as xs:dateTime?', {
		run: (date, time) => date && time && combine(dateTimeOf(date), dateTimeOf(time)),
	}),
];
