import type { Charset } from '../encodings/charset.js';
import { codePointName, XPathError } from '../errors.js';

export type Escaper = (text: string) => string;

/** Gives what to write for a character; `following` is the code unit after it. */
export type Replacer = (codePoint: number, following: number) => string;

/** Below this length, a loop is done before a regular expression has started. */
const SHORT_TEXT_LENGTH = 16;

interface SpecialCharacters {
	/** Matches a run of the other characters, which V8 does faster than it searches for one. */
	readonly plainRun: RegExp;
	/** For each ASCII character, 1 if it is special. */
	readonly ascii: Uint8Array;
}

const specialBySource = new Map<string, SpecialCharacters>();

function specialCharacters(source: string): SpecialCharacters {
	let special = specialBySource.get(source);
	if (special === undefined) {
		const pattern = new RegExp(`[${source}]`);
		const ascii = new Uint8Array(0x80).map((_, unit) =>
			Number(pattern.test(String.fromCharCode(unit))),
		);
		special = { plainRun: new RegExp(`[^${source}]*`, 'y'), ascii };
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
	const source = characterClass + (allNonAscii ? '\\x7F-\\uFFFF' : '\\uD800-\\uDFFF');
	const { plainRun, ascii } = specialCharacters(source);

	function endOfRun(text: string, start: number): number {
		plainRun.lastIndex = start;
		plainRun.test(text);
		return plainRun.lastIndex;
	}

	return (text) => {
		if (text.length < SHORT_TEXT_LENGTH && isPlainAscii(text, ascii)) return text;
		let escaped = '';
		let copied = 0;
		for (let index = endOfRun(text, 0); index < text.length; index = endOfRun(text, copied)) {
			const codePoint = text.codePointAt(index) as number;
			const end = index + (codePoint > 0xffff ? 2 : 1);
			const following = end < text.length ? text.charCodeAt(end) : 0;
			escaped += text.slice(copied, index) + replace(codePoint, following);
			copied = end;
		}
		return copied === 0 ? text : escaped + text.slice(copied);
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
