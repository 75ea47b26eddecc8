import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { XPathError } from '../src/errors.js';
import { joinBytes } from '../src/output/destinations.js';
import { describeFileError } from './read-file.js';

const MAX_BYTES_IN_MEMORY = 1 << 23;
const BLOCK_BYTES = 1 << 20;

export function writeAt(descriptor: number, bytes: Uint8Array, position: number): void {
	for (let done = 0; done < bytes.length; ) {
		done += writeSync(descriptor, bytes, done, bytes.length - done, position + done);
	}
}

/** A failure there is no fault of the file that is to be written. */
export function inTemporaryFolder<Result>(work: () => Result): Result {
	try {
		return work();
	} catch (cause) {
		throw new XPathError(
			'FOER0000',
			`Cannot keep a temporary file in ${tmpdir()}: ${describeFileError(cause)}; set TMPDIR to another folder.`,
			{ cause },
		);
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
		this.chunks.push(chunk);
		this.length += chunk.length;
		if (this.length <= MAX_BYTES_IN_MEMORY) return;
		inTemporaryFolder(() => {
			this.descriptor ??= openNamelessFile();
			let position = this.length - this.chunks.reduce((length, one) => length + one.length, 0);
			for (const bytes of this.chunks.splice(0)) {
				writeAt(this.descriptor, bytes, position);
				position += bytes.length;
			}
		});
	}

	read(start: number, length: number): Uint8Array {
		if (this.descriptor === undefined) {
			if (this.chunks.length !== 1) this.chunks = [joinBytes(this.chunks)];
			return this.chunks[0].subarray(start, start + length);
		}
		const bytes = new Uint8Array(length);
		for (let done = 0; done < length; )
			done += readSync(this.descriptor, bytes, done, length - done, start + done);
		return bytes;
	}

	*blocks(): Generator<Uint8Array> {
		for (let start = 0; start < this.length; start += BLOCK_BYTES)
			yield this.read(start, Math.min(BLOCK_BYTES, this.length - start));
	}

	close(): void {
		if (this.descriptor !== undefined) closeSync(this.descriptor);
	}
}
