import { mapOf } from '../functions/standard/containers/map-builder.js';
import { OF_DATE, OF_TIME, TIMEZONE } from '../functions/standard/dates/components.js';
import {
	atInstant,
	dateOrTime,
	dateTimeOf,
	MAX_TIMEZONE,
	twoDigits,
} from '../functions/values/calendar.js';
import { cast } from '../functions/values/cast.js';
import { decimalText, wholeDecimal } from '../functions/values/decimal.js';
import { dayTimeDuration, durationOf } from '../functions/values/durations.js';
import { decimalOf } from '../functions/values/numbers.js';
import { define, type LibraryFunction } from '../query/library/define.js';
import { quote, XPathError } from '../src/errors.js';
import { instantOf } from '../src/model/date-time.js';
import {
	type Atomic,
	type Item,
	type MapItem,
	numberValue,
	stringValue,
	typeOf,
} from '../src/model/items.js';
import { field } from './records.js';

/** Each type with the components that it has. */
const TYPES: Readonly<Record<string, string>> = {
	dateTime: 'year month day hours minutes seconds',
	date: 'year month day',
	time: 'hours minutes seconds',
	gYear: 'year',
	gYearMonth: 'year month',
	gMonth: 'month',
	gMonthDay: 'month day',
	gDay: 'day',
};
const ANY =
	'(xs:dateTime | xs:date | xs:time | xs:gYear | xs:gYearMonth | xs:gMonth | xs:gMonthDay | xs:gDay)';
const COMPONENTS = [...OF_DATE, ...OF_TIME, TIMEZONE];

function componentOf(item: Item, [name, , read]: (typeof COMPONENTS)[number]): Atomic | null {
	const atomic = item as Atomic;
	return name === 'timezone' || TYPES[typeOf(atomic)].includes(name)
		? read(dateTimeOf(atomic))
		: null;
}

function timezoneText(offset: Atomic | undefined): string {
	if (offset === undefined) return '';
	const minutes = Number(decimalText(durationOf(offset).seconds)) / 60;
	if (!Number.isInteger(minutes) || Math.abs(minutes) > MAX_TIMEZONE)
		throw new XPathError('FODT0003', `${stringValue(offset)} is no timezone.`);
	return `${minutes < 0 ? '-' : '+'}${twoDigits(Math.floor(Math.abs(minutes) / 60))}:${twoDigits(Math.abs(minutes) % 60)}`;
}

function build(record: MapItem): Atomic {
	const given = TYPES.dateTime
		.split(' ')
		.filter((name) => field(record, name) !== undefined)
		.join(' ');
	const type = Object.keys(TYPES).find((one) => TYPES[one] === given);
	if (type === undefined)
		throw new XPathError(
			'FODT0005',
			`No type of dates or times has just these components: ${given || 'none'}.`,
		);
	const [year, month, day, hours, minutes, seconds] = TYPES.dateTime
		.split(' ')
		.map((name) =>
			stringValue(field<Atomic>(record, name) ?? '').replace(/\d+/, (digits) =>
				digits.padStart(name === 'year' ? 4 : 2, '0'),
			),
		);
	const date = year
		? [year, month, day].filter(Boolean).join('-')
		: (month || day) && `--${month}${day && `-${day}`}`;
	const time = hours && `${date && 'T'}${hours}:${minutes}:${seconds}`;
	const timezone = timezoneText(field(record, 'timezone'));
	return cast(date + time + timezone, type === 'dateTime' && timezone ? 'dateTimeStamp' : type);
}

function civilTimezone(value: Atomic, timeZone = 'UTC'): Atomic {
	let format: Intl.DateTimeFormat;
	try {
		format = new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
	} catch (cause) {
		throw new XPathError(
			'FODT0004',
			`There is no place ${quote(timeZone)}; give one such as Europe/Paris.`,
			{ cause },
		);
	}
	const [, sign, hours = 0, minutes = 0] =
		/GMT([+\-−])(\d+):(\d+)/.exec(format.format(instantOf(dateTimeOf(value)) * 1000)) ?? [];
	return dayTimeDuration(
		wholeDecimal((sign === '+' ? 60 : -60) * (Number(hours) * 60 + Number(minutes))),
	);
}

export const DATE_FUNCTIONS: readonly LibraryFunction[] = [
	...COMPONENTS.map((component) =>
		define(`${component[0]}-from-dateTime($value as ${ANY}?) as xs:${component[1]}?`, {
			run: (value) => value && componentOf(value, component),
		}),
	),
	define(`parts-of-dateTime($value as ${ANY}?) as fn:dateTime-record?`, {
		run: (value) => value && mapOf(COMPONENTS.map((one) => [one[0], componentOf(value, one)])),
	}),
	define(`build-dateTime($value as fn:dateTime-record?) as ${ANY}?`, {
		run: (record) => record && build(record),
	}),
	define('seconds($value as xs:decimal?) as xs:dayTimeDuration?', {
		run: (value) => value && dayTimeDuration(decimalOf(value)),
	}),
	define('unix-dateTime($value as xs:nonNegativeInteger? := ()) as xs:dateTimeStamp', {
		run(value = 0) {
			const time = numberValue(value);
			return dateOrTime(
				atInstant(
					Math.floor(time / 1000),
					String(1000 + (time % 1000))
						.slice(1)
						.replace(/0+$/, ''),
					0,
				),
				'dateTime',
				'dateTimeStamp',
			);
		},
	}),
	define(
		'civil-timezone($value as xs:dateTime, $place as xs:string? := ()) as xs:dayTimeDuration',
		{ run: (value, place) => civilTimezone(value, place) },
	),
];
