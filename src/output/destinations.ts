// The last stage: pieces become a string or bytes.

import { LimitError, XPathError } from '../errors.js';
import { describeLimit } from '../limits.js';
import { detached } from '../model/tree-events.js';
import type { OutputOptions } from '../parameters/resolve.js';
import type { Piece } from './output.js';

/** Bytes over a plain ArrayBuffer, as `Response` and `Blob` take them, in words that older TypeScript reads. */
export type Bytes = ReturnType<Uint8Array['slice']>;

function decodeOctets(piece: Uint8Array, { charset }: OutputOptions): string {
	try {
		return charset.decode(piece);
	} catch (cause) {
		throw new XPathError(
			'SERE0008',
			`The binary data is not ${charset.name.toUpperCase()} text, so it cannot be part of a ` +
				'string; serialize to bytes, or choose its encoding.',
			{ cause },
		);
	}
}

/** Encodes the pieces of one result, in order. */
export class Encoder {
	private held: string;
	private followsReturn = false;

	constructor(private readonly options: OutputOptions) {
		this.held = options.byteOrderMark && options.charset.isUnicode ? '\uFEFF' : '';
	}

	/** A line that text already ends with CR LF gets no second CR. */
	textOf(piece: Piece): string {
		if (typeof piece !== 'string') return decodeOctets(piece, this.options);
		const { lineEnding } = this.options;
		if (lineEnding === '\n' || piece === '') return piece;
		const start = this.followsReturn ? 1 : 0;
		this.followsReturn = piece.endsWith('\r');
		return ('\r'.repeat(start) + piece).replace(/\r?\n/g, lineEnding).slice(start);
	}

	*encode(piece: Piece): Generator<Uint8Array> {
		if (typeof piece !== 'string') {
			yield* this.finish();
			yield piece;
			return;
		}
		const text = this.held + this.textOf(piece);
		// Encoded apart, two runs of kanji would have adjacent shifts between them, which is an error.
		let end = text.length;
		if (this.options.charset.name === 'iso-2022-jp') {
			while (end > 0 && text.charCodeAt(end - 1) > 0x7f) end--;
		}
		this.held = text.slice(end);
		if (end > 0) yield this.options.charset.encode(text.slice(0, end));
	}

	*finish(): Generator<Uint8Array> {
		const { held } = this;
		this.held = '';
		if (held !== '') yield this.options.charset.encode(held);
	}
}

/** Gives the pieces of a result, under the options that the destination has settled. */
export type PieceSource = (options: OutputOptions) => Iterable<Piece>;
export type Destination<Result> = (source: PieceSource, options: OutputOptions) => Result;

/** Only bytes have an encoding that a parser must be told. */
export function forBytes(options: OutputOptions): OutputOptions {
	return { ...options, isEncoded: true };
}

export function* toChunks(source: PieceSource, options: OutputOptions): Generator<Bytes> {
	const encoder = new Encoder(options);
	for (const piece of source(forBytes(options))) yield* encoder.encode(piece) as Iterable<Bytes>;
	yield* encoder.finish() as Iterable<Bytes>;
}

function tooLong({ limits }: OutputOptions, cause?: unknown): XPathError {
	const limit = describeLimit('resultLength', limits.resultLength);
	return new LimitError(
		'XPDY0130',
		`The result is longer than ${limit} or than this runtime can hold; write it in chunks.`,
		{ cause },
	);
}

export function toText(source: PieceSource, options: OutputOptions): string {
	const encoder = new Encoder(options);
	let result = '';
	try {
		for (const piece of source(options)) {
			result += encoder.textOf(piece);
			if (result.length > options.limits.resultLength) throw tooLong(options);
		}
	} catch (error) {
		const isOverlong = error instanceof RangeError && /string length/i.test(error.message);
		throw isOverlong ? tooLong(options, error) : error;
	}
	return detached(result);
}

export function joinBytes(chunks: readonly Uint8Array[]): Bytes {
	const bytes = new Uint8Array(chunks.reduce((length, chunk) => length + chunk.length, 0));
	let offset = 0;
	for (const chunk of chunks) {
		bytes.set(chunk, offset);
		offset += chunk.length;
	}
	return bytes;
}

export function toBytes(source: PieceSource, options: OutputOptions): Bytes {
	const chunks: Uint8Array[] = [];
	let length = 0;
	for (const chunk of toChunks(source, options)) {
		length += chunk.length;
		if (length > options.limits.resultLength) throw tooLong(options);
		chunks.push(chunk);
	}
	return joinBytes(chunks);
}
