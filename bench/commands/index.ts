// Times whole commands, from their start to their end, beside Saxon-HE and jq.

import { strict as assert } from 'node:assert';
import { execFileSync, spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { generateLog, generateRows } from '../inputs.js';
import { figure, printRow, type Run, ratio, timeInterleaved } from '../measure.js';
import { COMMAND_JOBS, type CommandJob } from './jobs.js';

const ROUNDS = 3;
const COMMAND = fileURLToPath(new URL('../../cli/main.js', import.meta.url));
const SAXON_JAR = process.env.SAXON_JAR ?? '/usr/share/java/Saxon-HE.jar';
const QUERY_FILE = 'query.xq';

type CommandLine = readonly [program: string, ...args: string[]];

const isInstalled = (program: string): boolean => !spawnSync(program, ['--version']).error;

function peerOf({ input, filter }: CommandJob): CommandLine {
	if (filter !== undefined) return ['jq', '-c', filter, input as string];
	const source = input === undefined ? [] : [`-s:${input}`];
	const query = ['net.sf.saxon.Query', `-q:${QUERY_FILE}`, '!omit-xml-declaration=yes'];
	return ['java', '-cp', SAXON_JAR, ...query, ...source];
}

function whatIsMissing(job: CommandJob, cwd: string): string | undefined {
	if (job.input && !existsSync(join(cwd, job.input))) return `a data folder with ${job.input}`;
	const [program] = peerOf(job);
	if (!isInstalled(program)) return program;
	return program === 'java' && !existsSync(SAXON_JAR) ? 'Saxon-HE, at $SAXON_JAR' : undefined;
}

/** The least that a job on XML can take: starting Node, and parsing with slimdom. */
function floorOf({ input }: CommandJob): CommandLine[] {
	if (!input?.endsWith('.xml')) return [];
	const slimdom = JSON.stringify(createRequire(import.meta.url).resolve('slimdom'));
	const script = `require(${slimdom}).parseXmlDocument(fs.readFileSync('${input}', 'utf8'))`;
	return [[process.execPath, '-e', script]];
}

/** Gives our time over the peer's. */
function compare(name: string, job: CommandJob, cwd: string): number {
	writeFileSync(join(cwd, QUERY_FILE), job.query);
	const ours = [COMMAND, '-q', QUERY_FILE, ...(job.input ? [job.input] : [])];
	const runOf =
		([program, ...args]: CommandLine): Run =>
		() =>
			execFileSync(program, args, { cwd, encoding: 'utf8', maxBuffer: 2 ** 30 });
	let expected: string | undefined;
	const check = (result: string, index: number): void => {
		if (index > 1) return;
		expected ??= result;
		assert.ok(result !== '' && result === expected, `The peer has another result for "${name}"`);
	};
	const runs = [[process.execPath, ...ours] as const, peerOf(job), ...floorOf(job)].map(runOf);
	const [time, peerTime, ...floors] = timeInterleaved(runs, ROUNDS, check, 0);
	printRow(
		name,
		figure(time, ' ms'),
		figure(peerTime, ' ms'),
		ratio(time / peerTime),
		...floors.map((floor) => ratio(floor / peerTime)),
	);
	return time / peerTime;
}

export function measureCommands(folder: string | undefined): void {
	const cwd = mkdtempSync(join(tmpdir(), 'fontoxpath-serialize-'));
	try {
		if (folder !== undefined) copyFileSync(join(folder, 'xmark.xml'), join(cwd, 'xmark.xml'));
		writeFileSync(join(cwd, 'rows.xml'), generateRows(50_000));
		writeFileSync(join(cwd, 'log.jsonl'), generateLog(400_000));
		printRow(
			'Whole commands',
			...['ours', 'the peer', 'ratio', 'floor'].map((text) => text.padStart(10)),
		);
		const logarithms = Object.entries(COMMAND_JOBS).flatMap(([name, job]) => {
			const missing = whatIsMissing(job, cwd);
			if (missing === undefined) return Math.log(compare(name, job, cwd));
			printRow(name, `skipped: it needs ${missing}`);
			return [];
		});
		const mean = logarithms.reduce((sum, one) => sum + one, 0) / logarithms.length;
		if (logarithms.length > 0) printRow('Geometric mean', ' '.repeat(22), ratio(Math.exp(mean)));
	} finally {
		rmSync(cwd, { recursive: true });
	}
}
