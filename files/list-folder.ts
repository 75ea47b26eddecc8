// A folder as a collection, with the parameters of Saxon's directory URIs.

import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { cannotRead } from '../functions/context/resources.js';
import { quote, XPathError } from '../src/errors.js';
import { describeFileError, pathOf } from './read-file.js';

/** `*`, `?`, sets such as `[0-9]`, and alternatives such as `*.(xml|xsl)` or `*.{xml,xsl}`. */
export function globPattern(glob: string): RegExp {
	const plain = (text: string): string =>
		text
			.replace(/[.+^${}[\]\\]/g, '\\$&')
			.replaceAll('?', '.')
			.replace(/\*+/g, '.*');
	const source = glob.replace(
		/\[(!?)([^\]]+)\]|\{([^}]*)\}|[^[{]+|./gs,
		(part, not, set, choices) => {
			// A name may have brackets of its own.
			if (set !== undefined)
				return `(?:[${not && '^'}${set.replaceAll('\\', '\\\\')}]|${plain(part)})`;
			return choices === undefined
				? plain(part)
				: `(?:${[...choices.split(','), part].map(plain).join('|')})`;
		},
	);
	return new RegExp(`^(?:${source})$`, 's');
}

function readParameters(uri: string, query: string): { select: RegExp; recurses: boolean } {
	const values = { select: '*', recurse: 'no' };
	for (const pair of query.split(/[;&]/).filter(Boolean)) {
		const [name, value] = pair.split('=');
		const isKnown =
			name === 'select' ? value : name === 'recurse' && /^(?:yes|no|true|false)$/.test(value);
		if (!isKnown)
			throw cannotRead(uri, `a folder takes select=GLOB and recurse=yes|no, not ${quote(pair)}`);
		values[name as keyof typeof values] = decodeURIComponent(value);
	}
	return { select: globPattern(values.select), recurses: /yes|true/.test(values.recurse) };
}

/**
 * The URIs of the files, in the order of their names. `mayRead` says which paths can be seen. Links
 * to folders are not followed, so no loop is.
 */
export function listFolder(uri: string, mayRead: (path: string) => boolean): string[] | undefined {
	const [, folderUri, query] = /^([^?]*)\??(.*)$/s.exec(uri) as string[];
	if (folderUri === '') return undefined;
	const root = pathOf(folderUri);
	try {
		const { select, recurses } = readParameters(uri, query);
		if (!mayRead(root) || !statSync(root, { throwIfNoEntry: false })?.isDirectory())
			return undefined;
		const list = (folder: string): string[] =>
			readdirSync(folder, { withFileTypes: true })
				.sort((a, b) => (a.name < b.name ? -1 : 1))
				.flatMap((entry) => {
					const path = join(folder, entry.name);
					if (entry.isDirectory()) return recurses ? list(path) : [];
					const isListed = select.test(entry.name) && existsSync(path) && statSync(path).isFile();
					return isListed && mayRead(path) ? [pathToFileURL(path).href] : [];
				});
		return list(root);
	} catch (error) {
		throw error instanceof XPathError ? error : cannotRead(uri, describeFileError(error), error);
	}
}
