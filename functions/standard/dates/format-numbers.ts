// The numeric components of a date or time (Functions and Operators, 9.8.4.3 to 9.8.4.6).

import {
	type DigitPattern,
	formatDigits,
	isDigitPattern,
	PLAIN_DIGITS,
	parseDigitPattern,
} from '../numbering/digit-pattern.js';
import { formatBySequence } from '../numbering/format-integer.js';
import { ordinalSuffix } from '../numbering/words.js';
import type { Marker } from './picture.js';

/** The military letters, from twelve hours west to twelve hours east. */
const MILITARY_ZONES = 'YXWVUTSRQPONZABCDEFGHIKLM';

function patternOf(token: string, fallback: string): DigitPattern {
	return parseDigitPattern(isDigitPattern(token) ? token : fallback, 'FOFD1340');
}

export function formatInteger(number: number, marker: Marker): string {
	const { component, token, modifier, minWidth = 0, maxWidth } = marker;
	const pattern = patternOf(token, 'ms'.includes(component) ? '01' : '1');
	let value = BigInt(number);
	// Only the year is ever cut short.
	const shown = maxWidth ?? (pattern.length > 1 ? Math.max(pattern.length, minWidth) : undefined);
	if (component === 'Y' && shown !== undefined) value %= 10n ** BigInt(Math.min(shown, 20));

	const inSequence = formatBySequence(value, token, modifier === 'o');
	if (inSequence !== undefined) return inSequence.padEnd(minWidth);
	const isDefaultOverridden = token === '' && marker.minWidth !== undefined;
	const mandatory = isDefaultOverridden ? minWidth : Math.max(pattern.mandatory, minWidth);
	return (
		formatDigits(String(value), { ...pattern, mandatory }) +
		(modifier === 'o' ? ordinalSuffix(value) : '')
	);
}

function reversed(text: string): string {
	return [...text].reverse().join('');
}

/** The digits of a fraction are those of an integer, read from the other end. */
export function formatFraction(
	fraction: string,
	{ token, minWidth = 1, maxWidth }: Marker,
): string {
	const pattern = patternOf(reversed(token), '1');
	const mandatory = Math.max(pattern.mandatory, minWidth);
	const ownLimit = pattern.length > 1 ? pattern.length : (maxWidth ?? fraction.length);
	const limit = Math.max(ownLimit, maxWidth ?? 0, mandatory);
	const digits = fraction.slice(0, limit).replace(/0+$/, '');
	return reversed(formatDigits(reversed(digits), { ...pattern, mandatory, interval: undefined }));
}

export function formatTimezone(
	timezone: number | undefined,
	{ component, token, modifier }: Marker,
): string {
	if (timezone === undefined) return token === 'Z' ? 'J' : '';
	const letter = token === 'Z' ? MILITARY_ZONES[timezone / 60 + 12] : undefined;
	if (letter !== undefined) return letter;
	if (timezone === 0 && modifier === 't') return 'Z';

	const pattern = patternOf(token, '01:01');
	const [hours, minutes] = [Math.floor(Math.abs(timezone) / 60), Math.abs(timezone) % 60];
	let offset = formatDigits(String(hours * 100 + minutes), pattern);
	if (pattern.separators.size === 0 && pattern.length <= 2) {
		offset = formatDigits(String(hours), pattern);
		const twoDigits = { ...PLAIN_DIGITS, zero: pattern.zero, mandatory: 2 };
		if (minutes > 0) offset += `:${formatDigits(String(minutes), twoDigits)}`;
	}
	return `${component === 'z' ? 'GMT' : ''}${timezone < 0 ? '-' : '+'}${offset}`;
}
