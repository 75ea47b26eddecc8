import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { cannotRead, tooLarge } from '../functions/context/resources.js';
import { messageOf, XPathError } from '../src/errors.js';
import { joinBytes } from '../src/output/destinations.js';

const BLOCK_BYTES = 1 << 16;

const REASONS: Readonly<Record<string, string>> = {
	ENOENT: 'there is no such file or folder',
	ENOTDIR: 'there is no such file or folder',
	EISDIR: 'it is a folder',
	EACCES: 'permission is denied',
	ELOOP: 'its links form a loop',
	ENOSPC: 'the disk is full',
	EDQUOT: 'the quota is used up',
	EFBIG: 'the system allows no file of that size',
};

export function describeFileError(error: unknown): string {
	return REASONS[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
}

export function pathOf(uri: string): string {
	const url = new URL(uri);
	if (url.protocol !== 'file:' || url.host !== '') {
		throw cannotRead(uri, 'only local file: URIs are read');
	}
	if (uri.includes('?')) throw cannotRead(uri, 'a file has no query; write a "?" in a name as %3F');
	try {
		return fileURLToPath(url);
	} catch (cause) {
		throw cannotRead(uri, 'no file can have this name', cause);
	}
}

function readOpenFile(descriptor: number, name: string, maxBytes: number): Uint8Array {
	const { size } = fstatSync(descriptor);
	if (size > maxBytes) throw tooLarge(name, maxBytes);
	// A pipe has no size, and a file may grow, so the limit is checked while reading as well.
	const blocks: Uint8Array[] = [];
	for (let total = 0; ; ) {
		const block = new Uint8Array(Math.max(size - total, BLOCK_BYTES));
		const length = readSync(descriptor, block);
		if (length === 0) return blocks.length === 1 ? blocks[0] : joinBytes(blocks);
		total += length;
		if (total > maxBytes) throw tooLarge(name, maxBytes);
		blocks.push(length < block.length ? block.slice(0, length) : block);
	}
}

/** `name` is what errors call the file. */
export function readFileWithin(path: string, name: string, maxBytes: number): Uint8Array {
	let descriptor: number | undefined;
	try {
		descriptor = openSync(path, 'r');
		return readOpenFile(descriptor, name, maxBytes);
	} catch (error) {
		throw error instanceof XPathError ? error : cannotRead(name, describeFileError(error), error);
	} finally {
		if (descriptor !== undefined) closeSync(descriptor);
	}
}

/** Each block is good until the next is asked for. */
export function* blocksOfFile(path: string): Generator<Uint8Array> {
	const descriptor = openSync(path, 'r');
	try {
		const block = new Uint8Array(BLOCK_BYTES);
		for (let length = readSync(descriptor, block); length > 0; length = readSync(descriptor, block))
			yield block.subarray(0, length);
	} finally {
		closeSync(descriptor);
	}
}
