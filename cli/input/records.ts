// Splits JSON Lines into records as they arrive, so that only a block of them is held.

import { tooLarge } from '../../functions/context/resources.js';
import { UTF_8 } from '../../src/encodings/unicode.js';
import { XPathError } from '../../src/errors.js';
import { unicodeFormOf } from '../../src/input/decode.js';
import { isWhitespace } from '../../src/model/characters.js';
import type { JsonText } from './json.js';
import type { Source } from './source.js';

const LINE_FEED = 0x0a;

/** PowerShell writes UTF-16. */
async function* inUtf8({ blocks, name }: Source): AsyncGenerator<Uint8Array> {
	let decoder: TextDecoder | null | undefined;
	const recode = (block?: Uint8Array): Uint8Array => {
		try {
			return Buffer.from(decoder?.decode(block, { stream: block !== undefined }) ?? '');
		} catch (cause) {
			throw new XPathError('FOUT1200', `${name} is not valid UTF-16.`, { cause });
		}
	};
	for await (const block of blocks) {
		if (decoder === undefined) {
			const form = unicodeFormOf(block) ?? 'utf-8';
			if (form.startsWith('utf-32'))
				throw new XPathError('FOUT1200', `${name} is UTF-32; save it as UTF-8.`);
			decoder = form === 'utf-8' ? null : new TextDecoder(form, { fatal: true });
		}
		yield decoder === null ? block : recode(block);
	}
	yield recode();
}

/** Each batch has the records that a block completes. Blank lines are passed over. */
export async function* readRecords(
	source: Source,
	maxBytes: number,
): AsyncGenerator<Iterable<JsonText>> {
	let line = 0;
	let unfinished: Uint8Array[] = [];
	let unfinishedBytes = 0;

	function* split(bytes: Buffer): Generator<JsonText> {
		for (let start = 0; start < bytes.length; ) {
			const end = (bytes.indexOf(LINE_FEED, start) + 1 || bytes.length + 1) - 1;
			const place = (): string => `line ${line} of ${source.name}`;
			line++;
			if (end - start > maxBytes) throw tooLarge(place(), maxBytes);
			let text: string;
			try {
				text = UTF_8.decode(bytes.subarray(start, end));
			} catch (cause) {
				throw new XPathError('FOUT1200', `The record at ${place()} is not valid UTF-8.`, { cause });
			}
			if (!isWhitespace(line === 1 ? text.replace('\uFEFF', '') : text))
				yield { text, line, name: source.name };
			start = end + 1;
		}
	}

	for await (const block of inUtf8(source)) {
		const end = block.lastIndexOf(LINE_FEED) + 1;
		if (end > 0) {
			yield split(Buffer.concat([...unfinished, block.subarray(0, end)]));
			[unfinished, unfinishedBytes] = [[], 0];
		}
		unfinished.push(block.subarray(end));
		unfinishedBytes += block.length - end;
		if (unfinishedBytes > maxBytes) throw tooLarge(`line ${line + 1} of ${source.name}`, maxBytes);
	}
	yield split(Buffer.concat(unfinished));
}
