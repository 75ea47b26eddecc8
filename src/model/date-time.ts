// The values of the date, time and duration types, read from their canonical text.

export interface DateTime {
	readonly year: number;
	readonly month: number;
	readonly day: number;
	readonly hour: number;
	readonly minute: number;
	readonly second: number;
	/** The digits after the point of the seconds. */
	readonly fraction: string;
	/** In minutes east of Greenwich. */
	readonly timezone: number | undefined;
}

export const MILLISECONDS_A_DAY = 86_400_000;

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
		// The engine adds the fraction to the seconds in a double, which leaves noise at the end.
		fraction: fraction && Number(`.${fraction}`).toFixed(12).slice(2).replace(/0+$/, ''),
		timezone: zone === null ? undefined : zone[1] === '-' ? -offset : offset,
	};
}

/** The milliseconds from 1970 to the start of a day. Date.UTC would read the year 50 as 1950. */
export function startOfDay(year: number, month: number, day: number): number {
	return new Date(0).setUTCFullYear(year, month - 1, day);
}

/** In seconds from 1970. fontoxpath's implicit timezone is always UTC. */
export function instantOf(value: DateTime): number {
	const { year, month, day, hour, minute, second, fraction, timezone = 0 } = value;
	const minutes = hour * 60 + minute - timezone;
	return startOfDay(year, month, day) / 1000 + minutes * 60 + second + Number(`0.${fraction}`);
}

export function parseDuration(text: string): { months: number; seconds: number } {
	const sign = text.startsWith('-') ? -1 : 1;
	const [date, time = ''] = text.split('T');
	const amount = (part: string, unit: string): number =>
		sign * Number(new RegExp(`([\\d.e-]+)${unit}`).exec(part.replace('-P', ''))?.[1] ?? 0);
	const minutes = (amount(date, 'D') * 24 + amount(time, 'H')) * 60 + amount(time, 'M');
	return {
		months: amount(date, 'Y') * 12 + amount(date, 'M'),
		seconds: minutes * 60 + amount(time, 'S'),
	};
}

export function isDateOrTime(type: string): boolean {
	return /^(?:date|time|g[YMD])/.test(type);
}
