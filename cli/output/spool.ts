import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { concatenate } from '../../src/output/destinations.js';

const MAX_BYTES_IN_MEMORY = 1 << 23;
const BLOCK_BYTES = 1 << 20;

function writeAt(descriptor: number, bytes: Uint8Array, position: number): void {
	for (let done = 0; done < bytes.length; ) {
		done += writeSync(descriptor, bytes, done, bytes.length - done, position + done);
	}
}

/** A file without a name is gone with the process, however that ends. */
function openNamelessFile(): number {
	const path = join(tmpdir(), `fontoxpath-serialize-${crypto.randomUUID()}`);
	const descriptor = openSync(path, 'wx+', 0o600);
	unlinkSync(path);
	return descriptor;
}

/** Holds output until it is complete: in memory while it is small, and then on disk. */
export class Spool {
	length = 0;
	private chunks: Uint8Array[] = [];
	private descriptor: number | undefined = undefined;

	add(chunk: Uint8Array): void {
		if (this.descriptor === undefined && this.length > MAX_BYTES_IN_MEMORY) {
			this.descriptor = openNamelessFile();
			writeAt(this.descriptor, concatenate(this.chunks.splice(0)), 0);
		}
		if (this.descriptor === undefined) this.chunks.push(chunk);
		else writeAt(this.descriptor, chunk, this.length);
		this.length += chunk.length;
	}

	/** Copies a range of bytes to the same place in a file. */
	copyTo(target: number, start: number, end: number): void {
		if (this.descriptor === undefined) {
			writeAt(target, concatenate(this.chunks).subarray(start, end), start);
			return;
		}
		const block = new Uint8Array(BLOCK_BYTES);
		for (let position = start; position < end; ) {
			const wanted = Math.min(BLOCK_BYTES, end - position);
			const length = readSync(this.descriptor, block, 0, wanted, position);
			writeAt(target, block.subarray(0, length), position);
			position += length;
		}
	}

	close(): void {
		if (this.descriptor !== undefined) closeSync(this.descriptor);
	}
}
