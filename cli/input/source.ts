// An input of the command, opened far enough to tell its format.

import { closeSync, open, read, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { describeFileError } from '../../files/read-file.js';
import { cannotRead, tooLarge } from '../../functions/context/resources.js';
import { decodeBytes } from '../../src/input/decode.js';
import { resolveLimits } from '../../src/limits.js';
import { type Command, type Format, STANDARD_INPUT } from '../arguments.js';
import { describeBinary, guessFormat } from './formats.js';
import { gunzipped, isGzip } from './gzip.js';

const BLOCK_BYTES = 1 << 17;

export const ENCODING_CURE = 'name its encoding with --encoding, such as windows-1252';

export interface Source {
	/** What messages call it. */
	readonly name: string;
	readonly uri: string | undefined;
	readonly format: Format;
	/** By --encoding. */
	readonly encoding: string | undefined;
	readonly isPacked: boolean;
	/** In bytes, if it is a regular file that is not packed. */
	readonly size: number | undefined;
	/** Can be read once. A block may be overwritten when the next is asked for. */
	readonly blocks: AsyncIterable<Uint8Array>;
}

/** With a buffer for each block, 20 MB of them would wait for the collector. */
async function* readInOneBuffer(path: string): AsyncGenerator<Uint8Array> {
	const descriptor = await promisify(open)(path, 'r');
	try {
		const buffer = Buffer.allocUnsafe(BLOCK_BYTES);
		const readBlock = promisify(read);
		for (;;) {
			const { bytesRead } = await readBlock(descriptor, buffer, 0, BLOCK_BYTES, null);
			if (bytesRead === 0) return;
			yield buffer.subarray(0, bytesRead);
		}
	} finally {
		closeSync(descriptor);
	}
}

async function* readBlocks(path: string, name: string): AsyncGenerator<Uint8Array> {
	try {
		yield* path === STANDARD_INPUT ? process.stdin : readInOneBuffer(path);
	} catch (error) {
		throw cannotRead(name, describeFileError(error), error);
	}
}

/** Enough to tell the format, even from a pipe that gives a few bytes at a time. */
const HEAD_BYTES = 16;

async function peek(
	blocks: AsyncGenerator<Uint8Array>,
): Promise<[head: Uint8Array, all: AsyncGenerator<Uint8Array>]> {
	let head: Uint8Array = new Uint8Array();
	// A line that has ended may be all that comes for a long time.
	while (head.length < HEAD_BYTES && (head.length < 2 || head.at(-1) !== 0x0a)) {
		const { done, value } = await blocks.next();
		if (done) break;
		head = Buffer.concat([head, value]);
	}
	async function* all(): AsyncGenerator<Uint8Array> {
		yield head;
		yield* blocks;
	}
	return [head, all()];
}

/** `see` is told of each block as it is stored, and of the size of all, if that is known. */
export async function openSource(
	path: string,
	{ format, encoding }: Partial<Pick<Command, 'format' | 'encoding'>>,
	see?: (length: number, name: string, size: number | undefined) => void,
): Promise<Source> {
	const name = path === STANDARD_INPUT ? 'standard input' : path;
	const [start, stored] = await peek(readBlocks(path, name));
	const stats = path === STANDARD_INPUT ? undefined : statSync(path);
	const size = stats?.isFile() ? stats.size : undefined;
	async function* seen(): AsyncGenerator<Uint8Array> {
		for await (const block of stored) {
			see?.(block.length, name, size);
			yield block;
		}
	}
	const isPacked = isGzip(start);
	const [head, blocks] = isPacked ? await peek(gunzipped(seen(), name)) : [start, seen()];
	const binary = describeBinary(head);
	if (binary !== undefined) throw cannotRead(name, binary);
	return {
		name,
		uri: stats && uriOf(path),
		format: format ?? guessFormat(path, head),
		encoding,
		isPacked,
		size: isPacked ? undefined : size,
		blocks,
	};
}

/** A URI would take "link/.." for the folder that has the link, and the system does not. */
export function uriOf(path: string): string {
	const climbs = path.split(/[\\/]/).includes('..');
	return pathToFileURL(climbs ? join(realpathSync.native(dirname(path)), basename(path)) : path)
		.href;
}

/** The same source, but `see` gets each block before its reader does. */
export function watching(source: Source, see: (block: Uint8Array) => void): Source {
	async function* blocks(): AsyncGenerator<Uint8Array> {
		for await (const block of source.blocks) {
			see(block);
			yield block;
		}
	}
	return { ...source, blocks: blocks() };
}

export async function readWhole(
	{ name, size = 0, blocks }: Source,
	maxBytes: number,
): Promise<Buffer> {
	if (size > maxBytes) throw tooLarge(name, maxBytes);
	// Each block is copied as it comes, so that it need not be kept.
	let all = Buffer.allocUnsafe(size);
	let total = 0;
	for await (const block of blocks) {
		if (total + block.length > maxBytes) throw tooLarge(name, maxBytes);
		if (total + block.length > all.length) {
			const larger = Buffer.allocUnsafe(2 * (total + block.length));
			all.copy(larger, 0, 0, total);
			all = larger;
		}
		all.set(block, total);
		total += block.length;
	}
	return all.subarray(0, total);
}

export async function readQuery({
	queryFile,
	expression,
	limits,
}: Command): Promise<string | undefined> {
	if (queryFile === undefined) return expression;
	const source = await openSource(queryFile, {});
	const bytes = await readWhole(source, resolveLimits(limits).resourceBytes);
	return decodeBytes(bytes, 'query', source.name).text;
}
