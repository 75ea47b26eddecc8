// RFC 1952. A gzipped input is known by its first bytes, whatever its name.

import { pipeline, Readable } from 'node:stream';
import { createGunzip, createGzip, type Gunzip, type Gzip } from 'node:zlib';
import { cannotRead } from '../../functions/context/resources.js';
import { messageOf, XPathError } from '../../src/errors.js';

const BLOCK_BYTES = 1 << 17;

export function isGzip(head: Uint8Array): boolean {
	return head[0] === 0x1f && head[1] === 0x8b;
}

export function describeGzipError(error: unknown): string {
	return `its gzip data is damaged or cut off (${messageOf(error)})`;
}

function through(
	blocks: AsyncIterable<Uint8Array>,
	stream: Gzip | Gunzip,
): AsyncIterable<Uint8Array> {
	// An error of either reaches whoever reads the stream.
	return pipeline(Readable.from(blocks, { highWaterMark: 1 }), stream, () => {});
}

export async function* gunzipped(
	blocks: AsyncIterable<Uint8Array>,
	name: string,
): AsyncGenerator<Uint8Array> {
	// The stream reads ahead, and a block lasts only until the next.
	async function* copies(): AsyncGenerator<Uint8Array> {
		for await (const block of blocks) yield Buffer.from(block);
	}
	try {
		yield* through(copies(), createGunzip({ chunkSize: BLOCK_BYTES }));
	} catch (error) {
		throw error instanceof XPathError ? error : cannotRead(name, describeGzipError(error), error);
	}
}

export function gzipped(blocks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
	return through(blocks, createGzip());
}
