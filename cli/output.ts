import { randomUUID } from 'node:crypto';
import {
	chmodSync,
	createWriteStream,
	openSync,
	realpathSync,
	renameSync,
	rmSync,
	statSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { describeFileError } from '../functions/node/files.js';
import { XPathError } from '../src/errors.js';

function cannotWrite(name: string, error: unknown): unknown {
	if (!(error instanceof Error) || !('syscall' in error)) return error;
	return new XPathError('FOER0000', `Cannot write ${name}: ${describeFileError(error)}.`);
}

export async function writeToStandardOutput(chunks: Iterable<Uint8Array | string>): Promise<void> {
	try {
		await pipeline(chunks, process.stdout, { end: false });
	} catch (error) {
		// A reader such as `head` may leave when it has enough.
		if ((error as NodeJS.ErrnoException).code !== 'EPIPE') throw cannotWrite('the output', error);
	}
}

/** Writes beside the file and then renames, so that a failure leaves the old file whole. */
async function replaceFile(
	chunks: Iterable<Uint8Array>,
	path: string,
	mode?: number,
): Promise<void> {
	const draft = join(dirname(path), `.${randomUUID()}.tmp`);
	const discard = (): void => rmSync(draft, { force: true });
	const fd = openSync(draft, 'wx', mode);
	for (const signal of ['SIGINT', 'SIGTERM'] as const) {
		process.once(signal, () => {
			discard();
			process.kill(process.pid, signal);
		});
	}
	try {
		await pipeline(chunks, createWriteStream(draft, { fd }));
		if (mode !== undefined) chmodSync(draft, mode);
		renameSync(draft, path);
	} finally {
		discard();
	}
}

export async function writeToFile(chunks: Iterable<Uint8Array>, path: string): Promise<void> {
	try {
		const existing = statSync(path, { throwIfNoEntry: false });
		if (existing === undefined) await replaceFile(chunks, path);
		else if (existing.isFile()) await replaceFile(chunks, realpathSync(path), existing.mode);
		else await pipeline(chunks, createWriteStream(path));
	} catch (error) {
		throw cannotWrite(path, error);
	}
}
