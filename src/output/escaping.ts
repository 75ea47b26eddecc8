import type { Charset } from '../encodings/charset.js';
import { codePointName, XPathError } from '../errors.js';

export type Escaper = (text: string) => string;

/** Gives what to write for a character; `following` is the code unit after it. */
export type Replacer = (codePoint: number, following: number) => string;

const patterns = new Map<string, RegExp>();

/**
 * Passes the characters of a class to `replace`, and copies the runs between them. Surrogates
 * always go to `replace`, paired if they can be; with `allNonAscii`, so does all from U+007F on.
 */
export function createEscaper(
	characterClass: string,
	allNonAscii: boolean,
	replace: Replacer,
): Escaper {
	const source = `[${characterClass}${allNonAscii ? '\\x7F-\\uFFFF' : '\\uD800-\\uDFFF'}]`;
	const special = patterns.get(source) ?? new RegExp(source, 'g');
	patterns.set(source, special);

	return (text) => {
		special.lastIndex = 0;
		if (!special.test(text)) return text;
		let escaped = '';
		let copied = 0;
		do {
			const index = special.lastIndex - 1;
			const codePoint = text.codePointAt(index) as number;
			const end = index + (codePoint > 0xffff ? 2 : 1);
			const following = end < text.length ? text.charCodeAt(end) : 0;
			escaped += text.slice(copied, index) + replace(codePoint, following);
			copied = end;
			special.lastIndex = end;
		} while (special.test(text));
		return escaped + text.slice(copied);
	};
}

export function unencodable(codePoint: number, charset: Charset, where: string): XPathError {
	const character = codePointName(codePoint);
	return new XPathError(
		'SERE0008',
		`${character} cannot be written in ${charset.name.toUpperCase()}, nor escaped in ${where}.`,
	);
}

/** For places without escapes: leaves text as it is, or refuses it. */
export function createEncodingCheck(charset: Charset, where: string): Escaper {
	return createEscaper('', !charset.isUnicode, (codePoint) => {
		if (!charset.canEncode(codePoint)) throw unencodable(codePoint, charset, where);
		return String.fromCodePoint(codePoint);
	});
}
