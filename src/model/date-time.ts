// The values of the date and time types, read from their canonical text.

export interface DateTime {
	readonly year: number;
	readonly month: number;
	readonly day: number;
	readonly hour: number;
	readonly minute: number;
	readonly second: number;
	/** The digits after the point of the seconds, without zeros at the end. */
	readonly fraction: string;
	/** In minutes east of Greenwich. */
	readonly timezone: number | undefined;
}

export const SECONDS_A_DAY = 86_400;
export const DAYS_IN_400_YEARS = 146_097;

const PARTS = /^(?:(-?\d{4,})|-)?(?:-(\d\d)?(?:-(\d\d))?)?(?:T?(\d\d):(\d\d):(\d\d)(?:\.(\d+))?)?$/;
const TIMEZONE = /(?:Z|([+-])(\d\d):(\d\d))$/;

/** What a type lacks is taken from the reference date (Functions and Operators, 9.4). */
export function parseDateTime(text: string): DateTime {
	const zone = TIMEZONE.exec(text);
	const [, year, month, day, hour, minute, second, fraction = ''] =
		PARTS.exec(text.slice(0, zone?.index)) ?? [];
	const offset = Number(zone?.[2] ?? 0) * 60 + Number(zone?.[3] ?? 0);
	return {
		year: Number(year ?? 1972),
		month: Number(month ?? (year === undefined ? 12 : 1)),
		day: Number(day ?? (year === undefined && month === undefined ? 31 : 1)),
		hour: Number(hour ?? 0),
		minute: Number(minute ?? 0),
		second: Number(second ?? 0),
		fraction: fraction.replace(/0+$/, ''),
		timezone: zone === null ? undefined : zone[1] === '-' ? -offset : offset,
	};
}

/** The days from 1970 in the proleptic Gregorian calendar, which has a year 0. */
export function dayNumber(year: number, month: number, day: number): number {
	// The calendar repeats every 400 years, so Date need know only one such cycle.
	const cycles = Math.floor(year / 400) - 5;
	const milliseconds = Date.UTC(year - cycles * 400, month - 1, day);
	return milliseconds / (SECONDS_A_DAY * 1000) + cycles * DAYS_IN_400_YEARS;
}

/** In whole seconds from 1970. The implicit timezone is always UTC, as it is in fontoxpath. */
export function instantOf(value: DateTime): number {
	const { year, month, day, hour, minute, second, timezone = 0 } = value;
	const minutes = hour * 60 + minute - timezone;
	return dayNumber(year, month, day) * SECONDS_A_DAY + minutes * 60 + second;
}

export function isDateOrTime(type: string): boolean {
	return /^(?:date|time|g[YMD])/.test(type);
}
