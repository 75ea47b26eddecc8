// Functions and Operators, 4.6. Words are English in any language, as the specification allows.

import { quote, XPathError } from '../../../src/errors.js';
import { stringValue } from '../../../src/model/items.js';
import { define } from '../../declarations/define.js';
import { formatDigits, isDigitPattern, PLAIN_DIGITS, parseDigitPattern } from './digit-pattern.js';
import { GREEK, inNamedSequence, NAMED_DIGITS } from './named-sequences.js';
import {
	inLetters,
	inOrdinalWords,
	inRoman,
	inTitleCase,
	inWords,
	ordinalSuffix,
} from './words.js';

const ALPHABETS = ['abcdefghijklmnopqrstuvwxyz', GREEK];
const MAX_ROMAN = 9999n;
/** Circled, parenthesized and dotted numbers run from one to twenty. */
const ENCLOSED = /^[①⑴⒈]$/;

/** Undefined if the token names no sequence that has the number. */
export function formatBySequence(
	number: bigint,
	token: string,
	isOrdinal: boolean,
): string | undefined {
	const lowerCase = token.toLowerCase();
	const cased = (text: string): string => (token === lowerCase ? text : text.toUpperCase());
	if (lowerCase === 'w' || token === 'Ww') {
		const words = isOrdinal ? inOrdinalWords(number) : inWords(number);
		return token === 'Ww' ? inTitleCase(words) : cased(words);
	}
	if (number === 0n) return undefined;
	if (lowerCase === 'i' && number <= MAX_ROMAN) return cased(inRoman(number));
	if (ENCLOSED.test(token) && number <= 20n)
		return String.fromCharCode(token.charCodeAt(0) + Number(number) - 1);
	const alphabet = ALPHABETS.find(([first]) => first === lowerCase);
	return alphabet && cased(inLetters(number, alphabet));
}

function formatInteger(number: bigint, picture: string): string {
	const split = picture.lastIndexOf(';');
	const [written, modifier] =
		split < 0 ? [picture, ''] : [picture.slice(0, split), picture.slice(split + 1)];
	const token = NAMED_DIGITS.get(written) ?? written;
	if (token === '' || !/^(?:[co](?:\(.+\))?)?[at]?$/s.test(modifier)) {
		throw new XPathError('FODF1310', `${quote(picture)} is not a valid picture.`);
	}
	const isOrdinal = modifier.startsWith('o');
	const magnitude = number < 0n ? -number : number;
	const pattern = isDigitPattern(token) ? parseDigitPattern(token, 'FODF1310') : PLAIN_DIGITS;
	const text =
		inNamedSequence(magnitude, token) ??
		formatBySequence(magnitude, token, isOrdinal) ??
		formatDigits(String(magnitude), pattern) + (isOrdinal ? ordinalSuffix(magnitude) : '');
	return number < 0n ? `-${text}` : text;
}

export const fnFormatInteger = define(
	'format-integer($value as xs:integer?, $picture as xs:string, $language as xs:string? := ()) as xs:string',
	{
		keepsAtomics: true,
		run: (number, picture) =>
			number === undefined ? '' : formatInteger(BigInt(stringValue(number)), stringValue(picture)),
	},
);
