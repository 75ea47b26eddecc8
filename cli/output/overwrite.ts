// Writes into a file as the shell's ">" does, so that it keeps its links, owner and permissions,
// but only once all of the new content is there.

import {
	accessSync,
	closeSync,
	constants,
	existsSync,
	fstatSync,
	ftruncateSync,
	openSync,
	realpathSync,
	rmSync,
	statSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { Spool } from './spool.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** A device or a pipe has no old content to keep. */
export function isStream(path: string): boolean {
	return statSync(path, { throwIfNoEntry: false })?.isFile() === false;
}

/** Holds a signal back until `work` is done. At other times the system ends the process at once. */
async function withoutInterruption(work: () => void): Promise<void> {
	let received: NodeJS.Signals | undefined;
	const note = (signal: NodeJS.Signals): void => {
		received = signal;
	};
	for (const signal of SIGNALS) process.on(signal, note);
	try {
		work();
	} finally {
		// Signals are delivered between two turns of the event loop.
		await setImmediate();
		await setImmediate();
		for (const signal of SIGNALS) process.off(signal, note);
		if (received !== undefined) process.kill(process.pid, received);
	}
}

function copyInto(path: string, spool: Spool): void {
	const isNew = !existsSync(path);
	const descriptor = openSync(path, constants.O_WRONLY | constants.O_CREAT);
	try {
		const shared = Math.min(fstatSync(descriptor).size, spool.length);
		try {
			// What needs more room goes first, so that a full disk leaves the old content as it was.
			spool.copyTo(descriptor, shared, spool.length);
		} catch (error) {
			if (isNew) rmSync(realpathSync(path));
			else ftruncateSync(descriptor, shared);
			throw error;
		}
		spool.copyTo(descriptor, 0, shared);
		ftruncateSync(descriptor, spool.length);
	} finally {
		closeSync(descriptor);
	}
}

export async function overwriteFile(
	chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
	path: string,
): Promise<void> {
	// Checked now, so that long work is not done in vain.
	if (existsSync(path)) accessSync(path, constants.W_OK);
	else accessSync(dirname(path));
	const spool = new Spool();
	try {
		for await (const chunk of chunks) spool.add(chunk);
		await withoutInterruption(() => copyInto(path, spool));
	} finally {
		spool.close();
	}
}
