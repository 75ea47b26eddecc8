import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import fontoxpath from 'fontoxpath';
import { XPathError } from 'fontoxpath-serialize';
import { expect, onTestFinished } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const COMMAND = join(ROOT, 'dist/cli/main.js');
export const XQUERY = { language: 'XQuery3.1' };

/** An ordinary call of the engine. */
export function evaluate(query, variables = {}, contextItem = null) {
	return fontoxpath.evaluateXPathToString(query, contextItem, null, variables, XQUERY);
}

export function expectError(action, code, message = '') {
	let error;
	try {
		action();
	} catch (thrown) {
		error = thrown;
	}
	expect(error).toBeInstanceOf(XPathError);
	expect(error.message).toMatch(new RegExp(`^${code}: `));
	expect(error.code).toBe(code);
	expect(error.message).toMatch(message);
}

export function writeFiles(folder, files) {
	for (const [name, content] of Object.entries(files)) {
		mkdirSync(dirname(join(folder, name)), { recursive: true });
		writeFileSync(join(folder, name), content);
	}
	return folder;
}

/** A folder with the given files, which is removed after the test. */
export function folderWith(files = {}) {
	const folder = mkdtempSync(join(tmpdir(), 'fontoxpath-serialize-'));
	onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
	return writeFiles(folder, files);
}

export function runNode(args, options = {}) {
	const { status, stdout, stderr } = spawnSync(process.execPath, args, {
		encoding: 'utf8',
		cwd: ROOT,
		...options,
	});
	return { status, stdout, stderr };
}

/** Runs a module in a process of its own, with the engine and the package imported. */
export function runScript(script, ...flags) {
	const imports = `import fontoxpath from 'fontoxpath';
		import { compileQuery, registerFunctions, serialize, serializeQuery } from 'fontoxpath-serialize';`;
	return runNode([...flags, '--input-type=module', '-e', imports + script]);
}

export function runCommand(args, options) {
	return runNode([COMMAND, ...args], options);
}

export const success = (stdout) => ({ status: 0, stdout, stderr: '' });

export function utf16(text, order) {
	const bytes = Buffer.from(text, 'utf16le');
	return order === 'le' ? bytes : bytes.swap16();
}

/** How many lines of a text are not in its next version, in their order. */
export function changedLines(before, after) {
	const [old, next] = [before, after].map((text) => text.split('\n'));
	let longest = Array(next.length + 1).fill(0);
	for (const line of old) {
		const row = [0];
		for (const [at, other] of next.entries())
			row.push(line === other ? longest[at] + 1 : Math.max(row[at], longest[at + 1]));
		longest = row;
	}
	return old.length - longest.at(-1);
}
