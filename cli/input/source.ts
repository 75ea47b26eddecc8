// An input of the command, opened far enough to tell its format.

import { createReadStream, statSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { describeFileError } from '../../files/read-file.js';
import { cannotRead, tooLarge } from '../../functions/context/resources.js';
import { type DecodedText, decodeBytes, type TextKind } from '../../src/input/decode.js';
import { concatenate } from '../../src/output/destinations.js';
import { type Format, STANDARD_INPUT } from '../arguments.js';

const BLOCK_BYTES = 1 << 18;

const EXTENSIONS: readonly (readonly [RegExp, Format])[] = [
	[/\.json$/i, 'json'],
	[/\.(?:jsonl|ndjson)$/i, 'jsonl'],
	[/\.(?:txt|csv|tsv)$/i, 'text'],
	[/\.xml$/i, 'xml'],
];

export interface Source {
	/** What messages call it. */
	readonly name: string;
	readonly uri: string | undefined;
	readonly format: Format;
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

/** Passes over whitespace, a byte order mark, and the zeros of wide encodings. */
function firstCharacter(bytes: Uint8Array): string {
	return String.fromCharCode(bytes.find((byte) => byte > 0x20 && byte < 0x80) ?? 0x20);
}

function guessFormat(path: string, first: string): Format {
	if (first === '<') return 'xml';
	return (
		EXTENSIONS.find(([pattern]) => pattern.test(path))?.[1] ??
		(first === '{' || first === '[' ? 'json' : 'xml')
	);
}

export async function openSource(path: string, format: Format | undefined): Promise<Source> {
	const name = path === STANDARD_INPUT ? 'standard input' : path;
	const rest = readBlocks(path, name);
	const head = await rest.next();
	async function* blocks(): AsyncGenerator<Uint8Array> {
		if (head.done) return;
		yield head.value;
		yield* rest;
	}
	const stats = path === STANDARD_INPUT ? undefined : statSync(path);
	return {
		name,
		uri: stats && pathToFileURL(path).href,
		format: format ?? guessFormat(path, head.done ? '' : firstCharacter(head.value)),
		size: stats?.isFile() ? stats.size : undefined,
		blocks: blocks(),
	};
}

export async function readWhole(
	{ name, size = 0, blocks }: Source,
	kind: TextKind,
	maxBytes: number,
): Promise<DecodedText> {
	if (size > maxBytes) throw tooLarge(name, maxBytes);
	const all: Uint8Array[] = [];
	let total = 0;
	for await (const block of blocks) {
		total += block.length;
		if (total > maxBytes) throw tooLarge(name, maxBytes);
		all.push(block);
	}
	return decodeBytes(concatenate(all), kind, name);
}
