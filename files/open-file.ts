// A file as an input of `/documents`.

import { closeSync, fstatSync, openSync, read, readSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { isGzip } from '../documents/platform.js';
import type { NamedInput } from '../documents/reading.js';
import { cannotRead, tooLarge } from '../functions/context/resources.js';
import { decodeBytes } from '../src/input/decode.js';
import type { Limits } from '../src/limits.js';
import { resolveLimits } from '../src/limits.js';
import { joinBytes } from '../src/output/destinations.js';
import { GZIP } from './gzip.js';
import { describeFileError } from './read-file.js';

const BLOCK_BYTES = 1 << 17;

/** With a buffer for each block, 20 MB of them would wait for the collector. */
async function* blocksIn(path: string): AsyncGenerator<Uint8Array> {
	let descriptor: number | undefined;
	try {
		descriptor = openSync(path, 'r');
		const buffer = new Uint8Array(BLOCK_BYTES);
		// Only a pipe or a device may keep a reader waiting.
		const isFile = fstatSync(descriptor).isFile();
		for (;;) {
			const length = isFile
				? readSync(descriptor, buffer)
				: (await promisify(read)(descriptor, buffer, 0, BLOCK_BYTES, null)).bytesRead;
			if (length === 0) return;
			yield buffer.subarray(0, length);
		}
	} catch (error) {
		throw cannotRead(path, describeFileError(error), error);
	} finally {
		if (descriptor !== undefined) closeSync(descriptor);
	}
}

/** A URI would take "link/.." for the folder that has the link, and the system does not. */
function uriOf(path: string): string {
	const climbs = path.split(/[\\/]/).includes('..');
	return pathToFileURL(climbs ? join(realpathSync.native(dirname(path)), basename(path)) : path)
		.href;
}

/** The file is read as its `input` is, once. */
export function openFile(path: string): NamedInput & { readonly input: AsyncIterable<Uint8Array> } {
	try {
		const stats = statSync(path);
		return {
			input: blocksIn(path),
			name: path,
			uri: uriOf(path),
			size: stats.isFile() ? stats.size : undefined,
		};
	} catch (error) {
		throw cannotRead(path, describeFileError(error), error);
	}
}

/** The text of a query, in the encoding that it declares. */
export async function readQueryText(
	{ input, name = 'the query' }: ReturnType<typeof openFile>,
	limits?: Partial<Limits>,
): Promise<string> {
	const { resourceBytes } = resolveLimits(limits);
	const blocks: Uint8Array[] = [];
	let length = 0;
	for await (const block of input) {
		length += block.length;
		if (length > resourceBytes) throw tooLarge(name, resourceBytes);
		blocks.push(new Uint8Array(block));
	}
	const stored = joinBytes(blocks);
	return decodeBytes(
		isGzip(stored) ? GZIP.unpackWhole(stored, name, resourceBytes) : stored,
		'query',
		name,
	).text;
}
