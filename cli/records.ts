// Runs the query on each record of a stream, and writes what a block of them gives at once.

import type { DecodedText } from '../src/input/decode.js';
import { JSON_NULL } from '../src/methods/json.js';
import type { Item } from '../src/model/items.js';
import { type PieceSource, toChunks } from '../src/output/destinations.js';
import { resolveOptions } from '../src/parameters/resolve.js';
import type { ParameterValues } from '../src/parameters/table.js';
import { editCsv, editJsonLines } from './edit/records.js';
import { checkRecords } from './edit/refusals.js';
import { batchesOf } from './input/batches.js';
import { separatorOf } from './input/csv.js';
import type { InputRecord, WrittenRecord } from './input/records.js';
import type { Source } from './input/source.js';
import type { Job } from './job.js';
import { JSON_DEFAULTS } from './output/result-writer.js';
import { RecordRunner } from './record-runner.js';
import { fileFormOf } from './reformat/file-form.js';
import { canReformatJson, reformatRecords } from './reformat/json.js';

const DEFAULTS = { ...JSON_DEFAULTS, 'json-lines': true, 'item-separator': '\n' };

/** A record that fails ends the lines, so that those before it are written. */
function resultLines(
	records: Iterable<InputRecord>,
	runner: RecordRunner,
	source: Source,
	{ writer, command }: Job,
): PieceSource {
	const { parameters } = runner.session;
	return function* (options) {
		let failure: unknown;
		let latest: InputRecord | undefined;
		const use = (focus: Item | null, items: readonly Item[]): readonly Item[] => {
			if (command.isInPlace) checkRecords(items, source, parameters);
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
			throw latest ? runner.noting(error, latest) : error;
		}
		if (latest && options.method !== 'csv' && !command.writesLines) yield '\n';
		if (failure !== undefined) throw failure;
	};
}

/** What a file that is written in place keeps, unless a parameter says otherwise. */
function formOf(
	stretch: DecodedText,
	{ format }: Source,
	{ command: { csv } }: Job,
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

export async function* processRecords(source: Source, job: Job): AsyncGenerator<Uint8Array> {
	const { given, policy, command } = job;
	const keepsText =
		job.reformats &&
		source.format === 'jsonl' &&
		command.recordName === undefined &&
		canReformatJson(given);
	const runner = keepsText ? undefined : new RecordRunner(await job.load(), source, job.outcome);
	const chosen = runner?.session.parameters ?? given;
	if (command.isInPlace) job.writer.startFile();
	if (command.isInPlace && runner && Object.keys(chosen).length === 0) {
		yield* (source.format === 'csv' ? editCsv : editJsonLines)(source, runner, job);
		return;
	}
	const defaults: ParameterValues = {
		...DEFAULTS,
		method: source.format === 'xml' ? 'xml' : 'json',
	};
	// Wrong parameters are refused even if there is no record.
	let options = resolveOptions({ ...defaults, ...chosen }, policy);
	let needsForm = command.isInPlace;
	for await (const { stretch, records } of batchesOf(source, job)) {
		if (needsForm)
			options = resolveOptions(
				{ ...defaults, ...formOf(stretch, source, job, chosen), ...chosen },
				policy,
			);
		needsForm = false;
		const pieces = runner
			? resultLines(records, runner, source, job)
			: reformatRecords(records as Iterable<WrittenRecord>, source.name);
		for (const chunk of toChunks(pieces, options)) {
			job.outcome.hasResult ||= keepsText;
			yield chunk;
			options = {
				...options,
				byteOrderMark: false,
				xmlDeclaration: false,
				needsDeclaration: false,
			};
		}
	}
}
