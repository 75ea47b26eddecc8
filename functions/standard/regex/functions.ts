import { quote, XPathError } from '../../../src/errors.js';
import { tokenize } from '../../../src/model/characters.js';
import { toValue } from '../../../src/model/items.js';
import type { CallContext } from '../../context/call-context.js';
import { type Declaration, define } from '../../declarations/define.js';
import { analyzeString } from './analyze-string.js';
import { compileRegex, type Regex } from './compile.js';

const LONG_TEXT = 2 ** 20;
const BYTES_PER_MATCH = 64;

/** For the functions that cut their input at each match. Without flags, JavaScript's dialect is read too. */
function separator(text: string, flags: string | undefined): Regex {
	const regex = compileRegex(text, flags ?? '', flags === undefined);
	if (!regex.matchesEmpty) return regex;
	throw new XPathError('FORX0003', `The pattern ${quote(text)} matches the empty string.`);
}

/** A replacement string (5.6.4) as JavaScript writes one, where two digits leave no doubt. */
export function translateReplacement(text: string, groupCount: number): string {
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
export function requireRoomForMatches(
	text: string,
	{ pattern }: Regex,
	{ environment }: CallContext,
): void {
	if (text.length < LONG_TEXT || environment.requireRoom === undefined) return;
	let count = 0;
	for (const _ of text.matchAll(pattern)) count++;
	environment.requireRoom(2 * text.length + BYTES_PER_MATCH * count);
}

/** An empty match at either end parts nothing. */
export function split(text: string, { pattern }: Regex): string[] {
	const tokens: string[] = [];
	let position = 0;
	for (const { 0: match, index } of text.matchAll(pattern)) {
		if (match === '' && (index === 0 || index === text.length)) continue;
		tokens.push(text.slice(position, index));
		position = index + match.length;
	}
	tokens.push(text.slice(position));
	return tokens;
}

const PATTERN = '$value as xs:string?, $pattern as xs:string';

export const REGEX_FUNCTIONS: readonly Declaration[] = [
	define(`matches(${PATTERN}, $flags as xs:string := "") as xs:boolean`, {
		run: (text = '', pattern, flags) =>
			text.search(compileRegex(pattern, flags, false).pattern) >= 0,
	}),
	define(`replace(${PATTERN}, $replacement as xs:string, $flags as xs:string := ()) as xs:string`, {
		run(text = '', pattern, replacement, flags, context) {
			const regex = separator(pattern, flags);
			const template = flags?.includes('q')
				? replacement.replaceAll('$', '$$$$')
				: translateReplacement(replacement, regex.parents.length - 1);
			requireRoomForMatches(text, regex, context);
			return text.replace(regex.pattern, template);
		},
	}),
	define(`tokenize(${PATTERN} := (), $flags as xs:string := ()) as xs:string*`, {
		run(text = '', pattern, flags, context) {
			if (pattern === undefined) return toValue(tokenize(text));
			if (text === '') return null;
			const regex = separator(pattern, flags);
			requireRoomForMatches(text, regex, context);
			return toValue(split(text, regex));
		},
	}),
	define(
		`analyze-string(${PATTERN}, $flags as xs:string := "") as element(fn:analyze-string-result)`,
		{
			run: (text = '', pattern, flags, context) =>
				context.build(analyzeString(text, separator(pattern, flags))),
		},
	),
];
