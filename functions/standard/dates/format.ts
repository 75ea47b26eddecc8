// Functions and Operators, 9.8.

import { quote, XPathError } from '../../../src/errors.js';
import type { DateTime } from '../../../src/model/date-time.js';
import { parseEQName, withoutDefaultNamespace } from '../../../src/model/names.js';
import type { CallContext } from '../../context/call-context.js';
import { type Declaration, define } from '../../declarations/define.js';
import { dateTimeOf, inTimezone } from '../../values/calendar.js';
import { formatFraction, formatInteger, formatTimezone } from './format-numbers.js';
import { isSupported, nameOf, type Zone, zoneAt } from './locale.js';
import { type Marker, parsePicture } from './picture.js';
import { dayOfWeek, dayOfYear, thursdayOfWeek } from './weeks.js';

export type DateType = 'date' | 'time' | 'dateTime';

export const DEFAULT_LANGUAGE = 'en';

const CALENDARS =
	/^(?:AD|AH|AME|AM|AP|AS|BE|CB|CE|CL|CS|EE|FE|ISO|JE|KE|KY|ME|MS|NS|OS|RS|SE|SH|SS|TE|VE|VS)$/;
const MISSING_COMPONENTS = { date: 'HhPmsf', time: 'YMDdFWwE', dateTime: '' };

const NUMBERS: Readonly<Record<string, (value: DateTime) => number>> = {
	Y: ({ year }) => Math.abs(year),
	M: ({ month }) => month,
	D: ({ day }) => day,
	d: dayOfYear,
	F: dayOfWeek,
	W: (value) => Math.ceil(dayOfYear(thursdayOfWeek(value)) / 7),
	w: (value) => Math.ceil(thursdayOfWeek(value).day / 7),
	H: ({ hour }) => hour,
	h: ({ hour }) => hour % 12 || 12,
	m: ({ minute }) => minute,
	s: ({ second }) => second,
};

interface Setting {
	readonly language: string;
	readonly calendar: string;
	readonly zone: Zone | undefined;
}

function formatName(name: string, { token, minWidth = 0, maxWidth }: Marker): string {
	// Three letters are the usual short form.
	const isTooLong = name.length > (maxWidth ?? name.length);
	const short = isTooLong ? name.slice(0, Math.min(maxWidth ?? 0, Math.max(minWidth, 3))) : name;
	if (token === 'N') return short.toUpperCase().padEnd(minWidth);
	const cased = token === 'Nn' ? short[0].toUpperCase() + short.slice(1) : short.toLowerCase();
	return cased.padEnd(minWidth);
}

function formatComponent(
	value: DateTime,
	marker: Marker,
	{ language, calendar, zone }: Setting,
): string {
	const { component, token } = marker;
	const isName = /^(?:N|n|Nn)$/.test(token);
	const asName = (name: string, byDefault = 'n'): string =>
		formatName(name, isName ? marker : { ...marker, token: byDefault });
	switch (component) {
		case 'f':
			return formatFraction(value.fraction, marker);
		case 'Z':
		case 'z':
			return isName && zone ? zone.abbreviation : formatTimezone(value.timezone, marker);
		case 'P':
			return asName(value.hour < 12 ? 'am' : 'pm');
		case 'C':
			return asName(calendar, 'N');
		case 'E':
			if (calendar === 'ISO') return value.year < 0 ? '-' : '';
			return asName(value.year > 0 ? 'AD' : 'BC', 'N');
		default: {
			const isNamed = component === 'F' ? isName || token === '' : component === 'M' && isName;
			return isNamed
				? asName(nameOf(component, value, language))
				: formatInteger(NUMBERS[component](value), marker);
		}
	}
}

/** Undefined for a calendar that may exist, but is not supported. */
function supportedCalendar(
	text: string | undefined,
	{ environment }: CallContext,
): string | undefined {
	const name = parseEQName(
		text ?? 'AD',
		withoutDefaultNamespace(environment.staticContext.resolvePrefix),
	);
	if (name === undefined || (name.namespaceURI === '' && !CALENDARS.test(name.localName))) {
		throw new XPathError('FOFD1340', `${quote(text ?? '')} is not the name of a calendar.`);
	}
	return name.namespaceURI === '' && /^(?:AD|CE|ISO)$/.test(name.localName)
		? name.localName
		: undefined;
}

const PARAMETERS =
	'$language as xs:string? := (), $calendar as xs:string? := (), $place as xs:string? := ()';

export function formatter(type: DateType): Declaration {
	return define(
		`format-${type}($value as xs:${type}?, $picture as xs:string, ${PARAMETERS}) as xs:string?`,
		{
			arities: [2, 5],
			run(atomic, text, language, calendarName, place, context) {
				if (atomic === undefined) return null;
				const given = dateTimeOf(atomic);
				const zone =
					place?.includes('/') && given.timezone !== undefined ? zoneAt(place, given) : undefined;
				const value = zone ? inTimezone(given, zone.timezone) : given;
				const calendar = supportedCalendar(calendarName, context);
				const isKnown = !language || isSupported(language);
				const setting = {
					language: (isKnown && language) || DEFAULT_LANGUAGE,
					calendar: calendar ?? 'AD',
					zone,
				};
				const parts = parsePicture(text).map((part) => {
					if (typeof part === 'string') return part;
					if (!MISSING_COMPONENTS[type].includes(part.component))
						return formatComponent(value, part, setting);
					throw new XPathError('FOFD1350', `An xs:${type} has no component [${part.component}].`);
				});
				// The result must say what it has fallen back on (9.8.4.8).
				return (
					(isKnown ? '' : '[Language: en]') + (calendar ? '' : '[Calendar: AD]') + parts.join('')
				);
			},
		},
	);
}
