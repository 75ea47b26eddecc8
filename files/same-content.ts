import { existsSync } from 'node:fs';
import { isGzip } from '../documents/platform.js';
import { GZIP } from './gzip.js';
import { openFile } from './open-file.js';
import type { Spool } from './spool.js';

/** Packed bytes may differ where what they hold does not. */
export async function hasContent(path: string, spool: Spool): Promise<boolean> {
	if (!existsSync(path)) return false;
	const { input, size } = openFile(path);
	const isPacked = isGzip(spool.read(0, Math.min(spool.length, 2)));
	if (!isPacked && size !== spool.length) return false;
	async function* spooled(): AsyncGenerator<Uint8Array> {
		yield* spool.blocks();
	}
	const [olds, news] = [input, spooled()].map((blocks) =>
		isPacked ? GZIP.unpack(blocks, path) : blocks,
	);
	const others = news[Symbol.asyncIterator]();
	let other: Uint8Array = new Uint8Array();
	try {
		for await (let block of olds) {
			while (block.length > 0) {
				if (other.length === 0) other = (await others.next()).value;
				if (other === undefined) return false;
				const length = Math.min(block.length, other.length);
				if (Buffer.compare(block.subarray(0, length), other.subarray(0, length)) !== 0)
					return false;
				[block, other] = [block.subarray(length), other.subarray(length)];
			}
		}
		return other.length === 0 && (await others.next()).done === true;
	} finally {
		await others.return?.();
	}
}
