// The functions on strings that need no collation (Functions and Operators, 5.2 and 5.4).

import { quote, XPathError } from '../../src/errors.js';
import { collapseWhitespace, escapeHtmlUri, isXmlCharacter } from '../../src/model/characters.js';
import { atomize, describeItem } from '../../src/model/conversion.js';
import {
	type Item,
	integer,
	isAtomic,
	NodeItem,
	toValue,
	type Value,
} from '../../src/model/items.js';
import { type Declaration, define } from '../declarations/define.js';
import { castToString } from '../values/cast.js';
import { characterCount, sliceCharacters } from './characters.js';

export function joinAtomized(items: readonly Item[], separator: string): string {
	return atomize(items, 'The value').map(castToString).join(separator);
}

export function stringOf(value: Item | undefined): string {
	if (value === undefined) return '';
	if (isAtomic(value)) return castToString(value);
	if (value instanceof NodeItem) return value.stringValue;
	throw new XPathError('FOTY0014', `There is no string value of ${describeItem(value)}.`);
}

/** The positions that substring and subsequence keep, from 0 and without the end. */
export function stretchOf(start: number, length: number | undefined): readonly [number, number] {
	const first = Math.round(start);
	const end = length === undefined ? Number.POSITIVE_INFINITY : first + Math.round(length);
	return end > first && end > 1 ? [Math.max(first, 1) - 1, end - 1] : [0, 0];
}

function toCharacter(codePoint: number): string {
	if (codePoint <= 0x10ffff && isXmlCharacter(codePoint)) return String.fromCodePoint(codePoint);
	throw new XPathError('FOCH0001', `${codePoint} is not the code point of an XML character.`);
}

function toCodePoints(text = ''): Value {
	const codePoints: Item[] = [];
	for (let index = 0; index < text.length; index++) {
		const codePoint = text.codePointAt(index) as number;
		if (codePoint > 0xffff) index++;
		codePoints.push(integer(codePoint));
	}
	return toValue(codePoints);
}

function translate(text = '', from: string, to: string): string {
	const [sources, replacements] = [[...from], [...to]];
	let result = '';
	for (const character of text) {
		const index = sources.indexOf(character);
		result += index < 0 ? character : (replacements[index] ?? '');
	}
	return result;
}

const NORMALIZATION_FORMS = ['NFC', 'NFD', 'NFKC', 'NFKD'];

function normalizeUnicode(text = '', name: string): string {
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

function mapping(name: string, map: (text: string) => string): Declaration {
	return define(`${name}($value as xs:string?) as xs:string`, { run: (text = '') => map(text) });
}

export const STRING_FUNCTIONS: readonly Declaration[] = [
	define('string($value as item()? := .) as xs:string', { run: stringOf }),
	define('string-join($values as xs:anyAtomicType*, $separator as xs:string := "") as xs:string', {
		aggregates: true,
		run: (atomics, separator) => atomics.map(castToString).join(separator),
	}),
	define('string-length($value as xs:string? := string(.)) as xs:integer', {
		run: (text = '') => integer(characterCount(text)),
	}),
	define(
		'substring($value as xs:string?, $start as xs:double, $length as xs:double := ()) as xs:string',
		{
			run(text = '', start, length) {
				const stretch = stretchOf(start, length);
				return sliceCharacters(text, stretch[0], stretch[1]);
			},
		},
	),
	define('normalize-space($value as xs:string? := string(.)) as xs:string', {
		run: (text = '') => collapseWhitespace(text),
	}),
	define('normalize-unicode($value as xs:string?, $form as xs:string := "NFC") as xs:string', {
		run: normalizeUnicode,
	}),
	define(
		'translate($value as xs:string?, $replace as xs:string, $with as xs:string) as xs:string',
		{ run: translate },
	),
	define('string-to-codepoints($value as xs:string?) as xs:integer*', { run: toCodePoints }),
	define('codepoints-to-string($values as xs:integer*) as xs:string', {
		run: (codePoints) => codePoints.map(toCharacter).join(''),
	}),
	define('codepoint-equal($value1 as xs:string?, $value2 as xs:string?) as xs:boolean?', {
		run: (left, right) => (left === undefined || right === undefined ? null : left === right),
	}),
	mapping('upper-case', (text) => text.toUpperCase()),
	mapping('lower-case', (text) => text.toLowerCase()),
	mapping('escape-html-uri', escapeHtmlUri),
	mapping('encode-for-uri', (text) => text.replace(/[^\w.~-]+/g, percentEncode)),
	mapping('iri-to-uri', (text) => text.replace(/[^!#-;=?-[\]_a-z~]+/g, percentEncode)),
];
