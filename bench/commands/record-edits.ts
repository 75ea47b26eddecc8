// Edits by records under a small heap, beside a filter of the same file and beside the library.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { generateLog, generateRows } from '../inputs.js';
import { inScratchFolder, writeBlocks } from './files.js';
import { COMMAND, type CommandLine, costsOf } from './processes.js';
import { printComparison, printHeading } from './table.js';

const SIZES = [30, 300];
const RECORDS_PER_BLOCK = 10_000;
const NODE = [process.execPath, '--max-old-space-size=64'] as const;

interface RecordJob {
	readonly file: string;
	readonly parts: readonly string[];
	readonly each: string;
	readonly filter: string;
	/** It sets a value of each record to `$mark`. */
	readonly change: string;
}

const entry = (name: string): string =>
	JSON.stringify(new URL(`../../entries/${name}.js`, import.meta.url));

function throughLibrary({ file, each, change }: RecordJob): string {
	const options = `{ name: '${file}', each: '${each}', variables: { mark: 'by' + process.pid } }`;
	return `import { editRecords } from ${entry('documents.node')};
		import { openFile, writeFile } from ${entry('node')};
		await writeFile('${file}', editRecords(${JSON.stringify(change)}, openFile('${file}').input, ${options}));`;
}

function measure(job: RecordJob, size: number, cwd: string): void {
	const { file, parts, each } = job;
	const blocks = Math.ceil((size * 1e6) / parts[1].length);
	writeBlocks(join(cwd, file), parts, blocks);
	const command = [...NODE, COMMAND, '--each', each, file] as const;
	// The mark is new for each run, since a file that does not change is not written.
	const lines: CommandLine[] = [
		[...command, '-e', job.filter],
		['sh', '-c', '"$@" --var mark=by$$', 'sh', ...command, '--in-place', '-e', job.change],
		[...NODE, '--input-type=module', '-e', throughLibrary(job)],
	];
	const check = (output: string, index: number): void => {
		if (index === 0) assert.equal(output.split('\n').length, blocks + 1);
		else assert.match(readFileSync(join(cwd, file)).subarray(-200).toString(), /by\d/);
	};
	const [filtered, edited, byLibrary] = costsOf(lines, cwd, check, size > 100 ? 1 : 3);
	printComparison(`${size} MB of ${file}; the filter`, edited, filtered);
	printComparison('  the library; the command', byLibrary, edited);
}

export function measureRecordEdits(): void {
	const log = generateLog(RECORDS_PER_BLOCK).replaceAll('\n', ',\n');
	const jobs: RecordJob[] = [
		{
			file: 'rows.xml',
			parts: /^(.*?\n)(.*\n)(.*)$/s.exec(generateRows(RECORDS_PER_BLOCK))?.slice(1) as string[],
			each: 'row',
			filter: '.[@id = "r77"]/string(@id)',
			change: 'replace value of node v with $mark',
		},
		{
			file: 'log.json',
			parts: ['[', log, '{}]'],
			each: '*',
			filter: '.[?id = 77]?id',
			change: 'map:put(., "level", $mark)',
		},
	];
	printHeading('Every record edited in place');
	inScratchFolder((cwd) => {
		for (const job of jobs) for (const size of SIZES) measure(job, size, cwd);
	});
}
