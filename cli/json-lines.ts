// Runs the query on each record of a stream, and writes what a block of them gives at once.

import type { Session } from '../query/session.js';
import { descriptionOf, XPathError } from '../src/errors.js';
import { JSON_NULL } from '../src/methods/json.js';
import type { Item } from '../src/model/items.js';
import { type PieceSource, toChunks } from '../src/output/destinations.js';
import { type OutputOptions, resolveOptions } from '../src/parameters/resolve.js';
import { type JsonText, readJson } from './input/json.js';
import { readRecords } from './input/records.js';
import type { Source } from './input/source.js';
import { type Job, JSON_DEFAULTS, type LoadedQuery } from './job.js';
import { canReformatJson, reformatRecords } from './reformat/json.js';

/** A session holds all that its query has read, so it is not kept for ever. */
const RECORDS_PER_SESSION = 100_000;

const DEFAULTS = { ...JSON_DEFAULTS, 'json-lines': true, 'item-separator': '\n' };

class RecordRunner {
	session: Session;
	private count = 0;
	private record: JsonText | undefined = undefined;

	constructor(private readonly query: LoadedQuery) {
		this.session = query.open();
	}

	/** A record that fails ends the lines, so that those before it are written. */
	lines(records: Iterable<JsonText>): PieceSource {
		const self = this;
		return function* (options) {
			let failure: unknown;
			let isEmpty = true;
			function* items(): Generator<Item> {
				try {
					for (const record of records) {
						const result = self.evaluate(record, options);
						isEmpty &&= result.length === 0;
						yield* result;
					}
				} catch (error) {
					failure = error;
				}
			}
			try {
				yield* self.query.write(items())(options);
			} catch (error) {
				throw self.placed(error);
			}
			if (!isEmpty && options.method !== 'csv' && !self.query.writesLines) yield '\n';
			if (failure !== undefined) throw failure;
		};
	}

	private evaluate(record: JsonText, options: OutputOptions): Item[] {
		if (++this.count % RECORDS_PER_SESSION === 0) this.session = this.query.open();
		this.record = record;
		const focus = readJson(record, options.limits.depth);
		// A null cannot be a context item.
		if (focus === null) return options.method === 'json' ? [JSON_NULL] : [];
		try {
			return [...this.session.evaluate(focus)];
		} catch (error) {
			throw this.placed(error);
		}
	}

	private placed(error: unknown): unknown {
		if (!(error instanceof XPathError)) return error;
		const place = `The record is at line ${this.record?.line} of ${this.record?.name}.`;
		return new XPathError(error.code, `${descriptionOf(error).replace(/\.?$/, '.')} ${place}`, {
			cause: error,
		});
	}
}

export async function* processRecords(source: Source, job: Job): AsyncGenerator<Uint8Array> {
	const { given, policy } = job;
	const runner =
		job.reformats && canReformatJson(given) ? undefined : new RecordRunner(await job.query());
	let options = resolveOptions({ ...DEFAULTS, ...(runner?.session.parameters ?? given) }, policy);
	for await (const records of readRecords(source, policy.limits.resourceBytes)) {
		const chunks = toChunks(runner ? runner.lines(records) : reformatRecords(records), options);
		for (const chunk of chunks) {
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
