// The results for several inputs: one after the other, or each in a place of its own.

import { keepingContent } from './edit/refusals.js';
import { type Consumer, hasRecords, type Source } from './input/source.js';
import type { DocumentOptions } from './options.js';
import type { DocumentQuery } from './query/document-query.js';
import { guarded, type NamedInput, type Opened, reading } from './reading.js';
import { resultUri } from './result-names.js';
import { ResultWriter } from './result-writer.js';
import { Slurp } from './slurp.js';
import { convertRecords } from './streamed.js';
import { convertWhole, evaluateOn } from './whole.js';

export type Inputs = Iterable<NamedInput> | AsyncIterable<NamedInput>;

const LINE_FEED = 0x0a;

/** `replaces` says that the result is to take the place of the input. */
export function conversion(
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

/** That of each input starts on a new line. Without inputs, the query runs once. */
export async function* joinedResults(
	query: DocumentQuery,
	inputs: Inputs | undefined,
	options: DocumentOptions,
	writer: ResultWriter,
	slurps = false,
): AsyncGenerator<Uint8Array> {
	const all = slurps ? new Slurp(query, writer) : undefined;
	const convert = ({ source, feed }: Opened): AsyncIterable<Uint8Array> =>
		feed(all?.reading(source) ?? conversion(source, query, writer, false));
	let endsLine = true;
	for await (const input of inputs ?? []) {
		let needsLine: boolean = !endsLine;
		for await (const chunk of reading(input, options, query, convert)) {
			if (chunk.length === 0) continue;
			if (needsLine) yield Uint8Array.of(LINE_FEED);
			[needsLine, endsLine] = [false, chunk.at(-1) === LINE_FEED];
			yield chunk;
		}
		if (needsLine) yield Uint8Array.of(LINE_FEED);
		endsLine ||= needsLine;
	}
	const last = (): Iterable<Uint8Array> =>
		all?.result() ?? (inputs ? [] : evaluateOn(undefined, {}, query, writer));
	yield* guarded(last, query, options.signal);
}

/** They join the query's deliveries, so there are no chunks to give. */
export async function* separateResults(
	query: DocumentQuery,
	inputs: Inputs,
	options: DocumentOptions,
	folder: string,
): AsyncGenerator<never> {
	async function* convert({ source, feed }: Opened): AsyncGenerator<never> {
		const writer = new ResultWriter(query, options.lines ?? false);
		const consumer = conversion(source, query, writer, false);
		const chosen =
			query.isGiven || writer.writesLines ? writer.chosenIn(query.open()) : writer.given;
		const add = query.deliveries.open(resultUri(folder, source, chosen), true);
		for await (const chunk of feed(consumer)) add(chunk);
		yield* [];
	}
	for await (const input of inputs) yield* reading(input, options, query, convert);
}
