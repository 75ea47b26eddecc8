// What Intl knows: the names in other languages than English, and the timezones of places.

import { type DateTime, instantOf } from '../../../src/model/date-time.js';
import { isKnownLanguage } from '../order/collations.js';
import { dayOfWeek, MONTHS, WEEKDAYS } from './weeks.js';

function partOf(
	date: number,
	language: string,
	options: Intl.DateTimeFormatOptions,
	type: string,
): string {
	const parts = new Intl.DateTimeFormat(language, {
		timeZone: 'UTC',
		calendar: 'gregory',
		...options,
	}).formatToParts(date);
	return parts.find((part) => part.type === type)?.value ?? '';
}

function isEnglish(language: string): boolean {
	return /^en(?:-|$)/i.test(language);
}

export function isSupported(language: string): boolean {
	return isEnglish(language) || isKnownLanguage(language);
}

const names = new Map<string, string>();

/** For the components M and F. */
export function nameOf(component: string, value: DateTime, language: string): string {
	const index = component === 'M' ? value.month : dayOfWeek(value);
	if (isEnglish(language)) return (component === 'M' ? MONTHS : WEEKDAYS)[index - 1];
	const key = `${Intl.DateTimeFormat.supportedLocalesOf(language)[0]?.split('-u-')[0]} ${component}${index}`;
	// The first of January 2001 was a Monday.
	const name =
		names.get(key) ??
		(component === 'M'
			? partOf(Date.UTC(2001, index - 1), language, { month: 'long' }, 'month')
			: partOf(Date.UTC(2001, 0, index), language, { weekday: 'long' }, 'weekday'));
	if (names.size > 1000) names.clear();
	names.set(key, name);
	return name;
}

export interface Zone {
	readonly timezone: number;
	readonly abbreviation: string;
}

/** Undefined unless `place` is the name of an IANA timezone. */
export function zoneAt(place: string, value: DateTime): Zone | undefined {
	try {
		const describe = (timeZoneName: 'short' | 'longOffset'): string =>
			partOf(instantOf(value) * 1000, 'en-US', { timeZone: place, timeZoneName }, 'timeZoneName');
		const [, sign, hours = 0, minutes = 0] = /([+-])(\d+):(\d+)/.exec(describe('longOffset')) ?? [];
		const timezone = (Number(hours) * 60 + Number(minutes)) * (sign === '-' ? -1 : 1);
		return { timezone, abbreviation: describe('short') };
	} catch {
		return undefined;
	}
}
