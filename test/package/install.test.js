// The package as a user gets it: packed, or from git, and installed in an empty folder.

import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { publint } from 'publint';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ROOT, writeFiles } from '../support/helpers.js';

const scratch = mkdtempSync(join(tmpdir(), 'fontoxpath-serialize-'));
const source = join(scratch, 'source');
const run = (cwd, command, ...args) =>
	execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

const PROGRAM = `import fontoxpath from 'fontoxpath';
import { registerFunctions, serializeQuery, XPathError } from 'fontoxpath-serialize';
import { type SerializationParameters, serializeToBytes } from 'fontoxpath-serialize/core';
import 'fontoxpath-serialize/multi-byte-encodings';
import { fileResolver } from 'fontoxpath-serialize/node';

registerFunctions({ engine: fontoxpath, resolveResource: fileResolver('.') });
const parameters: SerializationParameters = { encoding: 'Shift_JIS', 'saxon:indent-spaces': 1 };
// @ts-expect-error The type knows each parameter's values.
export const wrong: SerializationParameters = { method: 'yaml' };
console.log(
	fontoxpath.evaluateXPathToString("serialize(json-doc('data.json'))"),
	serializeQuery('<a/>'),
	serializeToBytes('日', parameters).length,
	new XPathError('A', 'b').code,
);`;

let tarball;

beforeAll(() => {
	const files = run(ROOT, 'git', 'ls-files', '--cached', '--others', '--exclude-standard');
	for (const file of files.trim().split('\n')) cpSync(join(ROOT, file), join(source, file));
	run(source, 'git', 'init');
	run(source, 'git', 'add', '.');
	run(
		source,
		'git',
		'-c',
		'user.name=test',
		'-c',
		'user.email=test@example.org',
		'commit',
		'-m',
		'Test',
	);
	tarball = join(
		scratch,
		run(ROOT, 'npm', 'pack', '--silent', '--pack-destination', scratch).trim(),
	);
});
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

test('publint finds nothing', async () => {
	const { messages } = await publint({
		pack: { tarball: new Uint8Array(readFileSync(tarball)).buffer },
	});
	expect(messages).toEqual([]);
});

test.each([
	['tarball', () => tarball],
	['git', () => `git+${pathToFileURL(source)}`],
])('an install from %s has working types, functions and command', (name, specifier) => {
	const folder = writeFiles(join(scratch, name), {
		'package.json': '{ "type": "module" }',
		'data.json': '[1, 2]',
		'program.ts': PROGRAM,
	});
	run(folder, 'npm', 'install', '--no-audit', '--no-fund', specifier());
	run(
		folder,
		join(ROOT, 'node_modules/.bin/tsc'),
		'--strict',
		'--module',
		'nodenext',
		'program.ts',
	);
	expect(run(folder, process.execPath, 'program.js')).toBe('1 2 <a/> 2 A\n');
	const command = join(folder, 'node_modules/.bin/fontoxpath-serialize');
	expect(run(folder, command, '-e', "json-doc('data.json')", '-p', 'method=json')).toBe('[1,2]');
});
