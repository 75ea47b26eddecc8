// A page may have bytes that are no character, and a legacy encoding two codes for one. Encoding the
// text again would change those, so each word that has any keeps the bytes that it had.

import type { Charset } from '../../src/encodings/charset.js';
import { decodeLoosely } from '../../src/input/html/encoding.js';
import { joinBytes } from '../../src/output/destinations.js';
import type { InputDocument } from '../input/document.js';
import type { Piece } from '../input/pieces.js';
import type { Notices } from '../notices.js';
import { encodeLike } from './file-form.js';

/** In the encodings that extend ASCII, none of these is ever a part of another character. */
const isBoundary = (code: number): boolean => code < 0x30 || (code >= 0x3a && code < 0x40);
const NON_ASCII_WORD = /(?<![^\0-/:-?])[0-9@-\x7F]*[^\0-\x7F][^\0-/:-?]*/g;

/** By how each word reads: its spellings, from the last to the first. */
function spellingsIn(bytes: Uint8Array, charset: Charset): Map<string, Uint8Array[]> {
	const spellings = new Map<string, Uint8Array[]>();
	for (let end = bytes.length; end > 0; end--) {
		let start = end;
		while (start > 0 && !isBoundary(bytes[start - 1])) start--;
		const word = bytes.subarray(start, end);
		if (word.some((byte) => byte > 0x7f)) {
			const text = decodeLoosely(word, charset);
			if (!spellings.get(text)?.push(word)) spellings.set(text, [word]);
		}
		end = start;
	}
	return spellings;
}

export function survives({ bytes, text, charset, hasByteOrderMark }: Piece): boolean {
	if (charset.isUnicode && !text.includes('\uFFFD')) return true;
	try {
		const again = charset.encode(hasByteOrderMark ? `\uFEFF${text}` : text);
		return again.length === bytes.length && again.every((byte, index) => byte === bytes[index]);
	} catch {
		return false;
	}
}

/** The bytes of a new text for a file. */
export function encodeKeepingStrayBytes(file: Piece, text: string, notices: Notices): Uint8Array {
	const { charset, bytes, hasByteOrderMark } = file;
	if (/^(?:utf-(?:16|32)|ucs|iso-2022)/.test(charset.name) || survives(file))
		return encodeLike(file, text, notices);
	const spellings = spellingsIn(bytes, charset);
	const whole = hasByteOrderMark ? `\uFEFF${text}` : text;
	const encode = (part: string): Uint8Array =>
		encodeLike({ ...file, hasByteOrderMark: false }, part, notices);
	const chunks: Uint8Array[] = [];
	let position = 0;
	for (const { 0: word, index } of whole.matchAll(NON_ASCII_WORD)) {
		const known = spellings.get(word);
		if (known === undefined) continue;
		chunks.push(
			encode(whole.slice(position, index)),
			(known.length > 1 ? known.pop() : known[0]) as Uint8Array,
		);
		position = index + word.length;
	}
	return joinBytes([...chunks, encode(whole.slice(position))]);
}

export function withText<File extends InputDocument>(file: File, text: string): File {
	return text === file.text
		? file
		: { ...file, text, bytes: encodeKeepingStrayBytes(file, text, file.source.notices) };
}
