// With no parameter, each line that the query leaves alone stays as it is.

import { attempt } from '../../query/plans/variables.js';
import type { DecodedText } from '../../src/input/decode.js';
import type { MapItem } from '../../src/model/items.js';
import { type OutputOptions, resolveOptions } from '../../src/parameters/resolve.js';
import type { Policy } from '../../src/settings.js';
import type { CsvRecord } from '../input/csv.js';
import { CsvReader } from '../input/csv.js';
import { shapesFor } from '../input/json.js';
import { jsonLines } from '../input/json-lines.js';
import type { Batch, InputRecord, WrittenRecord } from '../input/records.js';
import type { Consumer, Source } from '../input/source.js';
import { converted } from '../input/source.js';
import type { RecordRunner } from '../query/record-runner.js';
import { encodeLike, fileFormOf } from '../reformat/file-form.js';
import { JSON_DEFAULTS } from '../result-writer.js';
import { CsvEditor } from './csv.js';
import { editJsonRecord } from './json.js';
import { checkRecords } from './refusals.js';

function optionsFor(stretch: DecodedText, policy: Policy): OutputOptions {
	return resolveOptions({ ...JSON_DEFAULTS, ...fileFormOf(stretch, {}) }, policy);
}

export function warnOfNull(record: InputRecord, { name, notices }: Source): void {
	notices.warn(
		`The record at line ${record.line} of ${name} is null, which no query can see, so it stays.`,
		`null in ${name}`,
	);
}

export function editJsonLines(
	source: Source,
	runner: RecordRunner,
	policy: Policy,
): Consumer<Uint8Array> {
	let options: OutputOptions | undefined;
	return converted(jsonLines(source, shapesFor(source)), ({ stretch, records }) => {
		const settled = options ?? optionsFor(stretch, policy);
		options = settled;
		const edited = (record: WrittenRecord): string =>
			runner.run(record, (focus, items) => {
				checkRecords(items, source, {});
				if (focus === null) warnOfNull(record, source);
				return editJsonRecord(record, focus, items, settled);
			});
		const lines = Array.from(records, (record) =>
			record.kind === 'record' ? edited(record) : record.text + record.ending,
		);
		return [encodeLike(stretch, lines.join(''), source.notices)];
	});
}

export function editCsv(
	source: Source,
	runner: RecordRunner,
	policy: Policy,
): Consumer<Uint8Array> {
	const reader = new CsvReader(source);
	let file: DecodedText | undefined;
	let editor: CsvEditor | undefined;
	function take({ stretch, records }: Batch<CsvRecord>): never[] {
		file ??= stretch;
		editor ??= new CsvEditor(reader, source, optionsFor(stretch, policy));
		for (const record of records) {
			if (record.kind !== 'record') editor.keep(record);
			else
				runner.run(record, (row, items) => {
					checkRecords(items, source, {});
					editor?.edit(record, row as MapItem, items as MapItem[]);
				});
		}
		editor.endBatch();
		return [];
	}
	function* write(): Generator<Uint8Array> {
		// A file without rows shows its new columns by what the query makes of an empty one.
		const { session } = runner;
		if (editor?.isEmpty && reader.columns && !session.hasEffects) {
			const row = reader.rowOf([], 1);
			editor.takeColumns(row, attempt(() => session.evaluateAll(row)) ?? []);
		}
		for (const text of editor?.texts() ?? []) {
			yield encodeLike(file as DecodedText, text, source.notices);
			file = { ...(file as DecodedText), hasByteOrderMark: false };
		}
	}
	return { ...converted(reader.batches(), take, write), close: () => editor?.close() };
}
