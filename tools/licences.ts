import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;

/** The licence of each package that one of `files` belongs to. A bundle must carry these. */
export function licencesOf(files: readonly string[]): string {
	const folders = new Set(files.flatMap((file) => PACKAGE_FOLDER.exec(file)?.[0] ?? []));
	return Array.from(folders, (folder) => {
		const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
		if (file === undefined) throw new Error(`${folder} has no licence file.`);
		const name = folder.replace(/^.*node_modules\//, '');
		return `${name}\n\n${readFileSync(join(folder, file), 'utf8').trim()}\n`;
	}).join('\n\n');
}
