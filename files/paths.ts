// Where a path really leads.

import { existsSync, lstatSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { cannotRead } from '../functions/context/resources.js';
import { pathOf } from './read-file.js';

const MAX_LINKS = 40;

/** Of a path or a file: URL. */
export function nativePath(given: string | URL): string {
	return typeof given !== 'string' || given.startsWith('file:') ? pathOf(String(given)) : given;
}

export function isWithin(folder: string, path: string): boolean {
	const steps = relative(folder, path);
	return steps !== '..' && !steps.startsWith(`..${sep}`) && !isAbsolute(steps);
}

/** Where a path leads, whether or not there is a file at its end. */
export function followLinks(path: string, linksLeft = MAX_LINKS): string {
	if (existsSync(path) || dirname(path) === path) return realpathSync.native(path);
	const folder = followLinks(dirname(path), linksLeft);
	const last = join(folder, basename(path));
	const isFolder = existsSync(folder) && statSync(folder).isDirectory();
	if (!isFolder || !lstatSync(last, { throwIfNoEntry: false })?.isSymbolicLink()) return last;
	if (linksLeft === 0) throw cannotRead(path, 'its links form a loop');
	return followLinks(resolve(folder, readlinkSync(last)), linksLeft - 1);
}
