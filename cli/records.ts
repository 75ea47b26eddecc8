// Runs the query on each record of a stream, and writes what a block of them gives at once.

import type { Session } from '../query/session.js';
import { JSON_NULL } from '../src/methods/json.js';
import type { Item } from '../src/model/items.js';
import { type PieceSource, toChunks } from '../src/output/destinations.js';
import { type OutputOptions, resolveOptions } from '../src/parameters/resolve.js';
import type { ParameterValues } from '../src/parameters/table.js';
import { CsvEditor } from './edit/csv.js';
import { editJsonRecord } from './edit/json.js';
import { checkRecords } from './edit/refusals.js';
import { withNote } from './failures.js';
import { CsvReader } from './input/csv.js';
import { readLines, type Stretch } from './input/lines.js';
import { type InputRecord, JsonLinesReader, type RecordReader } from './input/records.js';
import type { Source } from './input/source.js';
import type { Job } from './job.js';
import { JSON_DEFAULTS } from './output/result-writer.js';
import { encodeLike, fileFormOf } from './reformat/file-form.js';
import { canReformatJson, reformatRecords } from './reformat/json.js';

/** A session holds all that its query has read, so it is not kept for ever. */
const RECORDS_PER_SESSION = 100_000;

const DEFAULTS = { ...JSON_DEFAULTS, 'json-lines': true, 'item-separator': '\n' };

export function recordReaderFor(
	{ format, name }: Source,
	{ policy: { limits } }: Job,
): RecordReader {
	return format === 'csv'
		? new CsvReader(name, limits.resourceBytes)
		: new JsonLinesReader(name, limits.depth);
}

interface Batch {
	readonly stretch: Stretch;
	readonly records: Iterable<InputRecord>;
}

export async function* batchesOf(
	source: Source,
	reader: RecordReader,
	{ policy }: Job,
): AsyncGenerator<Batch> {
	for await (const stretch of readLines(source, policy.limits.resourceBytes)) {
		yield { stretch, records: reader.split(stretch) };
	}
	reader.finish?.();
}

class RecordRunner {
	session: Session;
	private count = 0;

	constructor(
		private readonly open: () => Session,
		private readonly reader: RecordReader,
	) {
		this.session = open();
	}

	/** Gives what `use` makes of a record and the query's result. An error of either names the record. */
	run<Result>(
		record: InputRecord,
		use: (focus: Item | null, items: readonly Item[]) => Result,
	): Result {
		if (++this.count % RECORDS_PER_SESSION === 0) this.session = this.open();
		const focus = this.reader.read(record);
		try {
			// A null cannot be a context item.
			return use(focus, focus === null ? [] : this.session.evaluateAll(focus));
		} catch (error) {
			throw withNote(error, this.reader.describe(record.line));
		}
	}

	/** A record that fails ends the lines, so that those before it are written. */
	lines(records: Iterable<InputRecord>, source: Source, { writer, command }: Job): PieceSource {
		const self = this;
		const { parameters } = this.session;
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
						const result = self.run(record, use);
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
				throw latest ? withNote(error, self.reader.describe(latest.line)) : error;
			}
			if (latest && options.method !== 'csv' && !command.writesLines) yield '\n';
			if (failure !== undefined) throw failure;
		};
	}
}

/** With no parameter, each line that the query leaves alone stays as it is. */
async function* editRecords(
	source: Source,
	reader: RecordReader,
	runner: RecordRunner,
	job: Job,
): AsyncGenerator<Uint8Array> {
	let options: OutputOptions | undefined;
	let csv: CsvEditor | undefined;
	let last: Stretch | undefined;
	for await (const { stretch, records } of batchesOf(source, reader, job)) {
		options ??= resolveOptions({ ...JSON_DEFAULTS, ...fileFormOf(stretch, {}) }, job.policy);
		const settled = options;
		if (reader instanceof CsvReader) csv ??= new CsvEditor(reader, settled);
		let text = '';
		for (const record of records) {
			if (record.kind !== 'record') text += csv?.keep(record) ?? record.text + record.ending;
			else {
				text += runner.run(record, (focus, items) => {
					checkRecords(items, source, {});
					return csv
						? csv.edit(record, focus as Item, items)
						: editJsonRecord(record, focus, items, settled);
				});
			}
		}
		yield encodeLike(stretch, text);
		last = stretch;
	}
	if (csv && last) yield encodeLike({ ...last, hasByteOrderMark: false }, csv.finish(source.name));
}

/** What a file that is written in place keeps, unless a parameter says otherwise. */
function formOf(stretch: Stretch, reader: RecordReader, chosen: ParameterValues): ParameterValues {
	const form = fileFormOf(stretch, chosen);
	if (!(reader instanceof CsvReader)) return form;
	return { ...form, method: 'csv', 'csv-header': true, 'csv-separator': reader.separator };
}

export async function* processRecords(source: Source, job: Job): AsyncGenerator<Uint8Array> {
	const { given, policy, command } = job;
	const reader = recordReaderFor(source, job);
	const keepsText = job.reformats && source.format === 'jsonl' && canReformatJson(given);
	const runner = keepsText ? undefined : new RecordRunner(await job.load(), reader);
	const chosen = runner?.session.parameters ?? given;
	if (command.isInPlace) job.writer.startFile();
	if (command.isInPlace && runner && Object.keys(chosen).length === 0) {
		yield* editRecords(source, reader, runner, job);
		return;
	}
	// Wrong parameters are refused even if there is no record.
	let options = resolveOptions({ ...DEFAULTS, ...chosen }, policy);
	for await (const { stretch, records } of batchesOf(source, reader, job)) {
		if (command.isInPlace && stretch.line === 1) {
			options = resolveOptions(
				{ ...DEFAULTS, ...formOf(stretch, reader, chosen), ...chosen },
				policy,
			);
		}
		const pieces = runner
			? runner.lines(records, source, job)
			: reformatRecords(records, source.name);
		for (const chunk of toChunks(pieces, options)) {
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
