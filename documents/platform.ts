// What needs Node is handed to this layer by the entry for Node.

import { cannotRead } from '../functions/context/resources.js';
import type { Spool } from '../query/deliveries.js';
import { requireRoom } from '../src/heap.js';

export interface Gzip {
	unpack(blocks: AsyncIterable<Uint8Array>, name: string): AsyncIterable<Uint8Array>;
	pack(blocks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array>;
	unpackWhole(bytes: Uint8Array, name: string, maxBytes: number): Uint8Array;
	packWhole(bytes: Uint8Array): Uint8Array;
}

interface Platform {
	/** Without it, what waits is kept in memory. */
	createSpool?(): Spool;
	gzip?: Gzip;
	isAscii(bytes: Uint8Array): boolean;
}

export const platform: Platform = {
	isAscii(bytes) {
		let all = 0;
		for (let index = 0; index < bytes.length; index++) all |= bytes[index];
		return all < 0x80;
	},
};

export function isGzip(head: Uint8Array): boolean {
	return head[0] === 0x1f && head[1] === 0x8b;
}

export function gzipFor(name: string): Gzip {
	if (platform.gzip !== undefined) return platform.gzip;
	throw cannotRead(name, "it is compressed by gzip; pipe it through a DecompressionStream('gzip')");
}

/** Decoding cannot be stopped half way. */
export function requireRoomForText(bytes: Uint8Array): void {
	if (bytes.length > 2 ** 20) requireRoom(bytes.length * (platform.isAscii(bytes) ? 1 : 2));
}
