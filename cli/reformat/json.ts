// JSON is written again from its events, so numbers, escapes and repeated keys stay as they are.

import { JsonEmitter } from '../../src/json/emitter.js';
import { parseJson } from '../../src/json/parser.js';
import { type PieceSource, toChunks } from '../../src/output/destinations.js';
import { Output } from '../../src/output/output.js';
import { resolveOptions } from '../../src/parameters/resolve.js';
import type { ParameterValues } from '../../src/parameters/table.js';
import type { Policy } from '../../src/settings.js';
import type { InputDocument } from '../input/document.js';
import { type JsonText, parseOptionsFor, sendJson } from '../input/json.js';
import type { WrittenRecord } from '../input/records.js';
import { JSON_DEFAULTS } from '../output/result-writer.js';
import { fileFormOf, finalLineFeed } from './file-form.js';

/** These need the values, and not only their text. */
const NEEDING_VALUES = ['canonical', 'property-order', 'normalization-form'] as const;

export function canReformatJson(given: ParameterValues): boolean {
	return (given.method ?? 'json') === 'json' && !NEEDING_VALUES.some((name) => name in given);
}

/** Writes one text, or several as the members of one array. */
export function reformatJson(
	texts: readonly JsonText[],
	asArray: boolean,
	ending: string,
): PieceSource {
	return function* (options) {
		const output = new Output();
		const emitter = new JsonEmitter(options, output);
		// A text gives nothing until all of it is checked, and what waits is kept outside the heap.
		const blocks: Buffer[] = [];
		const afterValue = (): void => {
			if (output.isFull) blocks.push(Buffer.from(output.takeText()));
		};
		if (asArray) emitter.startArray();
		for (const json of texts) {
			parseJson(
				json.text,
				{ ...parseOptionsFor(json, options.limits.depth, true), afterValue },
				emitter,
			);
			for (const block of blocks.splice(0)) yield block.toString();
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
		reformatJson([{ ...file, hasComments: file.format === 'jsonc' }], false, finalLineFeed(file)),
		options,
	);
}

/** Writes a line for each. Those before a bad record are written, and nothing of that one. */
export function reformatRecords(records: Iterable<WrittenRecord>, name: string): PieceSource {
	return function* (options) {
		const output = new Output();
		const emitter = new JsonEmitter(options, output);
		let lines = '';
		try {
			for (const { kind, text, line } of records) {
				if (kind !== 'record') continue;
				sendJson({ text, line, name }, options.limits.depth, true, emitter);
				emitter.nextLine();
				lines += output.takeText();
			}
		} finally {
			yield lines;
		}
	};
}
