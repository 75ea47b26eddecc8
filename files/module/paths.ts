import { EOL } from 'node:os';
import { basename, delimiter, dirname, isAbsolute, parse, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { anyUri } from '../../functions/standard/uris.js';
import type { LibraryFunction } from '../../query/library/define.js';
import { define } from '../../query/library/define.js';
import type { RunContext } from '../../query/runtime/run-context.js';
import { quote } from '../../src/errors.js';
import {
	asFolder,
	decodePath,
	diskOf,
	existing,
	fileError,
	isFolder,
	onDisk,
	READS,
} from './disk.js';

/** That of a folder ends in a separator. */
function absolute(given: string, context: RunContext): string {
	return onDisk('reach', given, context, (path, disk) =>
		/[/\\]$/.test(given) || isFolder(path, disk) ? asFolder(path) : path,
	);
}

function resolveAgainst(path: string, base: string): string {
	if (!isAbsolute(base))
		throw fileError('is-relative', `The base ${quote(base)} is not an absolute path.`);
	const resolved = resolve(base.endsWith(sep) ? base : dirname(base), path);
	return path.endsWith(sep) ? asFolder(resolved) : resolved;
}

export const PATH_FUNCTIONS: readonly LibraryFunction[] = [
	define('file:name($path as xs:string) as xs:string', {
		run: (path) => basename(decodePath(path)),
	}),
	define('file:parent($path as xs:string) as xs:string?', {
		run: (given, context) =>
			onDisk('reach', given, context, (path) =>
				dirname(path) === path ? null : asFolder(dirname(path)),
			),
	}),
	define('file:resolve-path($path as xs:string, $base as xs:string? := ()) as xs:string', {
		...READS,
		run: (path, base, context) =>
			absolute(
				base === undefined ? path : resolveAgainst(decodePath(path), decodePath(base)),
				context,
			),
	}),
	define('file:path-to-native($path as xs:string) as xs:string', {
		...READS,
		run: (given, context) =>
			onDisk('reach', given, context, (path, disk) => {
				const real = disk.toRead(path);
				return existing(real).isDirectory() ? asFolder(real) : real;
			}),
	}),
	define('file:path-to-uri($path as xs:string) as xs:anyURI', {
		...READS,
		run: (path, context) => anyUri(pathToFileURL(absolute(path, context)).href),
	}),
	define('file:dir-separator() as xs:string', { run: () => sep }),
	define('file:path-separator() as xs:string', { run: () => delimiter }),
	define('file:line-separator() as xs:string', { run: () => EOL }),
	define('file:temp-dir() as xs:string', {
		run: (context) => asFolder(diskOf(context).temporaryDirectory),
	}),
	define('file:current-dir() as xs:string', {
		run: (context) => asFolder(diskOf(context).currentDirectory),
	}),
	define('file:list-roots() as xs:string*', {
		run: (context) => parse(diskOf(context).currentDirectory).root,
	}),
	define('file:base-dir() as xs:string?', {
		run: ({ environment: { baseUri } }) =>
			baseUri?.startsWith('file:') ? decodePath(new URL('.', baseUri).href) : null,
	}),
];
