// RFC 1952. A file may have several members, and zeros between them.

import { once } from 'node:events';
import { pipeline, Readable } from 'node:stream';
import type * as Zlib from 'node:zlib';
import type { Gzip } from '../documents/platform.js';
import { cannotRead, tooLarge } from '../functions/context/resources.js';
import { messageOf, type XPathError } from '../src/errors.js';
import { joinBytes } from '../src/output/destinations.js';

const BLOCK_BYTES = 1 << 17;

/** Loaded by the few jobs that need it. */
const zlib = (): typeof Zlib => process.getBuiltinModule('node:zlib');

function damaged(name: string, error: unknown): XPathError {
	return cannotRead(name, `its gzip data is damaged or cut off (${messageOf(error)})`, error);
}

function withoutPadding(bytes: Uint8Array): Uint8Array {
	const start = bytes.findIndex((byte) => byte !== 0);
	return bytes.subarray(start < 0 ? bytes.length : start);
}

/** Gives what an inflater makes of a block, or of the end. It is read no faster than it is taken. */
async function* inflated(
	inflater: Zlib.Gunzip,
	block: Uint8Array | undefined,
	name: string,
): AsyncGenerator<Uint8Array> {
	let isDone = false;
	const done = (): void => {
		isDone = true;
		inflater.emit('readable');
	};
	if (block) inflater.write(block, done);
	else inflater.once('end', done).end();
	try {
		for (;;) {
			const chunk: Uint8Array | null = inflater.read();
			if (inflater.errored) throw inflater.errored;
			if (chunk !== null) yield chunk;
			else if (isDone) return;
			else await once(inflater, 'readable');
		}
	} catch (error) {
		throw damaged(name, error);
	}
}

export const GZIP: Gzip = {
	async *unpack(blocks, name) {
		let inflater: Zlib.Gunzip | undefined;
		try {
			for await (const block of blocks) {
				let rest = inflater ? block : withoutPadding(block);
				while (rest.length > 0) {
					inflater ??= zlib()
						.createGunzip({ chunkSize: BLOCK_BYTES })
						.on('error', () => {});
					const { bytesWritten } = inflater;
					yield* inflated(inflater, rest, name);
					// It stops at the first zero after a member.
					rest = rest.subarray(inflater.bytesWritten - bytesWritten);
					if (rest.length === 0) break;
					inflater.destroy();
					[inflater, rest] = [undefined, withoutPadding(rest)];
				}
			}
			if (inflater) yield* inflated(inflater, undefined, name);
		} finally {
			inflater?.destroy();
		}
	},
	// An error of either reaches whoever reads the stream.
	pack: (blocks) =>
		pipeline(Readable.from(blocks, { highWaterMark: 1 }), zlib().createGzip(), () => {}),
	unpackWhole(bytes, name, maxBytes) {
		const members: Uint8Array[] = [];
		try {
			for (let [rest, room] = [bytes, Math.min(maxBytes, 2 ** 32)]; rest.length > 0; ) {
				const { buffer, engine } = zlib().gunzipSync(rest, {
					maxOutputLength: Math.max(room, 1),
					info: true,
				}) as unknown as { buffer: Uint8Array; engine: Zlib.Gunzip };
				members.push(buffer);
				[rest, room] = [withoutPadding(rest.subarray(engine.bytesWritten)), room - buffer.length];
			}
		} catch (error) {
			throw error instanceof RangeError ? tooLarge(name, maxBytes) : damaged(name, error);
		}
		return members.length === 1 ? members[0] : joinBytes(members);
	},
	packWhole: (bytes) => zlib().gzipSync(bytes),
};
