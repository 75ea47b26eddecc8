// Decodes an input as it arrives, in pieces that end wherever a character does.

import type { Charset } from '../../src/encodings/charset.js';
import { UTF_8 } from '../../src/encodings/unicode.js';
import { chooseCharset, type DecodedText } from '../../src/input/decode.js';
import { joinBytes } from '../../src/output/destinations.js';
import { tryDecoding } from './lines.js';
import type { Consumer, Source } from './source.js';

/** No character of any encoding is longer. */
const LONGEST_CHARACTER = 4;

const BACK_TO_ASCII = '\x1B(B';

export class BadBytes extends Error {}

export interface Piece extends DecodedText {
	/** They last only until the next piece is asked for. */
	readonly bytes: Uint8Array;
}

/** The text of as many of the bytes as make whole characters, and how many those are. */
export function decodeStart(
	bytes: Uint8Array,
	charset: Charset,
): readonly [string, number] | undefined {
	let end = bytes.length;
	// This encoding has a state, and each piece must start in the first.
	if (charset.name === 'iso-2022-jp') {
		const shift = bytes.lastIndexOf(0x1b);
		if (shift >= 0 && String.fromCharCode(...bytes.subarray(shift, shift + 3)) !== BACK_TO_ASCII)
			end = shift;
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
function goodStart(bytes: Uint8Array, charset: Charset): string {
	let [good, bad] = [0, bytes.length];
	while (bad - good > 1) {
		const middle = (good + bad) >> 1;
		if (decodeStart(bytes.subarray(0, middle), charset)) good = middle;
		else bad = middle;
	}
	return decodeStart(bytes.subarray(0, good), charset)?.[0] ?? '';
}

/** Bad bytes end it with `BadBytes`, after the text before them. Its message is the encoding. */
export function pieceReader(source: Source): Consumer<Piece> {
	let charset: Charset | undefined;
	let rest: Uint8Array = new Uint8Array();
	let isFirst = true;
	function* give(text: string | undefined, bytes: Uint8Array, charset: Charset): Generator<Piece> {
		const piece = text ?? goodStart(bytes, charset);
		const hasByteOrderMark = isFirst && piece.startsWith('\uFEFF');
		yield { text: hasByteOrderMark ? piece.slice(1) : piece, charset, hasByteOrderMark, bytes };
		isFirst &&= piece === '';
		if (text === undefined) throw new BadBytes(charset.name.toUpperCase());
	}
	return {
		write(block) {
			charset ??=
				chooseCharset(block, source.format === 'xml' ? 'xml' : 'json', source.encoding) ?? UTF_8;
			const bytes = rest.length === 0 ? block : joinBytes([rest, block]);
			const [text, length] = decodeStart(bytes, charset) ?? [];
			rest = new Uint8Array(bytes.subarray(length));
			return give(text, bytes.subarray(0, length), charset);
		},
		end: () => give(tryDecoding(rest, charset ?? UTF_8), rest, charset ?? UTF_8),
	};
}
