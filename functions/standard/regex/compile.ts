import { messageOf, quote, XPathError } from '../../../src/errors.js';
import { type Translation, translate } from './translate.js';

export interface Regex {
	/** Global, so its `lastIndex` is state. */
	readonly pattern: RegExp;
	readonly parents: readonly number[];
	readonly names: Translation['names'];
	readonly matchesEmpty: boolean;
}

const MAX_CACHED = 500;
const cache = new Map<string, Regex>();

function build({ source, flags, parents, names }: Translation, text: string): Regex {
	try {
		const pattern = new RegExp(source, `g${flags}`);
		return { pattern, parents, names, matchesEmpty: pattern.test('') };
	} catch (cause) {
		const problem = messageOf(cause).split(': ').at(-1);
		throw new XPathError('FORX0002', `The pattern ${quote(text)} is unusable: ${problem}.`, {
			cause,
		});
	}
}

/** fontoxpath's replace and tokenize read JavaScript's dialect, and queries have come to use it. */
function asJavaScript(source: string, refusal: unknown): Regex {
	try {
		const groups = (new RegExp(`${source}|`).exec('') as RegExpExecArray).length;
		return build({ source, flags: '', parents: Array(groups).fill(0), names: [] }, source);
	} catch {
		throw refusal;
	}
}

export function compileRegex(
	text: string,
	flags: string,
	allowsJavaScript: boolean,
	isDraft = false,
): Regex {
	const key = `${Number(allowsJavaScript)}${Number(isDraft)}${flags.length} ${flags}${text}`;
	let regex = cache.get(key);
	if (regex !== undefined) return regex;
	try {
		regex = build(translate(text, flags, isDraft), text);
	} catch (error) {
		// JavaScript would take a wrong back-reference for a character, or for nothing.
		const isWrongReference = /\\\d/.test(text) && !/\(\?|\\[bBux]/.test(text);
		if (!allowsJavaScript || isWrongReference) throw error;
		regex = asJavaScript(text, error);
	}
	// The oldest goes first.
	if (cache.size === MAX_CACHED) cache.delete(cache.keys().next().value as string);
	cache.set(key, regex);
	return regex;
}
