import { utf8fromString, utf8toString } from '@exodus/bytes/utf8.js';
import { utf16fromString, utf16toString } from '@exodus/bytes/utf16.js';
import { isSurrogate } from '../model/characters.js';
import type { Charset } from './charset.js';

function unicode(name: string, encode: Charset['encode'], decode: Charset['decode']): Charset {
	const canEncode = (codePoint: number): boolean => !isSurrogate(codePoint);
	return { name, isUnicode: true, ambiguous: '', canEncode, encode, decode };
}

function utf16(name: string, format: 'uint8-le' | 'uint8-be'): Charset {
	return unicode(
		name,
		(text) => utf16fromString(text, format) as Uint8Array,
		(bytes) => utf16toString(bytes, format),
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

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
	const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
	const blockBytes = 4096;
	let text = '';
	for (let start = 0; start < bytes.length; start += blockBytes) {
		const block: number[] = [];
		for (let at = start; at < Math.min(start + blockBytes, bytes.length); at += 4) {
			block.push(view.getUint32(at, littleEndian));
		}
		if (block.some(isSurrogate)) throw new RangeError('UTF-32 has no surrogates');
		text += String.fromCodePoint(...block);
	}
	return text;
}

function utf32(name: string, littleEndian: boolean): Charset {
	return unicode(
		name,
		(text) => encodeUtf32(text, littleEndian),
		(bytes) => decodeUtf32(bytes, littleEndian),
	);
}

export const UTF_8 = unicode('utf-8', utf8fromString, utf8toString);

// A name that gives no byte order means big-endian (RFC 2781, 4.3).
export const UNICODE_CHARSETS: readonly Charset[] = [
	UTF_8,
	utf16('utf-16', 'uint8-be'),
	utf16('utf-16be', 'uint8-be'),
	utf16('utf-16le', 'uint8-le'),
	{ ...utf16('ucs-2', 'uint8-le'), canEncode: (code) => code <= 0xffff && !isSurrogate(code) },
	utf32('utf-32', false),
	utf32('utf-32be', false),
	utf32('utf-32le', true),
];
