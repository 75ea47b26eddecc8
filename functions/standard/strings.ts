// The functions on strings that need no collation (Functions and Operators, 5.2 and 5.4).

import { quote, XPathError } from '../../src/errors.js';
import { collapseWhitespace, escapeHtmlUri, isXmlCharacter } from '../../src/model/characters.js';
import { atomize, describeItem, wrongType } from '../../src/model/conversion.js';
import {
	type Atomic,
	type Item,
	integer,
	isAtomic,
	isSequence,
	NodeItem,
	numberValue,
	stringValue,
	toValue,
	type Value,
} from '../../src/model/items.js';
import type { XPathFunction } from '../context/call-context.js';
import { castToString } from '../values/cast.js';
import { characterCount, sliceCharacters } from './characters.js';
import { pure } from './define.js';
import { ATOMICS, DOUBLE, ITEMS, MAYBE_STRING, many, STRING, TEXT } from './parameters.js';

export function joinAtomized(items: readonly Item[], separator: string): string {
	return atomize(items, 'The value').map(castToString).join(separator);
}

function stringOf(value: Value): string {
	if (value === null) return '';
	if (isAtomic(value)) return castToString(value);
	if (value instanceof NodeItem) return value.stringValue;
	if (isSequence(value)) throw wrongType('The argument of string', 'at most one item', value);
	throw new XPathError('FOTY0014', `There is no string value of ${describeItem(value)}.`);
}

/** The positions that substring and subsequence keep, from 0 and without the end. */
export function stretchOf(start: number, length: number | undefined): readonly [number, number] {
	const first = Math.round(start);
	const end = length === undefined ? Number.POSITIVE_INFINITY : first + Math.round(length);
	return end > first && end > 1 ? [Math.max(first, 1) - 1, end - 1] : [0, 0];
}

function toCharacter(atomic: Atomic): string {
	const codePoint = numberValue(atomic);
	if (codePoint <= 0x10ffff && isXmlCharacter(codePoint)) return String.fromCodePoint(codePoint);
	throw new XPathError(
		'FOCH0001',
		`${stringValue(atomic)} is not the code point of an XML character.`,
	);
}

function toCodePoints(text: string): Value {
	const codePoints: Item[] = [];
	for (let index = 0; index < text.length; index++) {
		const codePoint = text.codePointAt(index) as number;
		if (codePoint > 0xffff) index++;
		codePoints.push(integer(codePoint));
	}
	return toValue(codePoints);
}

function translate(text: string, from: string, to: string): string {
	const [sources, replacements] = [[...from], [...to]];
	let result = '';
	for (const character of text) {
		const index = sources.indexOf(character);
		result += index < 0 ? character : (replacements[index] ?? '');
	}
	return result;
}

const NORMALIZATION_FORMS = ['NFC', 'NFD', 'NFKC', 'NFKD'];

function normalizeUnicode(text: string, name = 'NFC'): string {
	const form = name.trim().toUpperCase();
	if (form === '') return text;
	if (NORMALIZATION_FORMS.includes(form)) return text.normalize(form);
	const known = NORMALIZATION_FORMS.join(', ');
	throw new XPathError('FOCH0003', `The forms are ${known}, and not ${quote(form)}.`);
}

const encoder = new TextEncoder();

function percentEncode(text: string): string {
	const digits = (byte: number): string => byte.toString(16).toUpperCase().padStart(2, '0');
	return Array.from(encoder.encode(text), (byte) => `%${digits(byte)}`).join('');
}

export const STRING_FUNCTIONS: readonly XPathFunction[] = [
	pure('string(value?) as string', [ITEMS], stringOf),
	pure('string-join(values, separator?) as string', [ATOMICS, STRING], (atomics, separator = '') =>
		atomics.map(castToString).join(separator),
	),
	pure(
		'string-length(value?) as integer',
		[TEXT],
		(text) => integer(characterCount(text)),
		stringOf,
	),
	pure(
		'substring(value, start, length?) as string',
		[TEXT, DOUBLE, DOUBLE],
		(text, start, length) => {
			const stretch = stretchOf(start, length);
			return sliceCharacters(text, stretch[0], stretch[1]);
		},
	),
	pure('normalize-space(value?) as string', [TEXT], collapseWhitespace, stringOf),
	pure('normalize-unicode(value, form?) as string', [TEXT, STRING], normalizeUnicode),
	pure('upper-case(value) as string', [TEXT], (text) => text.toUpperCase()),
	pure('lower-case(value) as string', [TEXT], (text) => text.toLowerCase()),
	pure('translate(value, replace, with) as string', [TEXT, STRING, STRING], translate),
	pure('string-to-codepoints(value) as integer*', [TEXT], toCodePoints),
	pure('codepoints-to-string(values) as string', [many('integer')], (codePoints) =>
		codePoints.map(toCharacter).join(''),
	),
	pure(
		'codepoint-equal(value1, value2) as boolean?',
		[MAYBE_STRING, MAYBE_STRING],
		(left, right) => (left === undefined || right === undefined ? null : left === right),
	),
	pure('escape-html-uri(value) as string', [TEXT], escapeHtmlUri),
	pure('encode-for-uri(value) as string', [TEXT], (text) =>
		text.replace(/[^\w.~-]+/g, percentEncode),
	),
	pure('iri-to-uri(value) as string', [TEXT], (text) =>
		text.replace(/[^!#-;=?-[\]_a-z~]+/g, percentEncode),
	),
];
