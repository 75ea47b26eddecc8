import { lstatSync, readdirSync, type Stats } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { cast } from '../../functions/values/cast.js';
import type { LibraryFunction } from '../../query/library/define.js';
import { define } from '../../query/library/define.js';
import { integer } from '../../src/model/items.js';
import { decodePath, existing, onDisk, READS, statOf } from './disk.js';

function test(name: string, holds: (stats: Stats) => boolean): LibraryFunction {
	return define(`file:${name}($path as xs:string) as xs:boolean`, {
		...READS,
		run: (given, context) =>
			onDisk('reach', given, context, (path, disk) => {
				const stats = statOf(disk.toRead(path));
				return stats !== undefined && holds(stats);
			}),
	});
}

/** Links are not followed. */
function totalSize(path: string, stats: Stats): number {
	if (!stats.isDirectory()) return stats.isFile() ? stats.size : 0;
	return readdirSync(path).reduce(
		(sum, name) => sum + totalSize(join(path, name), lstatSync(join(path, name))),
		0,
	);
}

export const PROPERTY_FUNCTIONS: readonly LibraryFunction[] = [
	test('exists', () => true),
	test('is-dir', (stats) => stats.isDirectory()),
	test('is-file', (stats) => stats.isFile()),
	define('file:is-absolute($path as xs:string) as xs:boolean', {
		run: (path) => isAbsolute(decodePath(path)),
	}),
	define('file:last-modified($path as xs:string) as xs:dateTime', {
		...READS,
		run: (given, context) =>
			onDisk('reach', given, context, (path, disk) =>
				cast(existing(disk.toRead(path)).mtime.toISOString(), 'dateTime'),
			),
	}),
	define('file:size($path as xs:string, $recursive as xs:boolean? := false) as xs:integer', {
		...READS,
		run: (given, recurses, context) =>
			onDisk('reach', given, context, (path, disk) => {
				const real = disk.toRead(path);
				const stats = existing(real);
				return integer(stats.isDirectory() && !recurses ? 0 : totalSize(real, stats));
			}),
	}),
];
