// The functions on strings that take a collation.

import { XPathError } from '../../../src/errors.js';
import { collapseWhitespace, tokenize } from '../../../src/model/characters.js';
import { type Item, integer } from '../../../src/model/items.js';
import { type Declaration, define } from '../../declarations/define.js';
import type { Collation } from '../../values/comparison.js';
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

/** `plain` serves the usual collation. `answer` gets the matches, and a test for text that a collation passes over. */
function search(
	name: string,
	returns: string,
	plain: (text: string, sought: string) => Item,
	answer: (text: string, matches: Match[], isBlank: (text: string) => boolean) => Item,
): Declaration {
	return define(
		`${name}($value as xs:string?, $substring as xs:string?, $collation as xs:string := ()) as xs:${returns}`,
		{
			inEngine: [3],
			run(text = '', sought = '', uri, context) {
				if ((uri ?? context.statics.defaultCollation) === undefined) return plain(text, sought);
				const collation = asCollation(uri, context);
				const isBlank = (part: string): boolean => collation.compare(part, '') === 0;
				return isBlank(sought)
					? plain(text, '')
					: answer(text, [...matchesOf(text, sought, collation)], isBlank);
			},
		},
	);
}

export const SEARCH_FUNCTIONS: readonly Declaration[] = [
	search(
		'contains',
		'boolean',
		(text, sought) => text.includes(sought),
		(_, matches) => matches.length > 0,
	),
	search(
		'starts-with',
		'boolean',
		(text, sought) => text.startsWith(sought),
		(text, [first], isBlank) => !!first && isBlank(text.slice(0, first[0])),
	),
	search(
		'ends-with',
		'boolean',
		(text, sought) => text.endsWith(sought),
		(text, matches, isBlank) => matches.some(([, end]) => isBlank(text.slice(end))),
	),
	search(
		'substring-before',
		'string',
		(text, sought) => text.slice(0, Math.max(text.indexOf(sought), 0)),
		(text, [first]) => (first ? text.slice(0, first[0]) : ''),
	),
	search(
		'substring-after',
		'string',
		(text, sought) => {
			const index = text.indexOf(sought);
			return index < 0 ? '' : text.slice(index + sought.length);
		},
		(text, [first]) => (first ? text.slice(first[1]) : ''),
	),
	define(
		'compare($value1 as xs:string?, $value2 as xs:string?, $collation as xs:string := ()) as xs:integer?',
		{
			run(left, right, uri, context) {
				const { compare } = asCollation(uri, context);
				return left === undefined || right === undefined
					? null
					: integer(Math.sign(compare(left, right)));
			},
		},
	),
	define(
		'contains-token($value as xs:string*, $token as xs:string, $collation as xs:string := ()) as xs:boolean',
		{
			run(values, token, uri, context) {
				const { compare } = asCollation(uri, context);
				const sought = collapseWhitespace(token);
				return values.flatMap(tokenize).some((one) => compare(one, sought) === 0);
			},
		},
	),
];
