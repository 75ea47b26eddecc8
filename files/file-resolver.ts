import { existsSync, realpathSync, statSync } from 'node:fs';
import { resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { ResourceResolver } from '../functions/context/environment.js';
import { cannotRead } from '../functions/context/resources.js';
import type { Resource } from '../src/input/decode.js';
import { resolveLimits } from '../src/limits.js';
import { listFolder } from './list-folder.js';
import { followLinks, isWithin, nativePath } from './paths.js';
import { pathOf, readFileWithin } from './read-file.js';

/**
 * A `resolveResource` for the files below `root`, a path or a file: URL. Links are followed, but
 * not out of `root`. Relative URIs start from `root`, unless the settings give a `baseUri`.
 */
export function fileResolver(root: string | URL): ResourceResolver {
	const folder = resolve(nativePath(root));
	if (!existsSync(folder) || !statSync(folder).isDirectory()) {
		throw cannotRead(folder, 'the root of a fileResolver must be a folder');
	}
	const realFolder = realpathSync(folder);

	const resolver: ResourceResolver = (uri, limits): Resource | undefined => {
		const path = pathOf(uri);
		const outside = "it lies outside the fileResolver's root";
		// Checked before the disk is, so that a query cannot learn which files exist elsewhere.
		if (!isWithin(folder, path) && !isWithin(realFolder, path)) throw cannotRead(uri, outside);
		const realPath = followLinks(path);
		if (!isWithin(realFolder, realPath)) throw cannotRead(uri, outside);
		if (!existsSync(realPath)) return undefined;
		if (!statSync(realPath).isFile()) throw cannotRead(uri, 'it is not a regular file');
		return { content: readFileWithin(realPath, uri, resolveLimits(limits).resourceBytes) };
	};
	const mayRead = (path: string): boolean =>
		(isWithin(folder, path) || isWithin(realFolder, path)) &&
		existsSync(path) &&
		isWithin(realFolder, realpathSync(path));
	const list = (uri: string): string[] | undefined => listFolder(uri, mayRead);
	return Object.assign(resolver, { list, baseUri: pathToFileURL(folder + sep).href });
}
