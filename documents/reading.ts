// Opens inputs, and feeds their blocks to what converts them.

import { cannotRead, xmlOptions } from '../functions/context/resources.js';
import type { Charset } from '../src/encodings/charset.js';
import { UTF_8 } from '../src/encodings/unicode.js';
import { XPathError } from '../src/errors.js';
import { chooseCharset } from '../src/input/decode.js';
import { requireSelectable } from './input/batches.js';
import { Blocks, blocksOf, peek } from './input/blocks.js';
import { describeBinary, guessFormat, startsAsMarkup } from './input/formats.js';
import type { Consumer, Source } from './input/source.js';
import { withNote } from './notices.js';
import type { DocumentOptions, Input, InputOptions } from './options.js';
import { csvSettings } from './options.js';
import { gzipFor, isGzip } from './platform.js';
import type { DocumentQuery } from './query/document-query.js';

export interface NamedInput extends InputOptions {
	readonly input: Input;
}

export interface Opened {
	readonly source: Source;
	readonly isPacked: boolean;
	/** Gives what a consumer makes of the whole input. */
	feed<Result>(consumer: Consumer<Result>): AsyncGenerator<Result>;
}

export function nameOf({ name }: InputOptions): string {
	return name ?? 'the input';
}

/** `head` is the start of the input, once that is unpacked. */
export function sourceOf(
	head: Uint8Array,
	own: InputOptions,
	options: DocumentOptions,
	query: DocumentQuery,
): Source {
	const { environment, notices } = query;
	const { each, eachValue } = options;
	const name = nameOf(own);
	const binary = options.format === undefined ? describeBinary(head) : undefined;
	if (binary !== undefined) throw cannotRead(name, binary);
	const format = options.format ?? guessFormat(name, head);
	const selected = each ?? eachValue;
	const source: Source = {
		name,
		givenName: own.name,
		uri: own.uri,
		size: own.size,
		format,
		isGuessed: options.format === undefined && format === 'xml' && !startsAsMarkup(head),
		encoding: options.encoding,
		hasComments: format === 'jsonc' || (format === 'json' && query.isGiven),
		csv: csvSettings(options.csv),
		selection:
			selected === undefined
				? undefined
				: { option: each === undefined ? 'eachValue' : 'each', name: selected },
		xmlOptions: xmlOptions(name, own.uri ?? environment.baseUri, environment),
		limits: environment.limits,
		notices,
	};
	requireSelectable(source);
	Object.assign(query, { source, recordNumber: 0, recordKey: undefined });
	return source;
}

/** Gives an error the input that it has come from. */
export function inInput(error: unknown, { name, isGuessed, notices }: Source): unknown {
	if (!(error instanceof XPathError)) return error;
	error.input ??= { name };
	const isOtherFormat =
		isGuessed &&
		error.code === 'FODC0006' &&
		error.calls === undefined &&
		error.place !== undefined;
	return isOtherFormat ? withNote(error, `If it is not XML, ${notices.advice('format')}.`) : error;
}

/** A consumer's work may be taken up between that of others. */
export function* guarded<Result>(
	results: () => Iterable<Result>,
	{ heap }: DocumentQuery,
	signal: AbortSignal | undefined,
): Generator<Result> {
	signal?.throwIfAborted();
	heap.enter();
	for (const result of results()) {
		yield result;
		signal?.throwIfAborted();
		heap.enter();
	}
}

export function feedWhole<Result>(
	bytes: Uint8Array,
	consumer: Consumer<Result>,
	query: DocumentQuery,
	signal: AbortSignal | undefined,
): Result[] {
	const results: Result[] = [];
	try {
		for (const block of [...blocksOf(bytes), undefined])
			for (const result of guarded(
				() => (block ? consumer.write(block) : consumer.end()),
				query,
				signal,
			))
				results.push(result);
		return results;
	} catch (error) {
		throw inInput(error, query.source as Source);
	} finally {
		consumer.close?.();
	}
}

/** Text is read as it is. Only where its bytes are given again do they follow its declaration. */
function charsetOf(start: string, { encoding }: DocumentOptions, givesBytes: boolean): Charset {
	return (
		(givesBytes &&
			chooseCharset(
				new TextEncoder().encode(start.slice(0, 1024).replace(/^\uFEFF/, '')),
				'xml',
				encoding,
			)) ||
		UTF_8
	);
}

/** Gives what `use` makes of one input, which is closed however that ends. */
export async function* reading<Result>(
	{ input, ...own }: NamedInput,
	options: DocumentOptions,
	query: DocumentQuery,
	use: (opened: Opened) => AsyncIterable<Result>,
	givesBytes = false,
): AsyncGenerator<Result> {
	const { signal } = options;
	const name = nameOf(own);
	const given = new Blocks(input, name, (start) => charsetOf(start, options, givesBytes), signal);
	try {
		const [start, stored] = await peek(given.read());
		const isPacked = isGzip(start);
		const [head, blocks] = isPacked
			? await peek(gzipFor(name).unpack(stored, name))
			: [start, stored];
		const encoding = given.charset?.name ?? options.encoding;
		const source = sourceOf(
			head,
			isPacked ? { ...own, size: undefined } : own,
			{ ...options, encoding },
			query,
		);
		async function* feed<Made>(consumer: Consumer<Made>): AsyncGenerator<Made> {
			try {
				for await (const block of blocks)
					for (const result of guarded(() => consumer.write(block), query, signal)) yield result;
				for (const result of guarded(() => consumer.end(), query, signal)) yield result;
			} catch (error) {
				throw inInput(error, source);
			} finally {
				consumer.close?.();
			}
		}
		yield* use({ source, isPacked, feed });
	} finally {
		given.stop();
	}
}
