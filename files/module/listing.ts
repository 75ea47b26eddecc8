import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { optional, readOptions } from '../../functions/context/options.js';
import type { LibraryFunction } from '../../query/library/define.js';
import { define } from '../../query/library/define.js';
import type { RunContext } from '../../query/runtime/run-context.js';
import { asBoolean, asInteger } from '../../src/model/conversion.js';
import { type Item, toValue } from '../../src/model/items.js';
import { asCallable, callWith } from '../../src/model/lookup.js';
import { listOf } from '../../src/model/sequences.js';
import { DRAFT_RULES } from '../../src/settings.js';
import { globPattern } from '../list-folder.js';
import { asFolder, existing, isFolder, onDisk, READS, requireFolder } from './disk.js';

/** `enters` gets each folder below with its depth, from 1. Links to folders are not entered, so no loop is. */
function below(
	given: string,
	context: RunContext,
	enters: (path: string, depth: number) => boolean,
): { folder: string; paths: string[] } {
	return onDisk('list', given, context, (start, disk) => {
		const real = disk.toRead(start);
		existing(real);
		requireFolder(real);
		const paths: string[] = [];
		const add = (folder: string, depth: number): void => {
			for (const entry of readdirSync(folder, { withFileTypes: true }).sort((a, b) =>
				a.name < b.name ? -1 : 1,
			)) {
				const path = join(folder, entry.name);
				const namesFolder = entry.isDirectory() || (entry.isSymbolicLink() && isFolder(path, disk));
				context.run.spend(1);
				paths.push(namesFolder ? asFolder(path) : path);
				if (entry.isDirectory() && enters(asFolder(path), depth)) add(path, depth + 1);
			}
		};
		add(start, 1);
		return { folder: asFolder(start), paths };
	});
}

const asPathTest = (items: readonly Item[], what: string): ((path: string) => boolean) => {
	const callee = asCallable(toValue(items), 1, what);
	return (path) =>
		asBoolean(listOf(callWith(callee, [path]) ?? false), `The result of t${what.slice(1)}`);
};

const DESCENDANT_OPTIONS = {
	depth: optional(asInteger),
	filter: asPathTest,
	recurse: asPathTest,
};

export const LISTING_FUNCTIONS: readonly LibraryFunction[] = [
	define(
		'file:list($dir as xs:string, $recursive as xs:boolean? := false, $pattern as xs:string? := ()) as xs:string*',
		{
			...READS,
			run(dir, recurses, pattern, context) {
				const { folder, paths } = below(dir, context, () => recurses === true);
				// As in BaseX, commas part several patterns.
				const globs = [pattern ?? '*', ...(pattern?.split(/,\s*(?![^{]*\})/) ?? [])].map(
					globPattern,
				);
				return toValue(
					paths
						.filter((path) => globs.some((glob) => glob.test(basename(path))))
						.map((path) => path.slice(folder.length)),
				);
			},
		},
	),
	define('file:children($path as xs:string) as xs:string*', {
		...READS,
		run: (path, context) => toValue(below(path, context, () => false).paths),
	}),
	define('file:descendants($path as xs:string, $options as map(*)? := ()) as xs:string*', {
		...READS,
		callsOptions: true,
		run(path, options, context) {
			const {
				depth = Number.POSITIVE_INFINITY,
				filter,
				recurse,
			} = readOptions(options, DESCENDANT_OPTIONS, DRAFT_RULES);
			const { paths } = below(
				path,
				context,
				(folder, level) => level <= depth && (recurse?.(folder) ?? true),
			);
			return toValue(filter ? paths.filter(filter) : paths);
		},
	}),
];
