// A caller's input as blocks of bytes.

import type { Charset } from '../../src/encodings/charset.js';
import { XPathError } from '../../src/errors.js';
import { joinBytes } from '../../src/output/destinations.js';
import type { Input } from '../options.js';
import { isGzip } from '../platform.js';

const BLOCK_BYTES = 1 << 17;

/** Enough to tell the format, even from a pipe that gives a few bytes at a time. */
const HEAD_BYTES = 1024;

export function isBytes(value: unknown): value is Uint8Array {
	return Object.prototype.toString.call(value) === '[object Uint8Array]';
}

export function* blocksOf(bytes: Uint8Array): Generator<Uint8Array> {
	for (let start = 0; start < bytes.length; start += BLOCK_BYTES)
		yield bytes.subarray(start, start + BLOCK_BYTES);
}

export function encodeText(text: string, charset: Charset, name: string): Uint8Array {
	try {
		return charset.encode(text);
	} catch (cause) {
		throw new XPathError(
			'FOUT1190',
			`${name} has a character that ${charset.name.toUpperCase()} cannot hold.`,
			{ cause },
		);
	}
}

interface Chunks {
	next(): IteratorResult<unknown> | Promise<IteratorResult<unknown>>;
	stop(): unknown;
}

function chunksOf(input: Input): Chunks {
	if (typeof input === 'object' && input !== null && 'getReader' in input) {
		const reader = input.getReader();
		return {
			next: () => reader.read() as Promise<IteratorResult<unknown>>,
			stop: () => reader.cancel(),
		};
	}
	const iterable = (
		typeof input === 'string' || isBytes(input) ? [input] : Object(input)
	) as Partial<Iterable<unknown> & AsyncIterable<unknown>> & { destroy?(): void };
	const iterator = iterable[Symbol.asyncIterator]?.() ?? iterable[Symbol.iterator]?.();
	if (iterator === undefined)
		throw new XPathError(
			'XPTY0004',
			'The input must be a string, a Uint8Array, or an iterable of those.',
		);
	// A Node stream's iterator would return only when its next chunk has come.
	return { next: () => iterator.next(), stop: () => iterable.destroy?.() ?? iterator.return?.() };
}

/** Rejects as soon as the signal aborts. */
function untilAborted<Result>(
	result: Result | Promise<Result>,
	signal: AbortSignal | undefined,
): Result | Promise<Result> {
	if (signal === undefined) return result;
	return new Promise((resolve, reject) => {
		const abort = (): void => reject(signal.reason);
		signal.addEventListener('abort', abort);
		Promise.resolve(result)
			.then(resolve, reject)
			.finally(() => signal.removeEventListener('abort', abort));
	});
}

export class Blocks {
	/** Set if the input is text: the encoding that it has been given. */
	charset: Charset | undefined = undefined;
	private readonly chunks: Chunks;
	private hasEnded = false;

	/** `charsetFor` chooses that by the start of the text. */
	constructor(
		input: Input,
		private readonly name: string,
		private readonly charsetFor: (start: string) => Charset,
		private readonly signal: AbortSignal | undefined,
	) {
		this.chunks = chunksOf(input);
	}

	async *read(): AsyncGenerator<Uint8Array> {
		const { name, signal } = this;
		let held = '';
		for (;;) {
			signal?.throwIfAborted();
			const { done, value } = await untilAborted(this.chunks.next(), signal);
			this.hasEnded = done === true;
			if (typeof value === 'string') held += value;
			else if (!done && !isBytes(value))
				throw new XPathError('XPTY0004', `Each chunk of ${name} must be a string or a Uint8Array.`);
			// A declaration that names the encoding, or a pair of surrogates, may go on in the next chunk.
			const goesOn =
				this.charset === undefined &&
				/^\uFEFF?<[^>]*$/.test(held.slice(0, HEAD_BYTES)) &&
				held.length < HEAD_BYTES;
			const end =
				typeof value !== 'string'
					? held.length
					: goesOn
						? 0
						: held.length - Number(/[\uD800-\uDBFF]$/.test(held.slice(-1)));
			if (end > 0) {
				this.charset ??= this.charsetFor(held);
				yield* blocksOf(encodeText(held.slice(0, end), this.charset, name));
				held = held.slice(end);
			}
			if (done) return;
			if (isBytes(value)) yield* blocksOf(value);
		}
	}

	/** Does not wait, as a source that has stalled may never answer. */
	stop(): void {
		if (!this.hasEnded) Promise.resolve(this.chunks.stop()).catch(() => {});
		this.hasEnded = true;
	}
}

/** Whether its start tells what an input is. What has come may be all for a long time. */
function isTelling(head: Uint8Array): boolean {
	if (head.length >= HEAD_BYTES || isGzip(head)) return true;
	const start = String.fromCharCode(...head)
		.replace(/[\0\x80-\xFF]|<\?.*?\?>|<!--.*?-->/gs, '')
		.trimStart();
	return (
		head.length >= 4 &&
		(start[0] === '<'
			? /^<(?![?]|!-)[^>]*>/.test(start)
			: head.length >= 16 || /[\n,\]}]/.test(start))
	);
}

export async function peek(
	blocks: AsyncIterable<Uint8Array>,
): Promise<[head: Uint8Array, all: AsyncGenerator<Uint8Array>]> {
	const iterator = blocks[Symbol.asyncIterator]();
	let head: Uint8Array = new Uint8Array();
	let isDone = false;
	while (
		!isDone &&
		!isTelling(head) &&
		!(head.length > 1 && head.at(-1) === 0x0a && head[0] !== 0x3c)
	) {
		const { done, value } = await iterator.next();
		isDone = done === true;
		if (!isDone) head = joinBytes([head, value]);
	}
	async function* all(): AsyncGenerator<Uint8Array> {
		try {
			yield head;
			if (!isDone) yield* { [Symbol.asyncIterator]: () => iterator };
		} finally {
			await iterator.return?.();
		}
	}
	return [head, all()];
}
