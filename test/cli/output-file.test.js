// -o, beside what the shell's ">" does.

import { execSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { COMMAND, folderWith, runCommand as run, runNode, success } from '../support/helpers.js';

const read = (cwd, name) => fs.readFileSync(join(cwd, name), 'utf8');
const isRoot = process.getuid() === 0;
const NOBODY = 65534;

/** Root may write anything, so it gives up its rights once the command's code is loaded. */
function runAsUser(args, cwd) {
	if (!isRoot) return run(args, { cwd });
	for (const name of ['.', ...fs.readdirSync(cwd)]) fs.chownSync(join(cwd, name), NOBODY, NOBODY);
	const demote = `const { argv } = process; Object.defineProperty(process, 'argv', {
		get() { if (process.getuid() === 0 && /cli/.test(new Error().stack)) process.setuid(${NOBODY}); return argv; } });`;
	const preload = `data:text/javascript,${encodeURIComponent(demote)}`;
	return runNode(['--import', preload, COMMAND, ...args], { cwd });
}

test('keeps the mode, the owner, and symbolic and hard links', () => {
	const cwd = folderWith({ file: '<a><b/></a>' });
	const file = join(cwd, 'file');
	fs.chmodSync(file, 0o640);
	if (isRoot) fs.chownSync(file, NOBODY, NOBODY);
	fs.symlinkSync('file', join(cwd, 'link'));
	fs.linkSync(file, join(cwd, 'hard'));
	const { mode, uid, ino } = fs.statSync(file);
	expect(run(['-e', '//b', '-o', 'link', 'file'], { cwd })).toEqual(success(''));
	expect(read(cwd, 'hard')).toBe('<b/>');
	expect(fs.statSync(file)).toMatchObject({ mode, uid, ino });
	expect(fs.lstatSync(join(cwd, 'link')).isSymbolicLink()).toBe(true);
});

test('creates the target of a dangling link', () => {
	const cwd = folderWith();
	fs.symlinkSync('target', join(cwd, 'link'));
	expect(run(['-e', '1', '-o', 'link'], { cwd })).toEqual(success(''));
	expect(read(cwd, 'target')).toBe('1');
});

test('refuses a read-only file', () => {
	const cwd = folderWith({ in: '<a/>', out: 'old' });
	fs.chmodSync(join(cwd, 'out'), 0o444);
	expect(runAsUser(['in', '-o', 'out'], cwd).stderr).toMatch(/Cannot write out: permission/);
	expect(read(cwd, 'out')).toBe('old');
});

test('writes a writable file in a read-only folder', () => {
	const cwd = folderWith({ in: '<a/>', out: 'old content' });
	fs.chmodSync(cwd, 0o555);
	const result = runAsUser(['in', '-o', 'out'], cwd);
	fs.chmodSync(cwd, 0o755);
	expect(result).toEqual(success(''));
	expect(read(cwd, 'out')).toBe('<a/>');
});

test('appends where standard output does', () => {
	const cwd = folderWith({ log: 'old\n' });
	execSync(`{ "${process.execPath}" "${COMMAND}" -e 1 -o /dev/stdout; echo 2; } >> log`, { cwd });
	expect(read(cwd, 'log')).toBe('old\n12\n');
});

test('writes more than it holds in memory', () => {
	const cwd = folderWith({ out: 'old' });
	const line = 'x'.repeat(999);
	expect(run(['-e', `(1 to 10000) ! "${line}"`, '-o', 'out'], { cwd })).toEqual(success(''));
	expect(read(cwd, 'out') === Array(10_000).fill(line).join(' ')).toBe(true);
});

test('leaves the old file whole, and makes no new one, when the query fails late', () => {
	const cwd = folderWith({ out: 'old' });
	for (const name of ['out', 'new']) {
		expect(run(['-e', '1 to 50000, map {}', '-o', name], { cwd }).status).toBe(1);
	}
	expect(fs.readdirSync(cwd)).toEqual(['out']);
	expect(read(cwd, 'out')).toBe('old');
});

test.each(['SIGTERM', 'SIGINT'])('%s ends a long query, and leaves nothing', async (signal) => {
	const cwd = folderWith({ out: 'old' });
	const query = `(1 to 10000) ! "${'x'.repeat(999)}", trace(1, 'busy'), (1 to 1000000000)[. = 0]`;
	const child = spawn(process.execPath, [COMMAND, '-e', `(1 to 2) ! (${query})`, '-o', 'out'], {
		cwd,
		env: { ...process.env, TMPDIR: cwd },
	});
	await once(child.stderr, 'data');
	await setTimeout(300);
	child.kill(signal);
	const ending = await Promise.race([once(child, 'close'), setTimeout(20_000, 'ignored')]);
	child.kill('SIGKILL');
	expect(ending).toEqual([null, signal]);
	expect(fs.readdirSync(cwd)).toEqual(['out']);
	expect(read(cwd, 'out')).toBe('old');
});

describe('a write that fails', () => {
	const OLD = `<a>${'<b>old</b>'.repeat(2000)}</a>`;
	const EDIT = [
		'-e',
		'for $b in //b return replace value of node $b with "newer"',
		'--in-place',
		'f.xml',
	];

	function fileWith(isLinked) {
		const cwd = folderWith({ 'f.xml': OLD });
		if (isLinked) fs.linkSync(join(cwd, 'f.xml'), join(cwd, 'link'));
		return cwd;
	}

	// The old file has 20 kB, and the new one 24.
	test.each(
		[0, 8, 22, 23].flatMap((size) => [
			[size, false],
			[size, true],
		]),
	)('at %i kB leaves the old file (linked: %s)', (size, isLinked) => {
		const cwd = fileWith(isLinked);
		const { status, stderr } = spawnSync(
			'bash',
			['-c', `ulimit -f ${size}; exec "$@"`, '', process.execPath, COMMAND, ...EDIT],
			{ cwd, encoding: 'utf8' },
		);
		expect({ status, stderr }).toEqual({
			status: 1,
			stderr: expect.stringMatching(/Cannot write f\.xml: .* size; it is left as it was/),
		});
		expect(read(cwd, 'f.xml')).toBe(OLD);
		expect(fs.readdirSync(cwd)).toEqual(isLinked ? ['f.xml', 'link'] : ['f.xml']);
	});

	/** From the `turn`th write to a file on, half is written, and then `action` happens. */
	function runBreaking(cwd, turn, action) {
		const patch = `import fs from 'node:fs'; import { syncBuiltinESMExports } from 'node:module';
			const { writeSync } = fs; let count = 0;
			fs.writeSync = (file, bytes, offset, length, position) => {
				if (file <= 2 || ++count < ${turn}) return writeSync(file, bytes, offset, length, position);
				if (count === ${turn}) writeSync(file, bytes, offset, length >> 1, position);
				${action};
			};
			syncBuiltinESMExports();`;
		return runNode(
			['--import', `data:text/javascript,${encodeURIComponent(patch)}`, COMMAND, ...EDIT],
			{ cwd },
		);
	}

	const KILL = "process.kill(process.pid, 'SIGKILL')";

	test('by a kill leaves the old file, or else a copy of it', () => {
		const [plain, linked] = [fileWith(false), fileWith(true)];
		expect(runBreaking(plain, 1, KILL).status).toBe(null);
		expect(read(plain, 'f.xml')).toBe(OLD);
		expect(runBreaking(linked, 2, KILL).status).toBe(null);
		expect(
			read(
				linked,
				fs.readdirSync(linked).find((name) => name.endsWith('.old')),
			),
		).toBe(OLD);
	});

	test('and cannot be undone names the copy', () => {
		const { stderr } = runBreaking(
			fileWith(true),
			2,
			"throw Object.assign(new Error(), { code: 'ENOSPC' })",
		);
		expect(
			fs.readFileSync(/the disk is full.* old content is in (.*)\.$/m.exec(stderr)[1], 'utf8'),
		).toBe(OLD);
	});
});

test('a file without other links keeps its mode and its owner', () => {
	const cwd = folderWith({ file: 'old' });
	const file = join(cwd, 'file');
	if (isRoot) fs.chownSync(file, NOBODY, NOBODY);
	fs.chmodSync(file, 0o2750);
	const { mode, uid, gid } = fs.statSync(file);
	expect(run(['-e', '1', '-o', 'file'], { cwd })).toEqual(success(''));
	expect(fs.statSync(file)).toMatchObject({ mode, uid, gid, size: 1 });
});

test('a missing TMPDIR is named as the cause', () => {
	const options = { cwd: folderWith(), env: { TMPDIR: '/no/such/folder' } };
	expect(run(['-e', '1 to 2000000', '-o', 'out'], options).stderr).toMatch(
		/\/no\/such\/folder.*TMPDIR/,
	);
});

test('a closed standard error does not fail the work', async () => {
	const cwd = folderWith();
	const child = spawn(process.execPath, [COMMAND, '-e', 'trace(1, "note")', '-o', 'out'], { cwd });
	child.stderr.destroy();
	expect(await once(child, 'close')).toEqual([0, null]);
	expect(read(cwd, 'out')).toBe('1');
});
