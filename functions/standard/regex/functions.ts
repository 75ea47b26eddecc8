import { quote, XPathError } from '../../../src/errors.js';
import { tokenize } from '../../../src/model/characters.js';
import { asOptionalString, asString } from '../../../src/model/conversion.js';
import type { Item } from '../../../src/model/items.js';
import type { CallContext, XPathFunction } from '../../context/call-context.js';
import { define } from '../define.js';
import { analyzeString } from './analyze-string.js';
import { compileRegex, type Regex } from './compile.js';

type Argument = readonly Item[] | undefined;

const LONG_TEXT = 2 ** 20;
const BYTES_PER_MATCH = 64;

const inputOf = (items: readonly Item[]): string => asOptionalString(items, 'The input') ?? '';
const flagsOf = (items: Argument): string => (items ? asString(items, 'The flags') : '');

/** For the functions that cut their input at each match. */
function separator(pattern: readonly Item[], flags: Argument, allowsJavaScript: boolean): Regex {
	const text = asString(pattern, 'The pattern');
	const regex = compileRegex(text, flagsOf(flags), allowsJavaScript);
	if (!regex.matchesEmpty) return regex;
	throw new XPathError('FORX0003', `The pattern ${quote(text)} matches the empty string.`);
}

/** A replacement string (5.6.4) as JavaScript writes one, where two digits leave no doubt. */
function translateReplacement(text: string, groupCount: number): string {
	return text.replace(/\\[\\$]|\$(\d+)|[\\$]/g, (part, digits: string | undefined) => {
		if (digits === undefined && part.length === 2) return part === '\\$' ? '$$' : '\\';
		if (digits === undefined) {
			throw new XPathError(
				'FORX0004',
				`In the replacement ${quote(text)}, write "${part}" as "\\${part}".`,
			);
		}
		let length = digits.length;
		while (length > 1 && Number(digits.slice(0, length)) > Math.max(groupCount, 9)) length--;
		const group = Number(digits.slice(0, length));
		const reference = group === 0 ? '$&' : `$${String(group).padStart(2, '0')}`;
		return (group > groupCount ? '' : reference) + digits.slice(length);
	});
}

/** Neither splitting nor replacing can be stopped half way, so in a long text the matches are counted first. */
function requireRoomForMatches(
	text: string,
	{ pattern }: Regex,
	{ environment }: CallContext,
): void {
	if (text.length < LONG_TEXT || environment.requireRoom === undefined) return;
	let count = 0;
	for (const counter = new RegExp(pattern); counter.test(text); ) count++;
	environment.requireRoom(2 * text.length + BYTES_PER_MATCH * count);
}

function split(text: string, { pattern }: Regex): string[] {
	const tokens: string[] = [];
	let position = 0;
	for (const { 0: match, index } of text.matchAll(pattern)) {
		tokens.push(text.slice(position, index));
		position = index + match.length;
	}
	tokens.push(text.slice(position));
	return tokens;
}

export const REGEX_FUNCTIONS: readonly XPathFunction[] = [
	define('matches(value, pattern, flags?)', ([input, pattern = [], flags]) => {
		const regex = compileRegex(asString(pattern, 'The pattern'), flagsOf(flags), false);
		return [inputOf(input).search(regex.pattern) >= 0];
	}),
	define(
		'replace(value, pattern, replacement, flags?)',
		([input, pattern = [], replacement = [], flags], context) => {
			const regex = separator(pattern, flags, flags === undefined);
			const text = asString(replacement, 'The replacement');
			const template = flagsOf(flags).includes('q')
				? text.replaceAll('$', '$$$$')
				: translateReplacement(text, regex.parents.length - 1);
			const value = inputOf(input);
			requireRoomForMatches(value, regex, context);
			return [value.replace(regex.pattern, template)];
		},
	),
	define('tokenize(value, pattern?, flags?)', ([input, pattern, flags], context) => {
		const text = inputOf(input);
		if (pattern === undefined) return tokenize(text);
		if (text === '') return [];
		const regex = separator(pattern, flags, flags === undefined);
		requireRoomForMatches(text, regex, context);
		return split(text, regex);
	}),
	define('analyze-string(value, pattern, flags?)', ([input, pattern = [], flags], context) => [
		context.build(analyzeString(inputOf(input), separator(pattern, flags, false))),
	]),
];
