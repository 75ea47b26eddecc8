// Whole commands, beside Saxon-HE and jq.

import assert from 'node:assert/strict';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { printRow } from '../measure.js';
import { inScratchFolder, provide } from './files.js';
import type { CommandJob } from './jobs.js';
import { COMMAND, type CommandLine, costsOf, isInstalled } from './processes.js';
import { printComparison, printHeading, printMeans } from './table.js';

export const SAXON_JAR = process.env.SAXON_JAR ?? '/usr/share/java/Saxon-HE.jar';
const QUERY_FILE = 'query.xq';

function peerOf({ input, filter, edited }: CommandJob): CommandLine {
	if (filter !== undefined) return ['jq', '-c', filter, input as string];
	const source = input === undefined ? [] : [`-s:${input}`];
	const query = edited ? '-qs:.' : `-q:${QUERY_FILE}`;
	return [
		'java',
		'-cp',
		SAXON_JAR,
		'net.sf.saxon.Query',
		query,
		'!omit-xml-declaration=yes',
		...source,
	];
}

function whatIsMissing(
	job: CommandJob,
	cwd: string,
	folder: string | undefined,
): string | undefined {
	const [program] = peerOf(job);
	if (!isInstalled(program)) return program;
	if (program === 'java' && !existsSync(SAXON_JAR)) return 'Saxon-HE, at $SAXON_JAR';
	return job.input && !provide(job.input, cwd, folder) ? 'a data folder with xmark.xml' : undefined;
}

/** Gives our time over the peer's. */
function compare(name: string, job: CommandJob, cwd: string): number {
	writeFileSync(join(cwd, QUERY_FILE), job.query);
	const line: CommandLine = [
		process.execPath,
		COMMAND,
		'-q',
		QUERY_FILE,
		...(job.input ? [job.input] : []),
	];
	let expected: string | undefined;
	const [ours, theirs] = costsOf([line, peerOf(job)], cwd, (output) => {
		expected ??= output;
		assert.ok(
			output !== '' && (job.edited ? expected.includes(job.edited) : output === expected),
			`The result of "${name}" is wrong`,
		);
	});
	return printComparison(name, ours, theirs);
}

export function measureCommands(
	title: string,
	jobs: Readonly<Record<string, CommandJob>>,
	folder: string | undefined,
): void {
	printHeading(title);
	inScratchFolder((cwd) => {
		const shares = Object.entries(jobs).flatMap(([name, job]) => {
			const missing = whatIsMissing(job, cwd, folder);
			if (missing === undefined) return compare(name, job, cwd);
			printRow(name, `skipped: it needs ${missing}`);
			return [];
		});
		printMeans(shares);
	});
}
