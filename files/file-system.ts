// What a query may read and write on the disk.

import { accessSync, constants, mkdirSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, isAbsolute, join, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { ResourceResolver } from '../functions/context/environment.js';
import { type Delivery, failedAfter, type QueryFileSystem } from '../query/deliveries.js';
import { because, descriptionOf, quote, XPathError } from '../src/errors.js';
import { fileResolver } from './file-resolver.js';
import { replaceWith } from './overwrite.js';
import { followLinks, isWithin, nativePath } from './paths.js';
import { describeFileError, pathOf } from './read-file.js';

export interface FileSystemOptions {
	/** True for all below the root, or else a list of folders. Default: false. */
	writable?: boolean | readonly (string | URL)[];
	/** Where relative paths start. Default: the root. */
	currentDirectory?: string | URL;
	/** Default: the system's if that is below the root, and else the root. */
	temporaryDirectory?: string | URL;
	/** Files that get no content, each with the reason that the error gives. */
	reserved?: ReadonlyMap<string, string>;
	/** No later run may put a result where an earlier one has. */
	putsOnce?: boolean;
}

/** A path is beyond what the host has granted. The message is the reason. */
export class Refusal extends Error {
	constructor(
		message: string,
		readonly reason?: XPathError['reason'],
	) {
		super(message);
	}
}

/** Each method that takes a path gives the real one, which is all that may then be used. */
export class LocalFileSystem implements QueryFileSystem {
	readonly resolveResource: ResourceResolver;
	readonly currentDirectory: string;
	readonly temporaryDirectory: string;
	private readonly root: string;
	private readonly realRoot: string;
	private readonly writable: readonly string[];
	private reserved: Map<string, string> | undefined = undefined;

	constructor(
		root: string | URL,
		private readonly options: FileSystemOptions,
	) {
		const {
			writable = false,
			currentDirectory = '.',
			temporaryDirectory,
			reserved,
			putsOnce,
			...others
		} = options;
		const [unknown] = Object.keys(others);
		if (unknown !== undefined)
			throw new XPathError('XPTY0004', `fileSystem has no option ${quote(unknown)}.`);
		if (typeof writable !== 'boolean' && !Array.isArray(writable))
			throw new XPathError(
				'XPTY0004',
				'The option writable must be true, false or an array of folders.',
			);
		const read = fileResolver(root);
		this.root = resolve(nativePath(root));
		this.realRoot = followLinks(this.root);
		this.currentDirectory = resolve(this.root, nativePath(currentDirectory));
		this.temporaryDirectory = resolve(
			this.root,
			nativePath(temporaryDirectory ?? (this.isInRoot(tmpdir()) ? tmpdir() : '.')),
		);
		const folders = typeof writable === 'boolean' ? (writable ? [this.root] : []) : writable;
		this.writable = folders.map((folder) =>
			followLinks(resolve(this.currentDirectory, nativePath(folder))),
		);
		this.resolveResource = Object.assign(read, {
			baseUri: pathToFileURL(join(this.currentDirectory, sep)).href,
		});
	}

	/** Whether it is the whole of the disk, with its pipes and devices. */
	get isUnbounded(): boolean {
		return dirname(this.realRoot) === this.realRoot;
	}

	toRead(path: string): string {
		// Checked before the disk is, so that a query cannot learn which files exist elsewhere.
		const real = this.isInRoot(path) ? followLinks(path) : undefined;
		if (real !== undefined && (this.isUnbounded || isWithin(this.realRoot, real))) return real;
		throw new Refusal("it lies outside the fileSystem's root");
	}

	toChange(path: string): string {
		const real = this.toRead(path);
		if (this.writable.some((folder) => isWithin(folder, real))) return real;
		throw new Refusal('it is not in a writable folder', 'not writable');
	}

	/** For the entry itself, be it a link. The folder that has it is what changes. */
	toRemove(path: string): string {
		return join(this.toChange(dirname(path)), basename(path));
	}

	/** For a file that is to get content. `isForHost` says that it needs no leave. */
	toWrite(path: string, isForHost = false): string {
		const real = isForHost ? this.toRead(path) : this.toChange(path);
		const reason = this.reservedFiles().get(real);
		if (reason !== undefined) throw new Refusal(reason);
		const old = statSync(real, { throwIfNoEntry: false });
		if (old === undefined) return real;
		if (old.isDirectory()) throw Object.assign(new Error(), { code: 'EISDIR' });
		if (!old.isFile()) throw new Refusal('it is not a regular file');
		accessSync(real, constants.W_OK);
		return real;
	}

	deliver(results: readonly Delivery[]): void {
		const places = new Map<string, Delivery>();
		for (const result of results) {
			const path = this.placeOf(result);
			if (places.has(path))
				throw new XPathError('XUDY0031', `Two results would be written to ${path}.`);
			places.set(path, result);
		}
		const written: string[] = [];
		const folders = new Set<string>();
		for (const [path, result] of places) {
			try {
				if (folders.size < folders.add(dirname(path)).size)
					mkdirSync(dirname(path), { recursive: true });
				replaceWith(result, path, result.isForHost);
			} catch (cause) {
				throw failedAfter(
					written,
					cause instanceof XPathError
						? descriptionOf(cause)
						: `Cannot write ${path}: ${describeFileError(cause)}.`,
					cause,
				);
			}
			written.push(path);
			if (this.options.putsOnce)
				this.reservedFiles().set(path, 'an earlier result has been put there');
		}
	}

	private placeOf({ uri, isForHost }: Delivery): string {
		let name = uri;
		try {
			name = pathOf(uri);
			if (name.endsWith(sep)) throw new Refusal('it names a folder');
			return this.toWrite(name, isForHost);
		} catch (cause) {
			const problem =
				cause instanceof XPathError ? 'it is no local file' : describeFileError(cause);
			throw because(
				(cause as Refusal).reason,
				new XPathError('FOUP0002', `Cannot write ${name}: ${problem}. No file has been written.`, {
					cause,
				}),
			);
		}
	}

	private isInRoot(path: string): boolean {
		return this.isUnbounded || isWithin(this.root, path) || isWithin(this.realRoot, path);
	}

	private reservedFiles(): Map<string, string> {
		this.reserved ??= new Map(
			Array.from(this.options.reserved ?? [], ([path, reason]) => [
				followLinks(isAbsolute(path) ? path : this.currentDirectory + sep + path),
				reason,
			]),
		);
		return this.reserved;
	}
}

/** A `fileSystem` option for the files below `root`, a path or a file: URL. Links are followed, but not out of it. */
export function fileSystem(root: string | URL, options: FileSystemOptions = {}): QueryFileSystem {
	return new LocalFileSystem(root, options);
}
