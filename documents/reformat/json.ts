// JSON is written again from its events, so numbers, escapes and repeated keys stay as they are.

import { UTF_8 } from '../../src/encodings/unicode.js';
import { JsonEmitter } from '../../src/json/emitter.js';
import { parseJson } from '../../src/json/parser.js';
import { type PieceSource, toChunks } from '../../src/output/destinations.js';
import { Output } from '../../src/output/output.js';
import { resolveOptions } from '../../src/parameters/resolve.js';
import type { ParameterValues } from '../../src/parameters/table.js';
import type { Policy } from '../../src/settings.js';
import type { InputDocument } from '../input/document.js';
import { type JsonText, parseOptionsFor } from '../input/json.js';
import type { WrittenRecord } from '../input/records.js';
import type { Source } from '../input/source.js';
import { JSON_DEFAULTS } from '../result-writer.js';
import { fileFormOf, finalLineFeed } from './file-form.js';

/** These need the values, and not only their text. */
const NEEDING_VALUES = ['canonical', 'property-order', 'normalization-form'] as const;

export function canReformatJson(given: ParameterValues): boolean {
	return (given.method ?? 'json') === 'json' && !NEEDING_VALUES.some((name) => name in given);
}

export interface SourceText extends JsonText {
	readonly source: Source;
}

/** Writes one text, or several as the members of one array. */
export function reformatJson(
	texts: readonly SourceText[],
	asArray: boolean,
	ending: string,
): PieceSource {
	return function* (options) {
		const output = new Output();
		const emitter = new JsonEmitter(options, output);
		// A text gives nothing until all of it is checked, and what waits is kept outside the heap.
		const blocks: Uint8Array[] = [];
		const afterValue = (): void => {
			if (output.isFull) blocks.push(UTF_8.encode(output.takeText()));
		};
		if (asArray) emitter.startArray();
		for (const json of texts) {
			parseJson(json.text, { ...parseOptionsFor(json.source, json, true), afterValue }, emitter);
			for (const block of blocks.splice(0)) yield UTF_8.decode(block);
		}
		if (asArray) emitter.endArray();
		emitter.nextLine(ending);
		yield output.takeText();
	};
}

export function reformatJsonFile(
	file: InputDocument,
	given: ParameterValues,
	policy: Policy,
): Iterable<Uint8Array> {
	const options = resolveOptions(
		{ ...JSON_DEFAULTS, ...fileFormOf(file, given), ...given },
		policy,
	);
	return toChunks(
		reformatJson(
			[{ text: file.text, source: { ...file.source, hasComments: file.format === 'jsonc' } }],
			false,
			finalLineFeed(file),
		),
		options,
	);
}

/** Writes a line for each. Those before a bad record are written, and nothing of that one. */
export function reformatRecords(
	records: Iterable<Pick<WrittenRecord, 'kind' | 'text' | 'line'>>,
	source: Source,
): PieceSource {
	return function* (options) {
		const output = new Output();
		const emitter = new JsonEmitter(options, output);
		let lines = '';
		try {
			for (const record of records) {
				if (record.kind !== 'record') continue;
				// One that has been selected is parsed already, so no error needs its line.
				const line = source.selection ? 1 : record.line;
				parseJson(record.text, parseOptionsFor(source, { line }, true), emitter);
				emitter.nextLine();
				lines += output.takeText();
			}
		} finally {
			yield lines;
		}
	};
}
