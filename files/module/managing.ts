import {
	chmodSync,
	lstatSync,
	mkdirSync,
	readdirSync,
	renameSync,
	rmdirSync,
	rmSync,
	writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { LibraryFunction } from '../../query/library/define.js';
import { define } from '../../query/library/define.js';
import { type LocalFileSystem, Refusal } from '../file-system.js';
import { replaceWith } from '../overwrite.js';
import { isWithin } from '../paths.js';
import { blocksOfFile } from '../read-file.js';
import {
	asFolder,
	diskOf,
	existing,
	fileError,
	isFolder,
	noteChange,
	onDisk,
	requireFolder,
	statOf,
	WRITES,
} from './disk.js';

function makeFolder(path: string, disk: LocalFileSystem): void {
	const real = disk.toChange(path);
	try {
		mkdirSync(real, { recursive: true });
	} catch (error) {
		if (!/^E(?:EXIST|NOTDIR)$/.test((error as NodeJS.ErrnoException).code ?? '')) throw error;
		throw fileError('exists', `Cannot make the folder ${path}: a file is in the way.`);
	}
}

/** Links are followed, and so each path is checked anew. `above` are the folders that are being copied. */
function copy(
	source: string,
	target: string,
	disk: LocalFileSystem,
	above: readonly string[] = [],
): void {
	const real = disk.toRead(source);
	const stats = existing(real);
	if (stats.isDirectory()) {
		if (above.includes(real) || isWithin(real, disk.toChange(target)))
			throw fileError('cyclic', `${source} would be copied into itself.`);
		makeFolder(target, disk);
		for (const name of readdirSync(real))
			copy(join(real, name), join(target, name), disk, [...above, real]);
		return;
	}
	if (!stats.isFile()) throw new Refusal(`${source} is not a regular file`);
	const place = disk.toWrite(target);
	if (place === real) return;
	const isNew = statOf(place) === undefined;
	replaceWith({ blocks: () => blocksOfFile(real) }, place, false);
	if (isNew) chmodSync(place, stats.mode & 0o777);
}

function move(source: string, target: string, disk: LocalFileSystem): void {
	const entry = disk.toRemove(source);
	const isFolderItself = lstatSync(entry).isDirectory();
	const place = isFolderItself ? disk.toChange(target) : disk.toWrite(target);
	if (place === disk.toRead(source)) return;
	if (isFolderItself && statOf(place) !== undefined) {
		makeFolder(place, disk);
		for (const name of readdirSync(entry)) move(join(entry, name), join(place, name), disk);
		rmdirSync(entry);
		return;
	}
	try {
		renameSync(entry, place);
	} catch (error) {
		if ((error as NodeJS.ErrnoException).code !== 'EXDEV') throw error;
		copy(entry, place, disk);
		rmSync(entry, { recursive: true });
	}
}

/** Into a folder that exists, the source goes under its own name. */
function transfer(verb: 'copy' | 'move', work: typeof move): LibraryFunction {
	return define(`file:${verb}($source as xs:string, $target as xs:string) as empty-sequence()`, {
		...WRITES,
		run(from, to, context) {
			const [source, real, isTree] = onDisk(
				verb,
				from,
				context,
				(path, disk) =>
					[path, disk.toRead(path), existing(disk.toRead(path)).isDirectory()] as const,
			);
			return onDisk(`${verb} ${source} to`, to, context, (path, disk) => {
				const goesInto =
					disk.toRead(path) !== real && (isFolder(path, disk) || (!isTree && /[/\\]$/.test(to)));
				const target = goesInto ? join(path, basename(source)) : path;
				const place = disk.toChange(target);
				if (place === real && !isTree) return null;
				if (isTree && isWithin(real, place))
					throw fileError('cyclic', `${source} cannot go into itself.`);
				if (verb === 'move') disk.toRemove(source);
				if (verb === 'copy' && statOf(dirname(place)) === undefined)
					makeFolder(dirname(place), disk);
				requireFolder(dirname(place));
				work(source, target, disk);
				const paths = [target, place, ...(verb === 'move' ? [source, real] : [])];
				noteChange(isTree ? paths.map(asFolder) : paths, context);
				return null;
			});
		},
	});
}

function temporary(kind: 'dir' | 'file', create: (path: string) => void): LibraryFunction {
	return define(
		`file:create-temp-${kind}($prefix as xs:string? := (), $suffix as xs:string? := (), $dir as xs:string? := ()) as xs:string`,
		{
			...WRITES,
			run: (prefix = '', suffix = '', dir, context) =>
				onDisk('write in', dir ?? diskOf(context).temporaryDirectory, context, (folder, disk) => {
					const real = disk.toChange(folder);
					requireFolder(real);
					const name = prefix + crypto.randomUUID().replaceAll('-', '') + suffix;
					if (/[/\\\0]/.test(name))
						throw fileError('invalid-path', 'A prefix or a suffix cannot have a separator.');
					create(join(real, name));
					noteChange([join(folder, name)], context);
					return kind === 'dir' ? asFolder(join(folder, name)) : join(folder, name);
				}),
		},
	);
}

export const MANAGING_FUNCTIONS: readonly LibraryFunction[] = [
	transfer('copy', copy),
	transfer('move', move),
	temporary('dir', (path) => mkdirSync(path, 0o700)),
	temporary('file', (path) => writeFileSync(path, '', { flag: 'wx', mode: 0o600 })),
	define('file:create-dir($dir as xs:string) as empty-sequence()', {
		...WRITES,
		run: (dir, context) =>
			onDisk('make', dir, context, (path, disk) => void makeFolder(path, disk)),
	}),
	define(
		'file:delete($path as xs:string, $recursive as xs:boolean? := false) as empty-sequence()',
		{
			...WRITES,
			run: (given, recurses, context) =>
				onDisk('delete', given, context, (path, disk) => {
					const entry = disk.toRemove(path);
					const isTree =
						statOf(dirname(entry))?.isDirectory() &&
						lstatSync(entry, { throwIfNoEntry: false })?.isDirectory();
					if (isTree && !recurses && readdirSync(entry).length > 0)
						throw fileError('is-dir', `Cannot delete ${path}: it is a folder, and not empty.`);
					if (isTree !== undefined) rmSync(entry, { recursive: true });
					noteChange(isTree ? [path, entry].map(asFolder) : [path, entry], context);
					return null;
				}),
		},
	),
];
