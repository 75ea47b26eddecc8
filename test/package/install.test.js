// The package as a user gets it: packed, or from git, and installed in an empty folder.

import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { publint } from 'publint';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ROOT, writeFiles } from '../support/helpers.js';

const scratch = mkdtempSync(join(tmpdir(), 'fontoxpath-serialize-'));
const source = join(scratch, 'source');
const run = (cwd, command, ...args) =>
	execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

const tool = (name) => join(ROOT, 'node_modules/.bin', name);

const PROGRAM = `import fontoxpath from 'fontoxpath';
import { registerFunctions, serializeQuery, XPathError } from 'fontoxpath-serialize';
import { edit } from 'fontoxpath-serialize/documents';
import { type Limits, type SerializationParameters, serializeToBytes } from 'fontoxpath-serialize/core';
import standIn, { evaluateXPath, evaluateXPathToString, Language, type Options, ReturnType } from 'fontoxpath-serialize/evaluate';
import 'fontoxpath-serialize/entities';
import 'fontoxpath-serialize/multi-byte-encodings';
import { fileResolver } from 'fontoxpath-serialize/node';
import { registerStandardFunctions } from 'fontoxpath-serialize/standard';

registerStandardFunctions();
registerFunctions({ engine: fontoxpath, resolveResource: fileResolver('.') });
const parameters: SerializationParameters = { encoding: 'Shift_JIS', 'saxon:indent-spaces': 1 };
// @ts-expect-error The type knows each parameter's values.
export const wrong: SerializationParameters = { method: 'yaml' };
export const limits: Limits = { depth: 1, resourceBytes: 1, entityExpansion: 1, resultLength: 1 };
const language: Language = Language.XQUERY_3_1_LANGUAGE;
const options: Options = { language };
const sum: number = evaluateXPath('1.1 + 2.2', null, null, null, ReturnType.NUMBER, options);
if (sum !== 3.3 || standIn.evaluateXPathToString('1') !== evaluateXPathToString('1')) throw new Error('inexact');
interface Variables { n: number }
const variables: Variables = { n: 2 };
const edited: string = edit('[$n]', '[ 1 ]', { variables });
if (edited !== '[ 2 ]') throw new Error(edited);
export const respond = () => new Response(serializeToBytes('a'));
export const details = (error: XPathError) => [error.value, error.description, error.qname];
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

test('the types are right under every module resolution', () => {
	expect(run(scratch, tool('attw'), '--no-color', '--no-definitely-typed', tarball)).toContain(
		'No problems found',
	);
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
	run(folder, tool('tsc'), '--strict', '--module', 'nodenext', 'program.ts');
	expect(run(folder, process.execPath, 'program.js')).toBe('1 2 <a/> 2 A\n');
	const command = join(folder, 'node_modules/.bin/fontoxpath-serialize');
	expect(run(folder, command, '-e', "json-doc('data.json')", '-p', 'method=json')).toBe('[1,2]');
});

describe('a CommonJS host', () => {
	const folder = join(scratch, 'commonjs');
	const node = (script) =>
		run(folder, process.execPath, '--no-experimental-require-module', '-e', script);

	beforeAll(() => {
		writeFiles(folder, { 'package.json': '{}', 'data.json': '[1, 2]' });
		run(folder, 'npm', 'install', '--no-audit', '--no-fund', tarball);
		cpSync(
			join(folder, 'node_modules/fontoxpath-serialize'),
			join(folder, 'node_modules/second-copy'),
			{ recursive: true },
		);
	});

	test('compiles against the types under ES2017, and runs without require(esm)', () => {
		writeFiles(folder, { 'program.ts': PROGRAM });
		run(folder, tool('tsc'), '--strict', '--module', 'node16', '--target', 'es2017', 'program.ts');
		expect(node("require('./program.js')")).toBe('1 2 <a/> 2 A\n');
	});

	test('puts our nodes in its own document', () => {
		expect(
			node(`const { evaluateXPathToFirstNode } = require('fontoxpath');
			const { parseXmlDocument, serializeToWellFormedString } = require('slimdom');
			require('fontoxpath-serialize').registerFunctions();
			const document = parseXmlDocument('<a/>');
			for (const query of ['json-to-xml("1")/*', 'parse-xml("<b/>")/*']) {
				document.documentElement.appendChild(evaluateXPathToFirstNode(query, document));
			}
			process.stdout.write(serializeToWellFormedString(document));`),
		).toBe('<a><number xmlns="http://www.w3.org/2005/xpath-functions">1</number><b/></a>');
	});

	test("loads it under Jest's defaults", () => {
		writeFiles(folder, {
			'host.test.js': `const { evaluateXPathToString } = require('fontoxpath');
			const { compileQuery, serializeToBytes } = require('fontoxpath-serialize');
			const { fileResolver } = require('fontoxpath-serialize/node');
			test('works', () => {
				require('fontoxpath-serialize/standard').registerStandardFunctions({ resolveResource: fileResolver('.') });
				expect(evaluateXPathToString('serialize(reverse(sort(json-doc("data.json")?*)))')).toBe('2 1');
				expect(compileQuery('json-to-xml($v?a)/*/string()').serialize({ variables: { v: { a: '1' } } })).toBe('1');
				expect([...serializeToBytes('日', { encoding: 'Shift_JIS' })]).toEqual([0x93, 0xfa]);
			});`,
		});
		expect(JSON.parse(run(folder, tool('jest'), '--json'))).toMatchObject({
			success: true,
			numPassedTests: 1,
		});
	});

	test('has two copies, each in two builds, at work side by side', () => {
		const output = node(`(async () => {
			const names = ['fontoxpath-serialize', 'second-copy'];
			const builds = [...names.map(require), ...await Promise.all(names.map((name) => import(name)))];
			for (const build of builds) build.registerFunctions();
			const results = builds.map((build) => {
				let error;
				try { build.serializeQuery('parse-json("{")'); } catch (thrown) { error = thrown; }
				return [
					build.serializeQuery('document { <a>{ parse-json("[1]")?1 }</a> }'),
					builds.every(({ XPathError }) => error instanceof XPathError),
				];
			});
			const plain = require('fontoxpath').evaluateXPathToString('xml-to-json(json-to-xml("[1]"))');
			console.log(JSON.stringify([new Set(builds.map((build) => build.XPathError)).size, plain, results]));
		})()`);
		expect(JSON.parse(output)).toEqual([4, '[1]', Array(4).fill(['<a>1</a>', true])]);
	});
});
