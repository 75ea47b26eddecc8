// Casting from text (Functions and Operators, 19.2), and the limits of the derived types.

import { isDigit } from '../../src/json/scanner.js';
import { fromBase64, isBinary, toBase64 } from '../../src/model/binary.js';
import { collapseWhitespace } from '../../src/model/characters.js';
import { parseBoolean } from '../../src/model/conversion.js';
import {
	type Atomic,
	anyInteger,
	IntegerAtomic,
	TypedAtomic,
	untyped,
} from '../../src/model/items.js';
import { NAME_CHARACTERS, NAME_START, NCNAME_PATTERN } from '../../src/model/names.js';
import {
	EXACT_DIGITS,
	isDecimalLiteral,
	isDoubleLiteral,
	parseDouble,
} from '../../src/model/numbers.js';
import { dateOrTime, dateTimeOf, readDateOrTime } from './calendar.js';
import { MAX_DIGITS, parseDecimal, withinLimit } from './decimal.js';
import { readDuration } from './durations.js';
import { primitiveOf } from './hierarchy.js';
import { decimal, float } from './numbers.js';

type Range = readonly [least: number | bigint, greatest: number | bigint];

const signed = (bits: bigint): Range => [-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n];
const unsigned = (bits: bigint): Range => [0, 2n ** bits - 1n];
const ENDLESS = Number.POSITIVE_INFINITY;

const RANGES: Readonly<Record<string, Range>> = {
	integer: [-ENDLESS, ENDLESS],
	nonPositiveInteger: [-ENDLESS, 0],
	negativeInteger: [-ENDLESS, -1],
	nonNegativeInteger: [0, ENDLESS],
	positiveInteger: [1, ENDLESS],
	long: signed(64n),
	int: signed(32n),
	short: signed(16n),
	byte: signed(8n),
	unsignedLong: unsigned(64n),
	unsignedInt: unsigned(32n),
	unsignedShort: unsigned(16n),
	unsignedByte: unsigned(8n),
};

const NCNAME = new RegExp(`^${NCNAME_PATTERN}$`, 'u');

const PATTERNS: Readonly<Record<string, RegExp>> = {
	language: /^[A-Za-z]{1,8}(?:-[A-Za-z\d]{1,8})*$/,
	NMTOKEN: new RegExp(`^[${NAME_CHARACTERS}:]+$`, 'u'),
	Name: new RegExp(`^[:${NAME_START}][${NAME_CHARACTERS}:]*$`, 'u'),
	NCName: NCNAME,
	ID: NCNAME,
	IDREF: NCNAME,
	ENTITY: NCNAME,
};

/** Gives a value of a primitive type the type derived from it; undefined if it does not fit. */
export function restrict(atomic: Atomic | undefined, type: string): Atomic | undefined {
	if (atomic instanceof IntegerAtomic) {
		const { value } = atomic;
		const [least, greatest] = RANGES[type];
		return value >= least && value <= greatest ? new IntegerAtomic(value, type) : undefined;
	}
	if (atomic === undefined || type !== 'dateTimeStamp') return atomic;
	const value = dateTimeOf(atomic);
	return value.timezone === undefined ? undefined : dateOrTime(value, 'dateTime', type);
}

function readString(text: string, type: string): Atomic | undefined {
	const value =
		type === 'normalizedString' ? text.replace(/[\t\n\r]/g, ' ') : collapseWhitespace(text);
	if (PATTERNS[type]?.test(value) === false) return undefined;
	return new TypedAtomic('string', value, undefined, undefined, type);
}

function readInteger(text: string): IntegerAtomic | undefined {
	if (!/^[+-]?\d+$/.test(text)) return undefined;
	return anyInteger(text.length > MAX_DIGITS ? withinLimit(BigInt(text)) : text);
}

export function readDouble(text: string): number | undefined {
	// Most are short runs of digits.
	let whole = 0;
	let length = 0;
	for (; length < Math.min(text.length, EXACT_DIGITS) && isDigit(text.charCodeAt(length)); length++)
		whole = whole * 10 + text.charCodeAt(length) - 0x30;
	if (length === text.length && length > 0) return whole;
	if (isDoubleLiteral(text)) return parseDouble(text);
	const token = collapseWhitespace(text);
	return isDoubleLiteral(token) ? parseDouble(token) : undefined;
}

function readPrimitive(text: string, primitive: string, type: string): Atomic | undefined {
	switch (primitive) {
		case 'integer':
			return readInteger(text);
		case 'decimal':
			return isDecimalLiteral(text) ? decimal(parseDecimal(text)) : undefined;
		case 'float':
			return isDoubleLiteral(text) ? float(parseDouble(text)) : undefined;
		case 'boolean':
			return parseBoolean(text);
		case 'duration':
			return readDuration(text, type);
		case 'anyURI':
			return new TypedAtomic(type, text);
		case 'hexBinary':
			return isBinary(text, 'hex') ? new TypedAtomic(type, text.toUpperCase()) : undefined;
		case 'base64Binary': {
			const packed = text.replaceAll(' ', '');
			if (!isBinary(packed, 'b64')) return undefined;
			return new TypedAtomic(type, toBase64(fromBase64(packed)));
		}
		case 'error':
			return undefined;
		default:
			return readDateOrTime(text, primitive);
	}
}

/** Undefined if the text is not of the type, which may be any but xs:QName. */
export function fromText(text: string, type: string): Atomic | undefined {
	if (type === 'double' || type === 'numeric') return readDouble(text);
	if (type === 'string') return text;
	if (type === 'untypedAtomic') return untyped(text);
	const primitive = primitiveOf(type);
	if (primitive === 'string') return readString(text, type);
	const atomic = readPrimitive(collapseWhitespace(text), primitive, type);
	return primitive === type ? atomic : restrict(atomic, type);
}
