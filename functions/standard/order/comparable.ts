// The order of atomic items, as `lt` has it, but with exact numbers ordered by their digits.

import { XPathError } from '../../../src/errors.js';
import { fromBase64, toHex } from '../../../src/model/binary.js';
import { instantOf, parseDateTime, parseDuration } from '../../../src/model/date-time.js';
import {
	type Atomic,
	isNumeric,
	isStringLike,
	numberValue,
	stringValue,
	type TypedAtomic,
	typeOf,
} from '../../../src/model/items.js';
import { EXACT_DIGITS, toDigits } from '../../../src/model/numbers.js';
import type { Collation } from './collations.js';

/** An atomic item, made ready to be compared many times. */
export interface Comparable {
	/** Items compare only within a family. */
	readonly family: string;
	/** Undefined for a type that has no order. */
	readonly value: number | string | undefined;
	/** Of a decimal or integer. */
	readonly digits: string | undefined;
}

/** Moves the surrogates above the other code units, so that `<` orders by code point. */
function inCodePointOrder(text: string): string {
	return text.replace(/[\uD800-\uFFFF]/g, (unit) =>
		String.fromCharCode(unit.charCodeAt(0) + (unit < '\uE000' ? 0x2000 : -0x800)),
	);
}

function orderedValue({ type, subtype, text }: TypedAtomic): Comparable['value'] {
	if (type === 'date' || type === 'time' || type === 'dateTime')
		return instantOf(parseDateTime(text));
	if (subtype === 'yearMonthDuration') return parseDuration(text).months;
	if (subtype === 'dayTimeDuration') return parseDuration(text).seconds;
	if (type === 'base64Binary') return toHex(fromBase64(text));
	return type === 'hexBinary' ? text : undefined;
}

export function comparable(atomic: Atomic, { fold }: Collation): Comparable {
	if (isStringLike(atomic)) {
		const text = stringValue(atomic);
		return {
			family: 'string',
			value: fold ? inCodePointOrder(fold(text)) : text,
			digits: undefined,
		};
	}
	if (isNumeric(atomic)) {
		const type = typeOf(atomic);
		const digits = type === 'integer' || type === 'decimal' ? stringValue(atomic) : undefined;
		return { family: 'numeric', value: numberValue(atomic), digits };
	}
	if (typeof atomic !== 'object')
		return { family: 'boolean', value: Number(atomic), digits: undefined };
	const family = atomic.type === 'duration' ? (atomic.subtype ?? atomic.type) : atomic.type;
	return { family, value: orderedValue(atomic), digits: undefined };
}

/** For two decimals that have the same double. */
function compareDigits(left: string, right: string): number {
	if (left === right || Math.max(left.length, right.length) <= EXACT_DIGITS) return 0;
	const [a, b] = [left, right].map(toDigits);
	const sign = (number: typeof a): number => (number.digits === '' ? 0 : number.negative ? -1 : 1);
	return sign(a) - sign(b) || sign(a) * (a.point - b.point || (a.digits < b.digits ? -1 : 1));
}

export function isNotANumber({ value }: Comparable): boolean {
	return Number.isNaN(value);
}

/** NaN comes before all other numbers. */
export function compare(
	left: Comparable,
	right: Comparable,
	collation: Collation,
	errorCode = 'XPTY0004',
): number {
	const { family, value: a } = left;
	const b = right.value;
	if (family !== right.family || a === undefined || b === undefined) {
		throw new XPathError(errorCode, `An xs:${family} and an xs:${right.family} cannot be ordered.`);
	}
	if (family === 'string' && !collation.fold) return collation.compare(a as string, b as string);
	if (a < b) return -1;
	if (a > b) return 1;
	if (a !== b) return Number(isNotANumber(right)) - Number(isNotANumber(left));
	return left.digits && right.digits ? compareDigits(left.digits, right.digits) : 0;
}
