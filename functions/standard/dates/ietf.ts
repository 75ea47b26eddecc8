// Functions and Operators, 9.9.1.

import { quote, XPathError } from '../../../src/errors.js';
import type { DateTime } from '../../../src/model/date-time.js';
import { inTimezone, isValidDateTime } from '../../values/calendar.js';
import { MONTHS, WEEKDAYS } from './weeks.js';

const ZONES = new Map(
	Object.entries({
		UT: 0,
		UTC: 0,
		GMT: 0,
		EST: -5,
		EDT: -4,
		CST: -6,
		CDT: -5,
		MST: -7,
		MDT: -6,
		PST: -8,
		PDT: -7,
	}),
);
const SHORT_MONTHS = MONTHS.map((name) => name.slice(0, 3).toUpperCase());

// Each space below stands for a run of whitespace.
const DAY_NAME = `(?:(?:${WEEKDAYS.flatMap((name) => [name, name.slice(0, 3)]).join('|')}),? )?`;
const ZONE_NAME = [...ZONES.keys()].join('|');
const OFFSET = `(?<sign>[+-])(?<hours>\\d\\d??)(?::?(?<minutes>\\d\\d)|:)?(?: ?\\( ?(?:${ZONE_NAME}) ?\\))?`;
const TIME = `(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:\\.(?<fraction>\\d+))?)?(?: ?(?:(?<zone>${ZONE_NAME})|${OFFSET}))?`;
const [DAY, MONTH, YEAR] = [
	'(?<day>\\d\\d?)',
	`(?<month>${SHORT_MONTHS.join('|')})`,
	'(?<year>\\d\\d(?:\\d\\d)?)',
];
const SEPARATOR = '(?: | ?- ?)';
const FORMS = [
	`${DAY}${SEPARATOR}${MONTH}${SEPARATOR}${YEAR} ${TIME}`,
	`${MONTH}${SEPARATOR}${DAY} ${TIME} ${YEAR}`,
].map((form) => new RegExp(`^ ?${DAY_NAME}${form} ?$`, 'i'));

export function parseIetfDate(text: string): DateTime {
	const spaced = text.replace(/[ \t\n\r]+/g, ' ');
	const parts = (FORMS[0].exec(spaced) ?? FORMS[1].exec(spaced))?.groups;
	if (parts !== undefined) {
		const {
			year,
			month,
			day,
			hour,
			minute,
			second = 0,
			fraction = '',
			zone = 'UT',
			sign,
			hours,
			minutes = 0,
		} = parts;
		const offset = (Number(hours) * 60 + Number(minutes)) * (sign === '-' ? -1 : 1);
		const timezone = sign ? offset : (ZONES.get(zone.toUpperCase()) as number) * 60;
		const value = {
			year: Number(year) + (year.length === 2 ? 1900 : 0),
			month: SHORT_MONTHS.indexOf(month.toUpperCase()) + 1,
			day: Number(day),
			hour: Number(hour),
			minute: Number(minute),
			second: Number(second),
			fraction: fraction.replace(/0+$/, ''),
			timezone,
		};
		if (isValidDateTime(value) && Number(minutes) < 60) return inTimezone(value, timezone);
	}
	throw new XPathError(
		'FORG0010',
		`${quote(text)} is no date such as "Wed, 06 Jun 1994 07:29:35 GMT".`,
	);
}
