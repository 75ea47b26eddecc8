// The inputs of whole commands, which are made when a job first needs them.

import {
	appendFileSync,
	existsSync,
	mkdtempSync,
	readFileSync,
	rmSync,
	writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { serializeQuery } from '../../query/compile-query.js';
import {
	generateFeed,
	generateLinks,
	generateLog,
	generateObjects,
	generateRows,
	generateTable,
} from '../inputs.js';

/** Undefined if it needs xmark.xml, and there is no data folder. */
type Make = (xmark: string | undefined) => string | undefined;

const INPUTS = {
	'xmark.xml': (xmark) => xmark,
	'xmark-8.xml': (xmark) => xmark && `<sites>${xmark.replace(/^<\?xml.*?>/, '').repeat(8)}</sites>`,
	'rows.xml': () => generateRows(50_000),
	'many-rows.xml': () => generateRows(520_000),
	'links.xml': () => generateLinks(12_000),
	'feed.xml': () => generateFeed(85_000),
	'json.xml': () =>
		serializeQuery('json-to-xml($json)', { variables: { json: generateObjects(7000) } }),
	'log.jsonl': () => generateLog(400_000),
	'log.json': () => `[${generateLog(400_000).trimEnd().replaceAll('\n', ',\n')}]`,
	'table.csv': () => generateTable(600_000),
} satisfies Record<string, Make>;

export type InputName = keyof typeof INPUTS;

/** Says whether the file is there. */
export function provide(name: InputName, cwd: string, dataFolder: string | undefined): boolean {
	if (existsSync(join(cwd, name))) return true;
	const content = INPUTS[name](dataFolder && readFileSync(join(dataFolder, 'xmark.xml'), 'utf8'));
	if (content) writeFileSync(join(cwd, name), content);
	return Boolean(content);
}

/** Repeats the middle one of three parts. */
export function writeBlocks(
	path: string,
	[start, block, end]: readonly string[],
	count: number,
): void {
	writeFileSync(path, start);
	for (let turn = 0; turn < count; turn++) appendFileSync(path, block);
	appendFileSync(path, end);
}

export function inScratchFolder(work: (cwd: string) => void): void {
	const cwd = mkdtempSync(join(tmpdir(), 'fontoxpath-serialize-'));
	try {
		work(cwd);
	} finally {
		rmSync(cwd, { recursive: true });
	}
}
