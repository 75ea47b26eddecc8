// Runs the query on each record of a stream, and writes what a block of them gives at once.

import type { DecodedText } from '../src/input/decode.js';
import { JSON_NULL } from '../src/methods/json.js';
import type { Item } from '../src/model/items.js';
import { type PieceSource, toChunks } from '../src/output/destinations.js';
import { resolveOptions } from '../src/parameters/resolve.js';
import type { ParameterValues } from '../src/parameters/table.js';
import { editJsonRecords } from './edit/json-records.js';
import { editXmlRecords } from './edit/markup/records.js';
import { editCsv, editJsonLines } from './edit/records.js';
import { checkRecords, refusal } from './edit/refusals.js';
import { batchesOf } from './input/batches.js';
import { separatorOf } from './input/csv.js';
import type { InputRecord, WrittenRecord } from './input/records.js';
import { inRecord } from './input/records.js';
import type { Consumer, Source } from './input/source.js';
import { converted } from './input/source.js';
import type { DocumentQuery } from './query/document-query.js';
import { RecordRunner } from './query/record-runner.js';
import { fileFormOf } from './reformat/file-form.js';
import { canReformatJson, reformatRecords } from './reformat/json.js';
import { xmlRecordsAsTyped } from './reformat/xml-records.js';
import { JSON_DEFAULTS, type ResultWriter } from './result-writer.js';

const DEFAULTS = { ...JSON_DEFAULTS, 'json-lines': true, 'item-separator': '\n' };

/** A record that fails ends the lines, so that those before it are written. */
function resultLines(
	records: Iterable<InputRecord>,
	runner: RecordRunner,
	source: Source,
	writer: ResultWriter,
	replaces: boolean,
): PieceSource {
	const parameters = writer.chosenIn(runner.session);
	return function* (options) {
		let failure: unknown;
		let latest: InputRecord | undefined;
		const use = (focus: Item | null, items: readonly Item[]): readonly Item[] => {
			if (replaces) checkRecords(items, source, parameters);
			return focus === null && options.method === 'json' ? [JSON_NULL] : items;
		};
		function* items(): Generator<Item> {
			try {
				for (const record of records) {
					if (record.kind !== 'record') continue;
					const result = runner.run(record, use);
					if (result.length > 0) latest = record;
					for (let index = 0; index < result.length; index++) yield result[index];
				}
			} catch (error) {
				failure = error;
			}
		}
		try {
			yield* writer.write(items(), parameters)(options);
		} catch (error) {
			throw latest ? inRecord(error, source, latest.line) : error;
		}
		if (latest && options.method !== 'csv' && !writer.writesLines) yield '\n';
		if (failure !== undefined) throw failure;
	};
}

/** What a file that is written in place keeps, unless a parameter says otherwise. */
function formOf(
	stretch: DecodedText,
	{ format, csv }: Source,
	chosen: ParameterValues,
): ParameterValues {
	const form = fileFormOf(stretch, chosen);
	if (format !== 'csv') return form;
	return {
		...form,
		method: 'csv',
		'csv-header': csv.hasHeader,
		'csv-separator': separatorOf(stretch.text, csv),
	};
}

function editing(
	source: Source,
	runner: RecordRunner,
	query: DocumentQuery,
	chosen: ParameterValues,
): Consumer<Uint8Array> {
	if (source.selection === undefined)
		return (source.format === 'csv' ? editCsv : editJsonLines)(source, runner, query.environment);
	if (Object.entries(chosen).some(([name, value]) => name !== 'indent' || value))
		throw refusal(
			source,
			`is edited by its records under ${source.notices.advice(source.selection.option)}, so no parameter can apply to it`,
		);
	if (source.format === 'xml')
		return editXmlRecords(source, runner, query, chosen.indent !== false);
	return editJsonRecords(source, runner, query.environment);
}

/** `replaces` says that the result is to take the place of the input. */
export function convertRecords(
	source: Source,
	query: DocumentQuery,
	writer: ResultWriter,
	replaces: boolean,
): Consumer<Uint8Array> {
	const { given, policy } = writer;
	const reformats = !query.isGiven && !writer.writesLines && !(replaces && source.selection);
	const keepsText =
		reformats && source.format !== 'csv' && source.format !== 'xml' && canReformatJson(given);
	const runner = keepsText ? undefined : new RecordRunner(query, source, replaces);
	const chosen = runner ? writer.chosenIn(runner.session) : given;
	const isPlain = Object.keys(chosen).length === 0;
	if (replaces && runner && (isPlain || source.selection))
		return editing(source, runner, query, chosen);
	if (reformats && isPlain && source.format === 'xml') return xmlRecordsAsTyped(source, query);

	const defaults: ParameterValues = {
		...DEFAULTS,
		method: source.format === 'xml' ? 'xml' : 'json',
	};
	// Wrong parameters are refused even if there is no record.
	let options = resolveOptions({ ...defaults, ...chosen }, policy);
	let needsForm = replaces;
	return converted(
		batchesOf(source, runner?.session.names.beyond),
		function* ({ stretch, records }) {
			if (needsForm)
				options = resolveOptions(
					{ ...defaults, ...formOf(stretch, source, chosen), ...chosen },
					policy,
				);
			needsForm = false;
			if (Array.isArray(records) && records.length === 0) return;
			const pieces = runner
				? resultLines(records, runner, source, writer, replaces)
				: reformatRecords(records as Iterable<WrittenRecord>, source);
			for (const chunk of toChunks(pieces, options)) {
				query.hasResult ||= keepsText;
				yield chunk;
				options = {
					...options,
					byteOrderMark: false,
					xmlDeclaration: false,
					needsDeclaration: false,
				};
			}
		},
	);
}
