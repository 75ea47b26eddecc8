// The calls of `/documents`.

import { findCharset } from '../src/encodings/find-charset.js';
import { UTF_8 } from '../src/encodings/unicode.js';
import { XPathError } from '../src/errors.js';
import type { Bytes } from '../src/output/destinations.js';
import { joinBytes } from '../src/output/destinations.js';
import { batchesOf } from './input/batches.js';
import { encodeText, isBytes } from './input/blocks.js';
import { readDocument } from './input/document.js';
import type { InputRecord } from './input/records.js';
import { converted, gathering, hasRecords } from './input/source.js';
import type { Chunk, DocumentOptions, Input, InputOptions } from './options.js';
import { gzipFor, isGzip } from './platform.js';
import type { Query } from './query/document-query.js';
import { DocumentQuery } from './query/document-query.js';
import type { Opened } from './reading.js';
import { feedWhole, nameOf, reading, sourceOf } from './reading.js';
import { ResultWriter } from './result-writer.js';
import { conversion, type Inputs, joinedResults, separateResults } from './results.js';

export interface InputsOptions extends Omit<DocumentOptions, keyof InputOptions> {
	/** The query runs once, on an array of all records or documents. */
	slurp?: boolean;
	/** The name of the file that gets the results, so that JSON does not go into one for XML unasked. */
	outputName?: string;
	/** An absolute URI. Each input's result goes there as a put does, named as the input with the method's extension. */
	outputFolder?: string;
}

/** What the iterators that give bytes return. */
export interface Summary {
	/** Whether the query has given an item other than false. */
	readonly hasResult: boolean;
}

function requireQuery(query: unknown): void {
	if (query === undefined)
		throw new XPathError('XPTY0004', 'There is no query; reformat works without one.');
}

function replaced(text: Query | undefined, input: Chunk, options: DocumentOptions): Chunk {
	const query = new DocumentQuery(text, options);
	const name = nameOf(options);
	const isText = typeof input === 'string';
	if (!isText && !isBytes(input))
		throw new XPathError(
			'XPTY0004',
			'The input must be a string or a Uint8Array; editRecords takes a stream.',
		);
	const gzip = !isText && isGzip(input) ? gzipFor(name) : undefined;
	const bytes = isText
		? encodeText(input, UTF_8, name)
		: (gzip?.unpackWhole(input, name, query.environment.limits.resourceBytes) ?? input);
	const source = sourceOf(
		bytes,
		{ ...options, size: bytes.length },
		isText ? { ...options, encoding: 'utf-8' } : options,
		query,
	);
	const writer = new ResultWriter(query, options.lines ?? false);
	let result: Bytes;
	try {
		result = joinBytes(
			feedWhole(bytes, conversion(source, query, writer, true), query, options.signal),
		);
		query.deliveries.deliver();
	} finally {
		query.deliveries.close();
	}
	if (!isText) return gzip?.packWhole(result) ?? result;
	return findCharset(writer.encoding ?? 'utf-8', 'SESU0007').decode(result);
}

/** The input with the query's changes, and all else as it was typed. */
export function edit(query: Query, input: string, options?: DocumentOptions): string;
export function edit(query: Query, input: Uint8Array, options?: DocumentOptions): Bytes;
export function edit(query: Query, input: Chunk, options?: DocumentOptions): string | Bytes;
export function edit(query: Query, input: Chunk, options: DocumentOptions = {}): Chunk {
	requireQuery(query);
	return replaced(query, input, options);
}

/** The input with only the changes that `options.parameters` ask for. */
export function reformat(input: string, options?: DocumentOptions): string;
export function reformat(input: Uint8Array, options?: DocumentOptions): Bytes;
export function reformat(input: Chunk, options?: DocumentOptions): string | Bytes;
export function reformat(input: Chunk, options: DocumentOptions = {}): Chunk {
	return replaced(undefined, input, options);
}

/** The records as JavaScript's values. An input that has none is one. */
export async function* records(
	input: Input,
	options: DocumentOptions = {},
): AsyncGenerator<unknown, void> {
	const query = new DocumentQuery(undefined, options);
	// A run keeps the nodes that it has given away, so each batch has its own.
	function* valuesOf(found: Iterable<Pick<InputRecord, 'kind' | 'read'>>): Generator<unknown> {
		const { host } = query.open();
		for (const record of found) {
			if (record.kind !== 'record') continue;
			const item = record.read();
			yield item === null ? null : host.toJavaScript(item, false);
		}
	}
	const use = { keepsBytes: false, isEdited: false, namesXhtml: false };
	yield* reading({ ...options, input }, options, query, ({ source, feed }) =>
		feed(
			hasRecords(source)
				? converted(batchesOf(source, undefined, true), (batch) => valuesOf(batch.records))
				: converted(gathering(source), (bytes) =>
						valuesOf([{ kind: 'record', read: readDocument(bytes, source, use).parse }]),
					),
		),
	);
}

/** Passes the chunks on, and then writes what the query has put. */
async function* delivering(
	query: DocumentQuery,
	chunks: AsyncIterable<Uint8Array>,
): AsyncGenerator<Bytes, Summary> {
	try {
		for await (const chunk of chunks) if (chunk.length > 0) yield chunk as Bytes;
		await query.deliveries.deliverAsync();
		return { hasResult: query.hasResult };
	} finally {
		query.deliveries.close();
	}
}

/** The whole input, with each record edited and all between them as it was. Without a query it is reformatted. */
export async function* editRecords(
	text: Query | undefined,
	input: Input,
	options: DocumentOptions = {},
): AsyncGenerator<Bytes, Summary> {
	const query = new DocumentQuery(text, options);
	const writer = new ResultWriter(query, options.lines ?? false);
	const edited = ({ source, isPacked, feed }: Opened): AsyncIterable<Uint8Array> => {
		const chunks = feed(conversion(source, query, writer, true));
		return isPacked ? gzipFor(source.name).pack(chunks) : chunks;
	};
	return yield* delivering(query, reading({ ...options, input }, options, query, edited, true));
}

/** The results for the records of several inputs, each of which starts on a new line. Without inputs, the query runs once. */
export async function* serializeInputs(
	text: Query | undefined,
	inputs: Inputs | undefined,
	{ slurp, outputName, outputFolder, ...options }: InputsOptions = {},
): AsyncGenerator<Bytes, Summary> {
	const query = new DocumentQuery(text, options);
	if (outputFolder !== undefined && (slurp || inputs === undefined))
		throw new XPathError(
			'XPTY0004',
			'The option outputFolder needs inputs, and cannot go with slurp.',
		);
	const chunks =
		outputFolder === undefined
			? joinedResults(
					query,
					inputs,
					options,
					new ResultWriter(query, options.lines ?? false, outputName),
					slurp,
				)
			: separateResults(query, inputs ?? [], options, outputFolder);
	return yield* delivering(query, chunks);
}

/** The query's results for the records. Without a query they are as they were typed. */
export function serializeRecords(
	query: Query | undefined,
	input: Input,
	options: DocumentOptions = {},
): AsyncGenerator<Bytes, Summary> {
	return serializeInputs(query, [{ ...options, input }], options);
}
