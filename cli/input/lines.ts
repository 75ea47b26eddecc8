// Decodes an input as it arrives, a stretch of whole lines at a time.

import { tooLarge } from '../../functions/context/resources.js';
import type { Charset } from '../../src/encodings/charset.js';
import { findCharset } from '../../src/encodings/find-charset.js';
import { XPathError } from '../../src/errors.js';
import { chooseCharset, type DecodedText } from '../../src/input/decode.js';
import { requireRoomForText } from '../resources.js';
import { ENCODING_CURE, type Source } from './source.js';

export interface Stretch extends DecodedText {
	/** The number of its first line. */
	readonly line: number;
}

/** Where the last whole line ends, or 0. */
function endOfLines(bytes: Buffer, lineFeed: Uint8Array): number {
	const width = lineFeed.length;
	let at = bytes.lastIndexOf(lineFeed);
	while (at > 0 && at % width !== 0) at = bytes.lastIndexOf(lineFeed, at - 1);
	return at < 0 ? 0 : at + width;
}

export function tryDecoding(bytes: Uint8Array, charset: Charset): string | undefined {
	try {
		return charset.decode(bytes);
	} catch {
		return undefined;
	}
}

/** `maxBytes` limits each line. The lines before a bad one are given first. */
export async function* readLines(source: Source, maxBytes: number): AsyncGenerator<Stretch> {
	let charset: Charset | undefined;
	let line = 1;
	let unfinished: Uint8Array[] = [];
	let unfinishedBytes = 0;
	const place = (): string => `line ${line} of ${source.name}`;

	function* decode(bytes: Buffer, charset: Charset): Generator<Stretch> {
		requireRoomForText(bytes);
		const isTooLong = bytes.length > maxBytes + 1;
		const text = isTooLong ? undefined : tryDecoding(bytes, charset);
		if (text !== undefined) {
			const hasByteOrderMark = line === 1 && text.startsWith('\uFEFF');
			yield { text: hasByteOrderMark ? text.slice(1) : text, charset, hasByteOrderMark, line };
			for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) line++;
			return;
		}
		// The line at fault is found by halves.
		const lineFeed = charset.encode('\n');
		const middle =
			endOfLines(bytes.subarray(0, bytes.length >> 1), lineFeed) ||
			endOfLines(bytes.subarray(0, -1), lineFeed);
		if (middle > 0) {
			yield* decode(bytes.subarray(0, middle), charset);
			yield* decode(bytes.subarray(middle), charset);
		} else if (isTooLong) throw tooLarge(place(), maxBytes);
		else {
			const problem = `The record at ${place()} is not valid ${charset.name.toUpperCase()}`;
			throw new XPathError('FOUT1200', `${problem}; ${ENCODING_CURE}.`);
		}
	}

	for await (const block of source.blocks) {
		charset ??= chooseCharset(block, 'csv', source.encoding) ?? findCharset('utf-8', 'FOUT1190');
		if (block.includes(0x0a)) {
			const bytes = Buffer.concat([...unfinished, block]);
			const end = endOfLines(bytes, charset.encode('\n'));
			if (end > 0) yield* decode(bytes.subarray(0, end), charset);
			[unfinished, unfinishedBytes] = [[bytes.subarray(end)], bytes.length - end];
		} else {
			unfinished.push(Buffer.from(block));
			unfinishedBytes += block.length;
		}
		if (unfinishedBytes > maxBytes) throw tooLarge(place(), maxBytes);
	}
	const rest = Buffer.concat(unfinished);
	if (charset !== undefined && rest.length > 0) yield* decode(rest, charset);
}
