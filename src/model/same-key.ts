// op:same-key (Functions and Operators, 17.1.1), as a key of a JavaScript Map.

import { instantOf, isDateOrTime, parseDateTime } from './date-time.js';
import {
	type Atomic,
	IntegerAtomic,
	isStringLike,
	numberValue,
	stringValue,
	type TypedAtomic,
} from './items.js';
import { uriQualifiedName } from './names.js';
import { EXACT_DIGITS } from './numbers.js';

export type SameKey = string | number | boolean;

/** Starts the key of anything but a string. A string that starts with it gets another. */
const TAG = '\0';

export function taggedKey(type: string, value: string | number): string {
	return `${TAG}${type} ${value}`;
}

/** A decimal is the same key as a double only if that has just its value, which 0.1e0 has not. */
function decimalKey(text: string): SameKey {
	const value = Number(text);
	const point = text.indexOf('.');
	if (point < 0 && text.length <= EXACT_DIGITS) return value;
	const mayBeExact = point < 0 ? Number.isFinite(value) : text.endsWith('5');
	const digits = (): string =>
		point < 0 ? BigInt(value).toString() : value.toFixed(100).replace(/0+$/, '');
	return mayBeExact && digits() === text ? value : taggedKey('decimal', text);
}

function typedKey(atomic: IntegerAtomic | TypedAtomic): SameKey {
	const { type, text, name } = atomic;
	if (type === 'integer' || type === 'decimal') return decimalKey(text);
	if (type === 'float') return numberValue(atomic);
	if (name !== undefined) return taggedKey(type, uriQualifiedName(name));
	// Only a duration of nothing has two canonical forms.
	if (!isDateOrTime(type)) return taggedKey(type, text === 'P0M' ? 'PT0S' : text);
	const value = parseDateTime(text);
	const instant = `${instantOf(value)}.${value.fraction}`;
	return taggedKey(value.timezone === undefined ? `local ${type}` : type, instant);
}

export function sameKey(atomic: Atomic): SameKey {
	if (typeof atomic === 'number' || typeof atomic === 'boolean') return atomic;
	if (atomic instanceof IntegerAtomic && typeof atomic.value === 'number') return atomic.value;
	if (typeof atomic === 'object' && !isStringLike(atomic)) return typedKey(atomic);
	const text = stringValue(atomic);
	return text.startsWith(TAG) ? TAG + text : text;
}
