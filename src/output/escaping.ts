import type { Charset } from '../encodings/charset.js';
import { codePointName, XPathError } from '../errors.js';

export type Escaper = (text: string) => string;

/** Gives what to write for a character; `following` is the code unit after it. */
export type Replacer = (codePoint: number, following: number) => string;

/** Below this length, a loop is done before a regular expression has started. */
const SHORT_TEXT_LENGTH = 16;

interface SpecialCharacters {
	readonly pattern: RegExp;
	/** For each ASCII character, 1 if the pattern matches it. */
	readonly ascii: Uint8Array;
}

const specialBySource = new Map<string, SpecialCharacters>();

function specialCharacters(source: string): SpecialCharacters {
	let special = specialBySource.get(source);
	if (special === undefined) {
		const pattern = new RegExp(source, 'g');
		const ascii = new Uint8Array(0x80).map((_, unit) =>
			Number(String.fromCharCode(unit).search(pattern) === 0),
		);
		special = { pattern, ascii };
		specialBySource.set(source, special);
	}
	return special;
}

function isPlainAscii(text: string, specialAscii: Uint8Array): boolean {
	for (let index = 0; index < text.length; index++) {
		const unit = text.charCodeAt(index);
		if (unit >= 0x80 || specialAscii[unit] === 1) return false;
	}
	return true;
}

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
	const { pattern: special, ascii } = specialCharacters(source);

	return (text) => {
		if (text.length < SHORT_TEXT_LENGTH && isPlainAscii(text, ascii)) return text;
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
	// ISO-2022-JP has a use of its own for these three controls.
	return createEscaper('\\x0E\\x0F\\x1B', !charset.isUnicode, (codePoint) => {
		if (!charset.canEncode(codePoint)) throw unencodable(codePoint, charset, where);
		return String.fromCodePoint(codePoint);
	});
}
