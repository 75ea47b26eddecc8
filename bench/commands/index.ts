// Whole commands, beside Saxon-HE and jq, or beside another build.

import assert from 'node:assert/strict';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { printRow } from '../measure.js';
import { inScratchFolder, provide } from './files.js';
import type { CommandJob } from './jobs.js';
import { COMMAND, type CommandLine, commandOf, costsOf, isInstalled } from './processes.js';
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
	[program]: CommandLine,
): string | undefined {
	if (!isInstalled(program)) return program;
	if (program === 'java' && !existsSync(SAXON_JAR)) return 'Saxon-HE, at $SAXON_JAR';
	return job.input && !provide(job.input, cwd, folder) ? 'a data folder with xmark.xml' : undefined;
}

function lineOf(command: string, { input }: CommandJob): CommandLine {
	return [process.execPath, command, '-q', QUERY_FILE, ...(input ? [input] : [])];
}

/** Gives our time over the peer's. */
function compare(name: string, job: CommandJob, peer: CommandLine, cwd: string): number {
	writeFileSync(join(cwd, QUERY_FILE), job.query);
	let expected: string | undefined;
	const [ours, theirs] = costsOf([lineOf(COMMAND, job), peer], cwd, (output) => {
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
	otherBuild?: string,
): void {
	printHeading(title);
	inScratchFolder((cwd) => {
		const shares = Object.entries(jobs).flatMap(([name, job]) => {
			const peer = otherBuild ? lineOf(commandOf(otherBuild), job) : peerOf(job);
			const missing = whatIsMissing(job, cwd, folder, peer);
			if (missing === undefined) return compare(name, job, peer, cwd);
			printRow(name, `skipped: it needs ${missing}`);
			return [];
		});
		printMeans(shares);
	});
}
