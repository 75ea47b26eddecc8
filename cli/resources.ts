// What the command reads beside its inputs: local files, and nothing else.

import { isAscii } from 'node:buffer';
import { gunzipSync } from 'node:zlib';
import { listFolder } from '../files/list-folder.js';
import { pathOf, readFileWithin } from '../files/read-file.js';
import type { ResourceResolver } from '../functions/context/environment.js';
import { cannotRead, tooLarge } from '../functions/context/resources.js';
import { requireRoom } from '../src/heap.js';
import type { Limits } from '../src/limits.js';
import { describeGzipError, isGzip } from './input/gzip.js';

/** Decoding cannot be stopped half way. */
export function requireRoomForText(bytes: Uint8Array): void {
	if (bytes.length > 2 ** 20) requireRoom(bytes.length * (isAscii(bytes) ? 1 : 2));
}

function unpacked(bytes: Uint8Array, uri: string, maxBytes: number): Uint8Array {
	try {
		return gunzipSync(bytes, { maxOutputLength: Math.min(maxBytes, 2 ** 32) });
	} catch (error) {
		if (error instanceof RangeError) throw tooLarge(uri, maxBytes);
		throw cannotRead(uri, describeGzipError(error), error);
	}
}

export function localFiles({ resourceBytes }: Limits): ResourceResolver {
	const read: ResourceResolver = (uri) => {
		const stored = readFileWithin(pathOf(uri), uri, resourceBytes);
		const content = isGzip(stored) ? unpacked(stored, uri, resourceBytes) : stored;
		requireRoomForText(content);
		return { content };
	};
	return Object.assign(read, { list: (uri: string) => listFolder(uri, () => true) });
}
