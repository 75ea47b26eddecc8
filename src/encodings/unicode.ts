import { utf8fromString, utf8toString } from '@exodus/bytes/utf8.js';
import { isSurrogate } from '../model/characters.js';
import type { Charset } from './charset.js';

function unicode(name: string, encode: Charset['encode'], decode: Charset['decode']): Charset {
	const canEncode = (codePoint: number): boolean => !isSurrogate(codePoint);
	return { name, isUnicode: true, ambiguous: '', canEncode, encode, decode };
}

function encodeUtf16(text: string, littleEndian: boolean): Uint8Array {
	if (/\p{Cs}/u.test(text)) throw new RangeError('A surrogate is unpaired');
	const view = new DataView(new ArrayBuffer(text.length * 2));
	for (let index = 0; index < text.length; index++)
		view.setUint16(2 * index, text.charCodeAt(index), littleEndian);
	return new Uint8Array(view.buffer);
}

function utf16(name: string, order: 'le' | 'be'): Charset {
	return unicode(
		name,
		(text) => encodeUtf16(text, order === 'le'),
		(bytes) => new TextDecoder(`utf-16${order}`, { fatal: true, ignoreBOM: true }).decode(bytes),
	);
}

function encodeUtf32(text: string, littleEndian: boolean): Uint8Array {
	const view = new DataView(new ArrayBuffer(text.length * 4));
	let length = 0;
	for (const character of text) {
		view.setUint32(length, character.codePointAt(0) as number, littleEndian);
		length += 4;
	}
	return new Uint8Array(view.buffer, 0, length);
}

/** `stray` stands for what is no character; without it, that is an error. */
function decodeUtf32(bytes: Uint8Array, littleEndian: boolean, stray?: number): string {
	const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
	const blockBytes = 4096;
	let text = '';
	for (let start = 0; start < bytes.length; start += blockBytes) {
		const block: number[] = [];
		for (let at = start; at < Math.min(start + blockBytes, bytes.length); at += 4) {
			const code = at + 4 > bytes.length ? -1 : view.getUint32(at, littleEndian);
			block.push(code < 0 || code > 0x10ffff || isSurrogate(code) ? (stray ?? -1) : code);
		}
		text += String.fromCodePoint(...block);
	}
	return text;
}

function utf32(name: string, littleEndian: boolean): Charset {
	const charset = unicode(
		name,
		(text) => encodeUtf32(text, littleEndian),
		(bytes) => decodeUtf32(bytes, littleEndian),
	);
	return { ...charset, decodeLoosely: (bytes) => decodeUtf32(bytes, littleEndian, 0xfffd) };
}

export const UTF_8 = unicode('utf-8', utf8fromString, utf8toString);

// A name that gives no byte order means big-endian (RFC 2781, 4.3).
export const UNICODE_CHARSETS: readonly Charset[] = [
	UTF_8,
	utf16('utf-16', 'be'),
	utf16('utf-16be', 'be'),
	utf16('utf-16le', 'le'),
	{ ...utf16('ucs-2', 'le'), canEncode: (code) => code <= 0xffff && !isSurrogate(code) },
	utf32('utf-32', false),
	utf32('utf-32be', false),
	utf32('utf-32le', true),
];
