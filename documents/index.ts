// The calls of `/documents`.

import { findCharset } from '../src/encodings/find-charset.js';
import { UTF_8 } from '../src/encodings/unicode.js';
import { XPathError } from '../src/errors.js';
import type { Bytes } from '../src/output/destinations.js';
import { joinBytes } from '../src/output/destinations.js';
import { keepingContent } from './edit/refusals.js';
import { batchesOf } from './input/batches.js';
import { encodeText, isBytes } from './input/blocks.js';
import { readDocument } from './input/document.js';
import type { InputRecord } from './input/records.js';
import type { Consumer, Source } from './input/source.js';
import { converted, gathering, hasRecords } from './input/source.js';
import type { Chunk, DocumentOptions, Input, InputOptions } from './options.js';
import { gzipFor, isGzip } from './platform.js';
import type { Query } from './query/document-query.js';
import { DocumentQuery } from './query/document-query.js';
import type { NamedInput, Opened } from './reading.js';
import { feedWhole, guarded, nameOf, reading, sourceOf } from './reading.js';
import { ResultWriter } from './result-writer.js';
import { Slurp } from './slurp.js';
import { convertRecords } from './streamed.js';
import { convertWhole, evaluateOn } from './whole.js';

export interface InputsOptions extends Omit<DocumentOptions, keyof InputOptions> {
	/** The query runs once, on an array of all records or documents. */
	slurp?: boolean;
	/** The name of the file that gets the results, so that JSON does not go into one for XML unasked. */
	outputName?: string;
}

/** What the iterators that give bytes return. */
export interface Summary {
	/** Whether the query has given an item other than false. */
	readonly hasResult: boolean;
}

const LINE_FEED = 0x0a;

function conversion(
	source: Source,
	query: DocumentQuery,
	writer: ResultWriter,
	replaces: boolean,
): Consumer<Uint8Array> {
	const convert = (hasRecords(source) ? convertRecords : convertWhole)(
		source,
		query,
		writer,
		replaces,
	);
	return replaces ? keepingContent(source, convert) : convert;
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
	const result = joinBytes(
		feedWhole(bytes, conversion(source, query, writer, true), query, options.signal),
	);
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
				? converted(batchesOf(source), (batch) => valuesOf(batch.records))
				: converted(gathering(source), (bytes) =>
						valuesOf([{ kind: 'record', read: readDocument(bytes, source, use).parse }]),
					),
		),
	);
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
	for await (const chunk of reading({ ...options, input }, options, query, edited, true))
		if (chunk.length > 0) yield chunk as Bytes;
	return { hasResult: query.hasResult };
}

/** The results for the records of several inputs, each of which starts on a new line. Without inputs, the query runs once. */
export async function* serializeInputs(
	text: Query | undefined,
	inputs: Iterable<NamedInput> | AsyncIterable<NamedInput> | undefined,
	{ slurp, outputName, ...options }: InputsOptions = {},
): AsyncGenerator<Bytes, Summary> {
	const query = new DocumentQuery(text, options);
	const writer = new ResultWriter(query, options.lines ?? false, outputName);
	const all = slurp ? new Slurp(query, writer) : undefined;
	const convert = ({ source, feed }: Opened): AsyncIterable<Uint8Array> =>
		feed(all?.reading(source) ?? conversion(source, query, writer, false));
	let endsLine = true;
	for await (const input of inputs ?? []) {
		let needsLine: boolean = !endsLine;
		for await (const chunk of reading(input, options, query, convert)) {
			if (chunk.length === 0) continue;
			if (needsLine) yield Uint8Array.of(LINE_FEED);
			[needsLine, endsLine] = [false, chunk.at(-1) === LINE_FEED];
			yield chunk as Bytes;
		}
		if (needsLine) yield Uint8Array.of(LINE_FEED);
		endsLine ||= needsLine;
	}
	const last = (): Iterable<Uint8Array> =>
		all?.result() ?? (inputs ? [] : evaluateOn(undefined, {}, query, writer));
	for (const chunk of guarded(last, query, options.signal))
		if (chunk.length > 0) yield chunk as Bytes;
	return { hasResult: query.hasResult };
}

/** The query's results for the records. Without a query they are as they were typed. */
export function serializeRecords(
	query: Query | undefined,
	input: Input,
	options: DocumentOptions = {},
): AsyncGenerator<Bytes, Summary> {
	return serializeInputs(query, [{ ...options, input }], options);
}
