// Decodes an input as it arrives, in pieces that end wherever a character does.

import type { Charset } from '../../src/encodings/charset.js';
import { findCharset } from '../../src/encodings/find-charset.js';
import { chooseCharset, type DecodedText } from '../../src/input/decode.js';
import { withoutByteOrderMark } from '../../src/model/characters.js';
import { tryDecoding } from './lines.js';
import type { Source } from './source.js';

/** No character of any encoding is longer. */
const LONGEST_CHARACTER = 4;
/** Enough for an XML declaration. */
const HEAD_BYTES = 1024;
const BACK_TO_ASCII = '\x1B(B';

export class BadBytes extends Error {}

/** The text of as many of the bytes as make whole characters, and how many those are. */
function decodeStart(bytes: Buffer, charset: Charset): readonly [string, number] | undefined {
	let end = bytes.length;
	// This encoding has a state, and each piece must start in the first.
	if (charset.name === 'iso-2022-jp') {
		const shift = bytes.lastIndexOf(0x1b);
		if (shift >= 0 && bytes.toString('latin1', shift, shift + 3) !== BACK_TO_ASCII) end = shift;
	}
	if (charset.name === 'utf-8' && bytes[end - 1] > 0x7f) {
		do end--;
		while (end > 0 && bytes[end] >> 6 === 2 && bytes.length - end < LONGEST_CHARACTER);
	}
	for (let cut = end; cut > end - LONGEST_CHARACTER && cut >= 0; cut--) {
		const text = tryDecoding(bytes.subarray(0, cut), charset);
		if (text !== undefined) return [text, cut];
	}
	return undefined;
}

/** What comes before the first bad byte. */
function goodStart(bytes: Buffer, charset: Charset): string {
	let [good, bad] = [0, bytes.length];
	while (bad - good > 1) {
		const middle = (good + bad) >> 1;
		if (decodeStart(bytes.subarray(0, middle), charset)) good = middle;
		else bad = middle;
	}
	return decodeStart(bytes.subarray(0, good), charset)?.[0] ?? '';
}

/** Bad bytes end it with `BadBytes`, after the text before them. Its message is the encoding. */
export async function* readPieces(
	source: Source,
	kind: 'xml' | 'json',
): AsyncGenerator<DecodedText> {
	let charset: Charset | undefined;
	let rest = Buffer.alloc(0);
	let isFirst = true;
	const charsetOf = (head: Uint8Array): Charset =>
		chooseCharset(head, kind, source.encoding) ?? findCharset('utf-8', 'FOUT1190');
	function* give(
		text: string | undefined,
		bytes: Buffer,
		charset: Charset,
	): Generator<DecodedText> {
		const piece = text ?? goodStart(bytes, charset);
		yield { text: isFirst ? withoutByteOrderMark(piece) : piece, charset, hasByteOrderMark: false };
		isFirst &&= piece === '';
		if (text === undefined) throw new BadBytes(charset.name.toUpperCase());
	}
	for await (const block of source.blocks) {
		const bytes = Buffer.concat([rest, block]);
		rest = bytes;
		if (
			charset === undefined &&
			kind === 'xml' &&
			bytes.length < HEAD_BYTES &&
			!bytes.includes('>')
		)
			continue;
		charset ??= charsetOf(bytes);
		const [text, length] = decodeStart(bytes, charset) ?? [];
		rest = bytes.subarray(length);
		yield* give(text, bytes, charset);
	}
	charset ??= charsetOf(rest);
	yield* give(tryDecoding(rest, charset), rest, charset);
}
