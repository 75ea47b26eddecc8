// Jobs that write many files, beside BaseX. Both must leave the same files.

import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { printRow } from '../measure.js';
import { inScratchFolder, provide } from './files.js';
import { COMMAND, type CommandLine, costsOf, isInstalled } from './processes.js';
import { printComparison, printHeading } from './table.js';

const SMALL_FILES = 1000;
const AS_JSON =
	'map { "id": string(/order/@id), "total": sum(//line ! xs:integer(@n)), "lines": array { //line/string() } }';

function contentsOf(folder: string, parse: (text: string) => unknown): unknown[] {
	return readdirSync(folder).map((name) => [name, parse(readFileSync(join(folder, name), 'utf8'))]);
}

/** We write into `ours`, and BaseX into `theirs`. */
function compare(
	name: string,
	args: readonly string[],
	peerQuery: string,
	cwd: string,
	parse: (text: string) => unknown,
): void {
	const folders = ['ours', 'theirs'].map((folder) => join(cwd, folder));
	for (const folder of folders) mkdirSync(folder);
	writeFileSync(join(cwd, 'peer.xq'), peerQuery);
	const lines: CommandLine[] = [
		[process.execPath, COMMAND, ...args],
		['basex', '-w', 'peer.xq'],
	];
	const [ours, theirs] = costsOf(lines, cwd, () => {});
	const [written, expected] = folders.map((folder) => contentsOf(folder, parse));
	assert.ok(written.length > 0);
	assert.deepEqual(written, expected);
	printComparison(`${name}, ${written.length} files`, ours, theirs);
}

function split(cwd: string): void {
	const into = (folder: string, write: string): string =>
		`for $item in doc("xmark.xml")//item let $name := "${folder}/" || $item/@id || ".xml" return ${write}`;
	compare(
		'Splitting xmark',
		['--allow-write', 'ours', '-e', into('ours', 'put($item, $name)')],
		into('theirs', 'file:write($name, $item, map { "indent": "no" })'),
		cwd,
		(text) => text,
	);
}

function convert(cwd: string): void {
	mkdirSync(join(cwd, 'in'));
	const inputs = Array.from({ length: SMALL_FILES }, (_, id) => {
		const lines = Array.from({ length: 8 }, (_, n) => `<line n="${n + id}">part ${n}</line>`);
		writeFileSync(join(cwd, 'in', `${id}.xml`), `<order id="o${id}">${lines.join('')}</order>`);
		return `in/${id}.xml`;
	});
	compare(
		'XML to JSON',
		['-p', 'method=json', '-e', AS_JSON, '-o', 'ours/', ...inputs],
		`for $name in file:list("in") return file:write("theirs/" || replace($name, "xml$", "json"),
			doc("in/" || $name) ! ${AS_JSON}, map { "method": "json", "indent": "no" })`,
		cwd,
		// BaseX's maps have no order.
		JSON.parse,
	);
}

export function measureManyResults(folder: string | undefined): void {
	printHeading('Many results; BaseX');
	if (!isInstalled('basex')) {
		printRow('skipped: it needs basex');
		return;
	}
	inScratchFolder((cwd) => {
		if (provide('xmark.xml', cwd, folder)) split(cwd);
	});
	inScratchFolder(convert);
}
