// An input of the command, opened far enough to tell its format.

import { createReadStream, statSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { describeFileError } from '../../files/read-file.js';
import { cannotRead, tooLarge } from '../../functions/context/resources.js';
import { decodeBytes } from '../../src/input/decode.js';
import { resolveLimits } from '../../src/limits.js';
import { type Command, type Format, STANDARD_INPUT } from '../arguments.js';
import { guessFormat } from './formats.js';
import type { HeapBudget } from './heap-budget.js';

const BLOCK_BYTES = 1 << 17;

export const ENCODING_CURE = 'name its encoding with --encoding, such as windows-1252';

export interface Source {
	/** What messages call it. */
	readonly name: string;
	readonly uri: string | undefined;
	readonly format: Format;
	/** By --encoding. */
	readonly encoding: string | undefined;
	/** In bytes, if it is a regular file. */
	readonly size: number | undefined;
	/** Can be read once. */
	readonly blocks: AsyncIterable<Uint8Array>;
}

async function* readBlocks(path: string, name: string): AsyncGenerator<Uint8Array> {
	try {
		yield* path === STANDARD_INPUT
			? process.stdin
			: createReadStream(path, { highWaterMark: BLOCK_BYTES });
	} catch (error) {
		throw cannotRead(name, describeFileError(error), error);
	}
}

export async function openSource(
	path: string,
	{ format, encoding }: Partial<Pick<Command, 'format' | 'encoding'>>,
): Promise<Source> {
	const name = path === STANDARD_INPUT ? 'standard input' : path;
	const rest = readBlocks(path, name);
	const head: Uint8Array = (await rest.next()).value ?? new Uint8Array();
	async function* blocks(): AsyncGenerator<Uint8Array> {
		yield head;
		yield* rest;
	}
	const stats = path === STANDARD_INPUT ? undefined : statSync(path);
	return {
		name,
		uri: stats && pathToFileURL(path).href,
		format: format ?? guessFormat(path, head) ?? 'xml',
		encoding,
		size: stats?.isFile() ? stats.size : undefined,
		blocks: blocks(),
	};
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

/** The same source, but it is refused as soon as it is seen not to fit. */
export function withinBudget(source: Source, budget: HeapBudget): Source {
	return watching(source, (block) => budget.spend(block, source.format, source.name, source.size));
}

export async function readWhole(
	{ name, size = 0, blocks }: Source,
	maxBytes: number,
): Promise<Buffer> {
	if (size > maxBytes) throw tooLarge(name, maxBytes);
	const all: Uint8Array[] = [];
	let total = 0;
	for await (const block of blocks) {
		total += block.length;
		if (total > maxBytes) throw tooLarge(name, maxBytes);
		all.push(block);
	}
	return Buffer.concat(all);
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
