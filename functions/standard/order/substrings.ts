// The functions on strings that take a collation.

import { XPathError } from '../../../src/errors.js';
import { collapseWhitespace, tokenize } from '../../../src/model/characters.js';
import { asOptionalString, asString, atomize } from '../../../src/model/conversion.js';
import { type Item, integer } from '../../../src/model/items.js';
import type { XPathFunction } from '../../context/call-context.js';
import type { Collation } from '../../values/comparison.js';
import { define } from '../define.js';
import { asCollation } from './collations.js';

type Match = readonly [start: number, end: number];

/** In the Unicode Collation Algorithm this sorts after every character. */
const HIGHEST = '\uFFFF';

/** Each shortest stretch of `text` that is equal to `sought`, from left to right. */
function* matchesOf(text: string, sought: string, collation: Collation): Generator<Match> {
	const { fold, compare, isNumeric } = collation;
	if (fold !== undefined) {
		const [folded, part] = [fold(text), fold(sought)];
		for (let at = folded.indexOf(part); at >= 0; at = folded.indexOf(part, at + 1)) {
			yield [at, at + part.length];
		}
		return;
	}
	if (isNumeric) throw new XPathError('FOCH0004', 'A numeric collation cannot match substrings.');
	const bounds = [
		...Array.from(text.matchAll(/\P{M}\p{M}*|\p{M}+/gu), ({ index }) => index),
		text.length,
	];
	for (const [first, start] of bounds.entries()) {
		for (let last = first + 1; last < bounds.length; last++) {
			const part = text.slice(start, bounds[last]);
			const order = compare(part, sought);
			if (order === 0) yield [start, bounds[last]];
			if (order === 0 || compare(part, '') === 0) break;
			if (compare(part + HIGHEST, sought) < 0 || compare(part, sought + HIGHEST) > 0) break;
		}
	}
}

/** `answer` gets the matches, and a test for text that the collation passes over. */
function search(
	name: string,
	ifNothingSought: (text: string) => Item,
	answer: (text: string, matches: Match[], isBlank: (text: string) => boolean) => Item,
): XPathFunction {
	const call: XPathFunction['call'] = ([value, substring = [], collationArgument], context) => {
		const collation = asCollation(collationArgument, context);
		const text = asOptionalString(value, 'The string') ?? '';
		const sought = asOptionalString(substring, 'The substring') ?? '';
		const isBlank = (part: string): boolean => collation.compare(part, '') === 0;
		if (isBlank(sought)) return [ifNothingSought(text)];
		return [answer(text, [...matchesOf(text, sought, collation)], isBlank)];
	};
	return define(`${name}(value, substring, collation)`, call);
}

const always = (): boolean => true;

/** Without a collation, the engine's own searches are right. */
export const SEARCH_FUNCTIONS: readonly XPathFunction[] = [
	search('contains', always, (_, matches) => matches.length > 0),
	search(
		'starts-with',
		always,
		(text, [first], isBlank) => !!first && isBlank(text.slice(0, first[0])),
	),
	search('ends-with', always, (text, matches, isBlank) =>
		matches.some(([, end]) => isBlank(text.slice(end))),
	),
	search(
		'substring-before',
		() => '',
		(text, [first]) => (first ? text.slice(0, first[0]) : ''),
	),
	search(
		'substring-after',
		(text) => text,
		(text, [first]) => (first ? text.slice(first[1]) : ''),
	),
];

export const COMPARING_FUNCTIONS: readonly XPathFunction[] = [
	define(
		'compare(value1, value2, collation?)',
		([first, second = [], collationArgument], context) => {
			const collation = asCollation(collationArgument, context);
			const left = asOptionalString(first, 'The first string');
			const right = asOptionalString(second, 'The second string');
			if (left === undefined || right === undefined) return [];
			return [integer(Math.sign(collation.compare(left, right)))];
		},
	),
	define(
		'contains-token(value, token, collation?)',
		([values, token = [], collationArgument], context) => {
			const { compare } = asCollation(collationArgument, context);
			const sought = collapseWhitespace(asString(token, 'The token'));
			const tokens = atomize(values, 'The input').flatMap((one) =>
				tokenize(asString([one], 'The input')),
			);
			return [tokens.some((one) => compare(one, sought) === 0)];
		},
	),
];
