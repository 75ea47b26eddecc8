// With no parameter, each line that the query leaves alone stays as it is.

import type { DecodedText } from '../../src/input/decode.js';
import type { MapItem } from '../../src/model/items.js';
import { type OutputOptions, resolveOptions } from '../../src/parameters/resolve.js';
import { csvReaderFor } from '../input/batches.js';
import { jsonLines } from '../input/json-lines.js';
import type { WrittenRecord } from '../input/records.js';
import type { Source } from '../input/source.js';
import type { Job } from '../job.js';
import { warn } from '../messages.js';
import { JSON_DEFAULTS } from '../output/result-writer.js';
import type { RecordRunner } from '../record-runner.js';
import { encodeLike, fileFormOf } from '../reformat/file-form.js';
import { CsvEditor } from './csv.js';
import { editJsonRecord } from './json.js';
import { checkRecords } from './refusals.js';

function optionsFor(stretch: DecodedText, { policy }: Job): OutputOptions {
	return resolveOptions({ ...JSON_DEFAULTS, ...fileFormOf(stretch, {}) }, policy);
}

export async function* editJsonLines(
	source: Source,
	runner: RecordRunner,
	job: Job,
): AsyncGenerator<Uint8Array> {
	let options: OutputOptions | undefined;
	for await (const { stretch, records } of jsonLines(source, job.policy.limits)) {
		const settled = options ?? optionsFor(stretch, job);
		options = settled;
		const edited = (record: WrittenRecord): string =>
			runner.run(record, (focus, items) => {
				checkRecords(items, source, {});
				if (focus === null)
					warn(
						`The record at line ${record.line} of ${source.name} is null, which no query can see, so it stays.`,
						`null in ${source.name}`,
					);
				return editJsonRecord(record, focus, items, settled);
			});
		const lines = Array.from(records, (record) =>
			record.kind === 'record' ? edited(record) : record.text + record.ending,
		);
		yield encodeLike(stretch, lines.join(''));
	}
}

export async function* editCsv(
	source: Source,
	runner: RecordRunner,
	job: Job,
): AsyncGenerator<Uint8Array> {
	const reader = csvReaderFor(source, job);
	let file: DecodedText | undefined;
	let editor: CsvEditor | undefined;
	try {
		for await (const { stretch, records } of reader.batches()) {
			file ??= stretch;
			editor ??= new CsvEditor(reader, optionsFor(stretch, job));
			for (const record of records) {
				if (record.kind !== 'record') editor.keep(record);
				else
					runner.run(record, (row, items) => {
						checkRecords(items, source, {});
						editor?.edit(record, row as MapItem, items as MapItem[]);
					});
			}
			editor.endBatch();
		}
		for (const text of editor?.texts(source.name) ?? []) {
			yield encodeLike(file as DecodedText, text);
			file = { ...(file as DecodedText), hasByteOrderMark: false };
		}
	} finally {
		editor?.close();
	}
}
