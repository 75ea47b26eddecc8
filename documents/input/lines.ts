// Decodes an input as it arrives, a stretch of whole lines at a time.

import { tooLarge } from '../../functions/context/resources.js';
import type { Charset } from '../../src/encodings/charset.js';
import { UTF_8 } from '../../src/encodings/unicode.js';
import { XPathError } from '../../src/errors.js';
import { chooseCharset, type DecodedText } from '../../src/input/decode.js';
import { joinBytes } from '../../src/output/destinations.js';
import { requireRoomForText } from '../platform.js';
import type { Consumer, Source } from './source.js';

export interface Stretch extends DecodedText {
	/** The number of its first line. */
	readonly line: number;
}

/** Where the last whole line ends, or 0. */
function endOfLines(bytes: Uint8Array, lineFeed: Uint8Array): number {
	const width = lineFeed.length;
	const offset = lineFeed.indexOf(0x0a);
	for (let at = bytes.lastIndexOf(0x0a) - offset; at >= 0; ) {
		const start = at;
		if (at % width === 0 && lineFeed.every((byte, index) => bytes[start + index] === byte))
			return at + width;
		at = bytes.subarray(0, at + offset).lastIndexOf(0x0a) - offset;
	}
	return 0;
}

export function tryDecoding(bytes: Uint8Array, charset: Charset): string | undefined {
	try {
		return charset.decode(bytes);
	} catch {
		return undefined;
	}
}

/** `resourceBytes` limits each line. The lines before a bad one are given first. */
export function lineReader(source: Source): Consumer<Stretch> {
	const maxBytes = source.limits.resourceBytes;
	let charset: Charset | undefined;
	let line = 1;
	let unfinished: Uint8Array[] = [];
	let unfinishedBytes = 0;
	const place = (): string => `line ${line} of ${source.name}`;

	function* decode(bytes: Uint8Array, charset: Charset): Generator<Stretch> {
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
			throw new XPathError('FOUT1200', `${problem}; ${source.notices.advice('encoding')}.`);
		}
	}

	return {
		*write(block) {
			charset ??= chooseCharset(block, 'csv', source.encoding) ?? UTF_8;
			if (block.includes(0x0a)) {
				const bytes = unfinishedBytes === 0 ? block : joinBytes([...unfinished, block]);
				const end = endOfLines(bytes, charset.encode('\n'));
				if (end > 0) yield* decode(bytes.subarray(0, end), charset);
				[unfinished, unfinishedBytes] = [[new Uint8Array(bytes.subarray(end))], bytes.length - end];
			} else {
				unfinished.push(new Uint8Array(block));
				unfinishedBytes += block.length;
			}
			if (unfinishedBytes > maxBytes) throw tooLarge(place(), maxBytes);
		},
		end: () => (charset && unfinishedBytes > 0 ? decode(joinBytes(unfinished), charset) : []),
	};
}
