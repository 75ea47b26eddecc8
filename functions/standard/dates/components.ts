// The parts of durations, dates and times (Functions and Operators, 8.3, 9.3 and 9.5).

import { XPathError } from '../../../src/errors.js';
import type { DateTime } from '../../../src/model/date-time.js';
import { type Atomic, integer } from '../../../src/model/items.js';
import type { XPathFunction } from '../../context/call-context.js';
import { dateOrTime, dateTimeOf } from '../../values/calendar.js';
import { parseDecimal, wholeDecimal } from '../../values/decimal.js';
import { dayTimeDuration, durationOf, partsOf } from '../../values/durations.js';
import { decimal } from '../../values/numbers.js';
import { pure } from '../define.js';
import { maybe } from '../parameters.js';

type Component = readonly [name: string, returns: string, read: (value: DateTime) => Atomic | null];

const OF_DATE: readonly Component[] = [
	['year', 'integer', ({ year }) => integer(year)],
	['month', 'integer', ({ month }) => integer(month)],
	['day', 'integer', ({ day }) => integer(day)],
];
const OF_TIME: readonly Component[] = [
	['hours', 'integer', ({ hour }) => integer(hour)],
	['minutes', 'integer', ({ minute }) => integer(minute)],
	['seconds', 'decimal', ({ second, fraction }) => decimal(parseDecimal(`${second}.${fraction}`))],
];
const TIMEZONE: Component = [
	'timezone',
	'dayTimeDuration',
	({ timezone }) => (timezone === undefined ? null : dayTimeDuration(wholeDecimal(timezone * 60))),
];

function extractors(type: string, components: readonly Component[]): XPathFunction[] {
	return [...components, TIMEZONE].map(([name, returns, read]) =>
		pure(`${name}-from-${type}(value) as ${returns}?`, [maybe(type)], (atomic) =>
			atomic === undefined ? null : read(dateTimeOf(atomic)),
		),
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

export const COMPONENT_FUNCTIONS: readonly XPathFunction[] = [
	...extractors('dateTime', [...OF_DATE, ...OF_TIME]),
	...extractors('date', OF_DATE),
	...extractors('time', OF_TIME),
	...(['years', 'months', 'days', 'hours', 'minutes'] as const).map((name) =>
		pure(`${name}-from-duration(value) as integer?`, [maybe('duration')], (atomic) =>
			atomic === undefined ? null : integer(partsOf(durationOf(atomic))[name]),
		),
	),
	pure('seconds-from-duration(value) as decimal?', [maybe('duration')], (atomic) =>
		atomic === undefined ? null : decimal(partsOf(durationOf(atomic)).seconds),
	),
	pure('dateTime(date, time) as dateTime?', [maybe('date'), maybe('time')], (date, time) =>
		date === undefined || time === undefined ? null : combine(dateTimeOf(date), dateTimeOf(time)),
	),
];
