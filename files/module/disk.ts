// What all functions of the module share: their way to the disk, and their errors.

import { type Stats, statSync } from 'node:fs';
import { resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { forgetResource } from '../../functions/standard/documents.js';
import { RaisedError } from '../../functions/standard/errors.js';
import { STEPS_PER_CALL } from '../../query/library/callee.js';
import { FILE_NAMESPACE, NEEDS_FILE_SYSTEM } from '../../query/library/modules.js';
import type { RunContext } from '../../query/runtime/run-context.js';
import type { Charset } from '../../src/encodings/charset.js';
import { findCharset } from '../../src/encodings/find-charset.js';
import { because, descriptionOf, LimitError, quote, XPathError } from '../../src/errors.js';
import type { LocalFileSystem, Refusal } from '../file-system.js';
import { describeFileError } from '../read-file.js';

export const READS = { hasEffect: true } as const;
export const WRITES = { hasEffect: true, changesResources: true } as const;

export function fileError(localName: string, description: string): XPathError {
	return new RaisedError(
		{ prefix: 'file', localName, namespaceURI: FILE_NAMESPACE },
		description,
		[],
	);
}

const CODES: Readonly<Record<string, string>> = {
	ENOENT: 'not-found',
	ENOTDIR: 'no-dir',
	EISDIR: 'is-dir',
	EEXIST: 'exists',
	ENAMETOOLONG: 'invalid-path',
};

export function diskOf({ run }: RunContext): LocalFileSystem {
	run.effects++;
	const { fileSystem } = run.surroundings;
	if (fileSystem) return fileSystem as LocalFileSystem;
	throw fileError('io-error', `No file can be reached: ${NEEDS_FILE_SYSTEM}.`);
}

/** Only a file: URI has escapes. */
export function decodePath(given: string): string {
	try {
		const path = /^file:/i.test(given) ? fileURLToPath(given) : given;
		if (!path.includes('\0')) return path;
	} catch {}
	throw fileError('invalid-path', `${quote(given)} is no path of a local file.`);
}

/** Gives `work` the absolute path. `verb` completes "Cannot …" in its errors. */
export function onDisk<Result>(
	verb: string,
	given: string,
	context: RunContext,
	work: (path: string, disk: LocalFileSystem) => Result,
): Result {
	const disk = diskOf(context);
	const path = resolve(disk.currentDirectory, decodePath(given));
	context.run.spend(STEPS_PER_CALL);
	try {
		return work(path, disk);
	} catch (cause) {
		if (cause instanceof RaisedError || cause instanceof LimitError) throw cause;
		if (cause instanceof XPathError)
			throw /^FO(?:UT1170|ER0000)$/.test(cause.code)
				? fileError('io-error', descriptionOf(cause))
				: cause;
		const { code = '', reason } = cause as NodeJS.ErrnoException & Refusal;
		throw because(
			reason,
			fileError(CODES[code] ?? 'io-error', `Cannot ${verb} ${path}: ${describeFileError(cause)}.`),
		);
	}
}

/** Undefined if nothing is there. */
export function statOf(realPath: string): Stats | undefined {
	try {
		return statSync(realPath, { throwIfNoEntry: false });
	} catch (error) {
		if ((error as NodeJS.ErrnoException).code === 'ENOTDIR') return undefined;
		throw error;
	}
}

export function existing(realPath: string): Stats {
	const stats = statOf(realPath);
	if (stats === undefined) throw fileError('not-found', `There is no file or folder ${realPath}.`);
	return stats;
}

export function requireFolder(realPath: string): void {
	if (!statOf(realPath)?.isDirectory())
		throw fileError('no-dir', `There is no folder ${realPath}.`);
}

export function asFolder(path: string): string {
	return path.endsWith(sep) ? path : path + sep;
}

/** What lies out of reach counts as a file. */
export function isFolder(path: string, disk: LocalFileSystem): boolean {
	try {
		return statSync(disk.toRead(path)).isDirectory();
	} catch {
		return false;
	}
}

/** `doc` and its kin are to see what the query has done there. */
export function noteChange(paths: readonly string[], context: RunContext): void {
	for (const path of new Set(paths)) forgetResource(pathToFileURL(path).href, context);
}

export function charsetFor(encoding: string): Charset {
	try {
		return findCharset(encoding, 'SESU0007');
	} catch (error) {
		throw fileError('unknown-encoding', descriptionOf(error as XPathError));
	}
}
