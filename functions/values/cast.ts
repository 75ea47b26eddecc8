// The casting table (Functions and Operators, 19).

import { quote, XPathError } from '../../src/errors.js';
import { fromBase64, fromHex, toBase64, toHex } from '../../src/model/binary.js';
import { collapseWhitespace, tokenize } from '../../src/model/characters.js';
import { describeItem } from '../../src/model/conversion.js';
import { isDateOrTime } from '../../src/model/date-time.js';
import {
	type Atomic,
	IntegerAtomic,
	integer,
	isNumeric,
	numberValue,
	stringValue,
	TypedAtomic,
	typeOf,
} from '../../src/model/items.js';
import type { PrefixResolver } from '../../src/model/names.js';
import { dateOrTime, dateTimeOf } from './calendar.js';
import { doubleToDecimal, roundDecimal } from './decimal.js';
import { duration, durationOf } from './durations.js';
import { ownType, primitiveOf } from './hierarchy.js';
import { fromText, readDouble, restrict } from './lexical.js';
import { parseQName, qname } from './names.js';
import { checkedInteger, decimal, decimalOf, float } from './numbers.js';

/** Doubles keep the engine's spelling, since queries rely on 1000000 not becoming 1.0E6. */
export function castToString(atomic: Atomic): string {
	if (typeof atomic !== 'number' || atomic === 0 || !Number.isFinite(atomic))
		return stringValue(atomic);
	return String(atomic).replace(/e\+?/, 'E');
}

/** Of a number: false for zero and NaN. */
export function isNonZero(number: Atomic): boolean {
	if (number instanceof IntegerAtomic) return number.value !== 0;
	return typeOf(number) === 'decimal' ? stringValue(number) !== '0' : Boolean(numberValue(number));
}

function toExact(number: Atomic, primitive: string): Atomic {
	let value: ReturnType<typeof decimalOf>;
	if (typeOf(number) === 'integer' || typeOf(number) === 'decimal') value = decimalOf(number);
	else {
		const double = numberValue(number);
		if (!Number.isFinite(double)) {
			throw new XPathError('FOCA0002', `${stringValue(number)} cannot be an xs:${primitive}.`);
		}
		const whole = Math.trunc(double) + 0;
		if (primitive === 'integer' && Number.isSafeInteger(whole)) return integer(whole);
		value = doubleToDecimal(double);
	}
	if (primitive === 'decimal') return decimal(value);
	return checkedInteger(roundDecimal(value, 0, 'toward zero').units);
}

function convertNumber(number: Atomic, primitive: string): Atomic | undefined {
	if (primitive === 'double') return numberValue(number);
	if (primitive === 'float') return float(numberValue(number));
	if (primitive === 'boolean') return isNonZero(number);
	return primitive === 'integer' || primitive === 'decimal'
		? toExact(number, primitive)
		: undefined;
}

/** Undefined where the table allows no cast. */
function convert(atomic: Atomic, primitive: string, type: string): Atomic | undefined {
	const from = typeOf(atomic);
	if (from === 'duration' && primitive === from) return duration(durationOf(atomic), type);
	if (from === primitive && from !== 'dateTime') return atomic;
	if (typeof atomic === 'boolean') return convertNumber(integer(Number(atomic)), primitive);
	if (isNumeric(atomic)) return convertNumber(atomic, primitive);
	const hasParts = from === 'dateTime' || (from === 'date' && primitive !== 'time');
	if (hasParts && isDateOrTime(primitive)) return dateOrTime(dateTimeOf(atomic), primitive);
	if (from === 'hexBinary' && primitive === 'base64Binary') {
		return new TypedAtomic(primitive, toBase64(fromHex(stringValue(atomic))));
	}
	if (from === 'base64Binary' && primitive === 'hexBinary') {
		return new TypedAtomic(primitive, toHex(fromBase64(stringValue(atomic))));
	}
	return undefined;
}

const NO_PREFIXES: PrefixResolver = () => undefined;

/** Undefined for a value that does not fit the type; any other obstacle is an error. */
function tryCast(atomic: Atomic, type: string, resolvePrefix: PrefixResolver): Atomic | undefined {
	if (ownType(atomic) === type) return atomic;
	const from = typeOf(atomic);
	const primitive = primitiveOf(type);
	const isText = from === 'string' || from === 'untypedAtomic';
	if (isText && type === 'QName') {
		const text = collapseWhitespace(stringValue(atomic));
		return qname(parseQName(text, resolvePrefix, ['FORG0001', 'FONS0004']));
	}
	if (isText || primitive === 'string' || type === 'untypedAtomic' || type === 'error') {
		return fromText(castToString(atomic), type);
	}
	if (type === 'numeric')
		return isNumeric(atomic) ? atomic : tryCast(atomic, 'double', NO_PREFIXES);
	const converted = convert(atomic, primitive, type);
	if (converted !== undefined) return restrict(converted, type);
	throw new XPathError('XPTY0004', `There is no cast from ${describeItem(atomic)} to xs:${type}.`);
}

export class CastError extends XPathError {
	constructor(
		readonly operand: Atomic,
		type: string,
	) {
		super('FORG0001', `${quote(stringValue(operand))} is not a valid xs:${type}.`);
	}
}

/** `type` is the local name of an atomic type, or `numeric`. */
export function cast(atomic: Atomic, type: string, resolvePrefix = NO_PREFIXES): Atomic {
	const result = tryCast(atomic, type, resolvePrefix);
	if (result === undefined) throw new CastError(atomic, type);
	return result;
}

/** The types that only a cast can name, each with that of its items. */
export const LIST_TYPES: ReadonlyMap<string, string> = new Map([
	['NMTOKENS', 'NMTOKEN'],
	['IDREFS', 'IDREF'],
	['ENTITIES', 'ENTITY'],
]);

export function castToList(atomic: Atomic, type: string): Atomic[] {
	if (typeOf(atomic) !== 'string' && typeOf(atomic) !== 'untypedAtomic') {
		throw new XPathError(
			'XPTY0004',
			`There is no cast from ${describeItem(atomic)} to xs:${type}.`,
		);
	}
	const tokens = tokenize(stringValue(atomic));
	if (tokens.length === 0) throw new CastError(atomic, type);
	return tokens.map((token) => cast(token, LIST_TYPES.get(type) as string));
}

export function isCastable(atomic: Atomic, type: string, resolvePrefix = NO_PREFIXES): boolean {
	try {
		if (LIST_TYPES.has(type)) return castToList(atomic, type).length > 0;
		return tryCast(atomic, type, resolvePrefix) !== undefined;
	} catch (error) {
		if (error instanceof XPathError) return false;
		throw error;
	}
}

export function isUntyped(atomic: Atomic): boolean {
	return atomic instanceof TypedAtomic && atomic.type === 'untypedAtomic';
}

/** What arithmetic and the aggregates make of an untyped value. */
export function untypedAsDouble(atomic: Atomic): Atomic {
	if (!isUntyped(atomic)) return atomic;
	const value = readDouble((atomic as TypedAtomic).text);
	if (value === undefined) throw new CastError(atomic, 'double');
	return value;
}
