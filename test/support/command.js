// Runs the command's modules within the test's process, which spares starting Node each time.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { expect, vi } from 'vitest';
import { runCommandLine } from '../../dist/cli-modules/command-line.js';
import { folderWith, ROOT } from './helpers.js';

export async function run(args, { cwd = ROOT, input = '', encoding = 'utf8' } = {}) {
	const streams = {
		stdin: Readable.from(Array.isArray(input) ? input : [Buffer.from(input)]),
		stdout: new PassThrough(),
		stderr: new PassThrough(),
	};
	const spies = Object.entries(streams).map(([name, stream]) =>
		vi.spyOn(process, name, 'get').mockReturnValue(stream),
	);
	const outputs = [streams.stdout, streams.stderr].map(buffer);
	process.chdir(cwd);
	const status = await runCommandLine(args);
	process.chdir(ROOT);
	for (const spy of spies) spy.mockRestore();
	streams.stdout.end();
	streams.stderr.end();
	const [stdout, stderr] = await Promise.all(outputs);
	return { status, stdout: stdout.toString(encoding), stderr: stderr.toString() };
}

/** Gives what the files hold afterwards, a character for a byte. */
export async function inPlace(files, ...args) {
	const cwd = folderWith(files);
	const names = Object.keys(files);
	const { status, stderr } = await run([...args, '--in-place', ...names], { cwd });
	const after = names.map((name) => [name, readFileSync(join(cwd, name), 'latin1')]);
	return { status, stderr, files: Object.fromEntries(after) };
}

/** Runs on one file. */
export const on = (name, content, ...args) =>
	run([...args, name], { cwd: folderWith({ [name]: content }) });
export const failure = (message) =>
	expect.objectContaining({ status: 1, stderr: expect.stringMatching(message) });
export const warning = (stdout, message) => ({
	status: 0,
	stdout,
	stderr: expect.stringMatching(message),
});
