// Gives a file its new content only once all of that is there, and so that no failure loses both.

import {
	accessSync,
	chmodSync,
	chownSync,
	closeSync,
	constants,
	existsSync,
	fchmodSync,
	fchownSync,
	fsyncSync,
	ftruncateSync,
	lstatSync,
	openSync,
	readlinkSync,
	realpathSync,
	renameSync,
	rmSync,
	type Stats,
	statSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { XPathError } from '../src/errors.js';
import { blocksOfFile, describeFileError } from './read-file.js';
import { hasContent } from './same-content.js';
import { inTemporaryFolder, Spool, writeAt } from './spool.js';
import type { Chunks } from './write-file.js';

/** It may be read more than once. */
export interface Content {
	blocks(): Iterable<Uint8Array>;
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** What a folder or an owner may refuse, though the file itself can be written. */
const REFUSALS = /^(?:EACCES|EPERM|EROFS|EBUSY|EXDEV|EINVAL|ENOTSUP|ERR_ACCESS_DENIED)$/;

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

function isRefusal(error: unknown): boolean {
	return REFUSALS.test((error as NodeJS.ErrnoException).code ?? '');
}

/** Where a path leads, even if it is a link to a file that is yet to be made. */
function targetOf(path: string): string {
	if (existsSync(path)) return realpathSync.native(path);
	const folder = realpathSync.native(dirname(path));
	const isLink = lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
	if (!isLink) return join(folder, basename(path));
	const next = readlinkSync(path);
	return targetOf(isAbsolute(next) ? next : folder + sep + next);
}

function nameBeside(folder: string, path: string, ending: string): string {
	return join(
		folder,
		`${basename(path).slice(0, 40)}.${crypto.randomUUID().slice(0, 8)}.${ending}`,
	);
}

/** Node's permission model allows none of the calls on a descriptor's metadata. Says whether it was made. */
function ifAllowed(call: () => void): boolean {
	try {
		call();
		return true;
	} catch (error) {
		if ((error as NodeJS.ErrnoException).code !== 'ERR_ACCESS_DENIED') throw error;
		return false;
	}
}

/** Gives the number of bytes. */
function writeBlocks(descriptor: number, blocks: Iterable<Uint8Array>): number {
	let length = 0;
	for (const block of blocks) {
		writeAt(descriptor, block, length);
		length += block.length;
	}
	return length;
}

function withFile(
	path: string,
	flags: string | number,
	mode: number | undefined,
	write: (descriptor: number) => void,
	syncs = true,
): void {
	const descriptor = openSync(path, flags, mode);
	try {
		write(descriptor);
		if (syncs) ifAllowed(() => fsyncSync(descriptor));
	} finally {
		closeSync(descriptor);
	}
}

/** False if the new file cannot be made beside the old one, or cannot have its owner. */
function replaceByRename(path: string, old: Stats | undefined, content: Content): boolean {
	const draft = nameBeside(dirname(path), path, 'new');
	try {
		withFile(
			draft,
			'wx',
			old && 0o600,
			(descriptor) => {
				if (old && !ifAllowed(() => fchownSync(descriptor, old.uid, old.gid)))
					chownSync(draft, old.uid, old.gid);
				writeBlocks(descriptor, content.blocks());
				if (old && !ifAllowed(() => fchmodSync(descriptor, old.mode & 0o7777)))
					chmodSync(draft, old.mode & 0o7777);
				// Where there is nothing to lose, many small files need not wait for the disk.
			},
			old !== undefined,
		);
		renameSync(draft, path);
		return true;
	} catch (error) {
		ifAllowed(() => existsSync(draft) && rmSync(draft));
		if (old && isRefusal(error)) return false;
		throw error;
	}
}

function copyContent(path: string, target: number): void {
	ftruncateSync(target, writeBlocks(target, blocksOfFile(path)));
}

function backUp(path: string, folder = dirname(path)): string {
	const backup = nameBeside(folder, path, 'old');
	try {
		withFile(backup, 'wx', 0o600, (descriptor) => copyContent(path, descriptor));
		return backup;
	} catch (error) {
		ifAllowed(() => existsSync(backup) && rmSync(backup));
		if (folder !== tmpdir() && isRefusal(error))
			return inTemporaryFolder(() => backUp(path, tmpdir()));
		throw error;
	}
}

function isReadable(path: string): boolean {
	try {
		accessSync(path, constants.R_OK);
		return true;
	} catch {
		return false;
	}
}

/** Keeps the file's links and owner. Until the new content is whole, a copy has the old. */
function writeOver(path: string, content: Content): void {
	const write = (descriptor: number): void =>
		ftruncateSync(descriptor, writeBlocks(descriptor, content.blocks()));
	// What cannot be read cannot be copied.
	if (!isReadable(path)) {
		withFile(path, constants.O_WRONLY, undefined, write);
		return;
	}
	const backup = backUp(path);
	try {
		withFile(path, 'r+', undefined, write);
	} catch (error) {
		try {
			withFile(path, 'r+', undefined, (descriptor) => copyContent(backup, descriptor));
		} catch {
			throw new XPathError(
				'FOER0000',
				`Cannot write ${path}: ${describeFileError(error)}. It is damaged, and its old content is in ${backup}.`,
			);
		}
		rmSync(backup);
		throw error;
	}
	rmSync(backup);
}

/** `path` is a real one, and need not be there. Without `keepsLinks`, the file's other names keep the old content. */
export function replaceWith(content: Content, path: string, keepsLinks: boolean): void {
	const old = statSync(path, { throwIfNoEntry: false });
	const isShared = (old?.nlink ?? 1) > 1;
	if (isShared && keepsLinks) writeOver(path, content);
	else if (replaceByRename(path, old, content)) return;
	else if (isShared) throw new Error('it has other names, and cannot be replaced on its own');
	else writeOver(path, content);
}

export async function overwriteFile(
	chunks: Chunks,
	path: string,
	keepsSame: boolean,
): Promise<void> {
	// Checked now, so that long work is not done in vain.
	if (existsSync(path)) accessSync(path, constants.W_OK);
	targetOf(path);
	const spool = new Spool();
	try {
		for await (const chunk of chunks) spool.add(chunk);
		if (keepsSame && (await hasContent(path, spool))) return;
		await withoutInterruption(() => replaceWith(spool, targetOf(path), true));
	} finally {
		spool.close();
	}
}
