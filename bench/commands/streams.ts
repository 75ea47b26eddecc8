// --each on a pipe, under a small heap, beside saxes's parsing and jq on the same records as lines.

import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { generateFeed, generateLog, generateRows } from '../inputs.js';
import { figure, printRow, ratio } from '../measure.js';
import { inScratchFolder, writeBlocks } from './files.js';
import { COMMAND_JOBS } from './jobs.js';
import { COMMAND, type CommandLine, type Cost, costsOf, isInstalled } from './processes.js';

const SIZES = [30, 300];
const RECORDS_PER_BLOCK = 10_000;

const SAXES = `const parser = new (require(${JSON.stringify(createRequire(import.meta.url).resolve('saxes'))}).SaxesParser)({ xmlns: true });
	let count = 0;
	parser.on('opentag', () => count++);
	process.stdin.setEncoding('utf8').on('data', (text) => parser.write(text)).on('end', () => console.log(parser.close() && count));`;

function piped(file: string, line: CommandLine): CommandLine {
	return ['sh', '-c', `cat ${file} | "$@"`, 'sh', ...line];
}

function filter(file: string, name: string, query: string): CommandLine {
	return piped(file, [
		process.execPath,
		'--max-old-space-size=64',
		COMMAND,
		'--each',
		name,
		'-e',
		query,
	]);
}

function printCosts(name: string, [ours, theirs]: readonly Cost[]): void {
	printRow(
		name,
		figure(ours.milliseconds, ' ms'),
		figure(theirs.milliseconds, ' ms'),
		ratio(ours.milliseconds / theirs.milliseconds),
		figure(ours.megabytes, ' MB'),
	);
}

function measureXml(
	name: string,
	document: string,
	record: string,
	query: string,
	size: number,
	cwd: string,
): void {
	const parts = /^(.*?\n)(.*\n)(.*)$/s.exec(document)?.slice(1) as string[];
	const blocks = Math.ceil((size * 1e6) / Buffer.byteLength(parts[1]));
	writeBlocks(join(cwd, 'a.xml'), parts, blocks);
	const lines = [filter('a.xml', record, query), piped('a.xml', [process.execPath, '-e', SAXES])];
	// The query picks one record of each block.
	const check = (output: string, index: number): void =>
		assert.ok(index > 0 || output.split('\n').length === blocks + 1);
	printCosts(`${size} MB of ${name}; saxes`, costsOf(lines, cwd, check));
}

function measureJson(size: number, cwd: string): void {
	const block = generateLog(RECORDS_PER_BLOCK);
	const blocks = Math.ceil((size * 1e6) / block.length);
	writeBlocks(join(cwd, 'a.jsonl'), ['', block, ''], blocks);
	writeBlocks(join(cwd, 'a.json'), ['[', block.replaceAll('\n', ','), '{}]'], blocks);
	const { query, filter: program } = COMMAND_JOBS['lines: a filter'];
	let expected: string | undefined;
	const check = (output: string): void => {
		expected ??= output;
		assert.ok(output !== '' && output === expected);
	};
	printCosts(
		`${size} MB of one JSON array; jq`,
		costsOf(
			[filter('a.json', '*', query), piped('a.jsonl', ['jq', '-c', program as string])],
			cwd,
			check,
		),
	);
}

export function measureStreams(): void {
	printRow('Streams', ...['ours', 'the peer', 'ratio', 'peak'].map((text) => text.padStart(10)));
	inScratchFolder((cwd) => {
		for (const size of SIZES) {
			measureXml('small rows', generateRows(RECORDS_PER_BLOCK), 'row', '.[@id = "r77"]', size, cwd);
			measureXml(
				'a feed',
				generateFeed(RECORDS_PER_BLOCK),
				'entry',
				'.[*:id = "urn:entry:77"]/*:title',
				size,
				cwd,
			);
			if (isInstalled('jq')) measureJson(size, cwd);
		}
	});
}
