// Streams of records, and what the command says of them.

import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { failure, inPlace, on, run, warning } from '../support/command.js';
import { COMMAND, folderWith, runNode, success } from '../support/helpers.js';

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('');
const inSmallHeap = (name, content, ...args) =>
	runNode(['--max-old-space-size=64', COMMAND, ...args, name], {
		cwd: folderWith({ [name]: content }),
	});
const shell = (script, files) =>
	spawnSync('bash', ['-c', script], {
		cwd: folderWith(files),
		env: { ...process.env, F: `${process.execPath} ${COMMAND}` },
		encoding: 'utf8',
		timeout: 60_000,
	});

describe('records', () => {
	test('are as typed without a query', async () => {
		expect(await on('a.json', '{"rows":[{"w":2.50,"t":1e400}]}', '--each', 'rows')).toEqual(
			success('{"w":2.50,"t":1e400}\n'),
		);
		const record = "<i k='1'><![CDATA[<]]>&#65;&amp;</i>";
		expect(await on('a.xml', `<r>${record}</r>`, '--each', 'i')).toEqual(success(`${record}\n`));
	});

	test.each([
		['prefix', (n) => `<i xmlns:p${n}="urn:p"><p${n}:a/></i>`],
		['child', (n) => `<i><a${n}/></i>`],
		['attribute', (n) => `<i a${n}=""/>`],
	])('may each have a new %s', (_, make) => {
		expect(
			inSmallHeap('a.xml', `<r>${times(400_000, make)}</r>`, '--each', 'i', '-e', 'text()'),
		).toEqual(success(''));
	});

	test('may use an entity in each', async () => {
		const xml = `<!DOCTYPE r [<!ENTITY e "${'x'.repeat(47)}">]><r>${'<i>&e;</i>'.repeat(190_000)}${'<i>abc</i>'.repeat(380_000)}</r>`;
		expect(await on('a.xml', xml, '--each', 'i', '-e', '@k')).toEqual(success(''));
	});

	test('have around them what is skipped without being held', async () => {
		const json = `{"blob":"${'x'.repeat(8e6)}","rows":[1]}`;
		expect(await on('a.json', json, '--each', 'rows', '--limit', 'resourceBytes=1000000')).toEqual(
			success('1\n'),
		);
		const xml = `<r><t>${'text '.repeat(16e6)}</t><i>1</i></r>`;
		expect(inSmallHeap('a.xml', xml, '--each', 'i', '-e', 'string()')).toEqual(success('1\n'));
	});

	test('do not include one that is cut off', async () => {
		expect(await on('a.json', '[1,2,34', '--each', '*')).toMatchObject({
			status: 1,
			stdout: '1\n2\n',
		});
	});

	test('come at once from a live pipe', async () => {
		const child = spawn(process.execPath, [COMMAND, '--each', 'i', '-']);
		child.stdin.write('<r><i/>');
		const [data] = await once(child.stdout, 'data', {
			signal: AbortSignal.timeout(20_000),
		}).finally(() => child.stdin.end('</r>'));
		expect(String(data)).toBe('<i/>\n');
	});

	test('have only their ancestors, which is said', async () => {
		expect(
			await on(
				'a.xml',
				'<feed><head><cur/></head><item/></feed>',
				'--each',
				'item',
				'-e',
				'/feed/head/cur',
			),
		).toEqual(warning('', /only the record and its ancestors/));
	});

	test.each([
		['{"a":{"x":1,"y":[2]},"b":{"a":{"z":3}}}', 'a', 'x 1 a.json\ny 2 a.json\nz 3 a.json\n'],
		['{"x":1,"y":2}', '*', 'x 1 a.json\ny 2 a.json\n'],
	])('may be the values of objects: %s', async (json, name, lines) => {
		const query = 'string-join(($record-key, $record-number, $input-file), " ")';
		expect(await on('a.json', json, '--each-value', name, '--lines', '-e', query)).toEqual(
			success(lines),
		);
	});

	test('have variables, unless the query or the user defines them', async () => {
		const query =
			'declare variable $record-number := 7; $record-number || $input-file || $record-key';
		expect(
			await on(
				'a.json',
				'{"r":[0]}',
				'--each',
				'r',
				'--lines',
				'--var',
				'input-file=mine',
				'-e',
				query,
			),
		).toEqual(success('7miner\n'));
	});
});

describe('an edit by records', () => {
	test('keeps what is between them', async () => {
		const xml =
			"<?xml version='1.0'?>\r\n<r><!-- c -->\r\n <i n='1'/>&#65;\r\n <i n = '2' >x</i>\r\n</r>";
		expect(
			await inPlace({ 'a.xml': xml }, '--each', 'i', '-e', 'replace value of node @n with @n * 2'),
		).toEqual({
			status: 0,
			stderr: '',
			files: { 'a.xml': xml.replace("'2'", "'4'").replace("'1'/", "'2'/") },
		});
	});

	test.each([
		[
			'a.xml',
			`<r>${'<i n="1"/>'.repeat(50_000)}<i n="x"/></r>`,
			'replace value of node @n with @n + 1',
		],
		['a.xml', `<r>${'<i n="1"/>'.repeat(50_000)}`, 'replace value of node @n with @n + 1'],
		['a.json', `{"i":[${'{"n":1},'.repeat(50_000)}{"n":1}]} x`, 'map:put(., "n", 2)'],
	])('leaves the old file after a late fault: %#', async (name, content, query) => {
		expect(await inPlace({ [name]: content }, '--each', 'i', '-e', query)).toMatchObject({
			status: 1,
			files: { [name]: content },
		});
	});
});

describe('the command', () => {
	test.each([
		["-e 'function($x) { error() }(.)'", '1'],
		["-e 'function($x) { ( }(.)'", '1'],
		["-e 'function($x) { $x }(.)' | head -1 >/dev/null", '0'],
	])('exits before its input ends: %s', (rest, status) => {
		expect(
			shell(`seq 300000 | timeout 20 $F --input jsonl - ${rest}; echo \${PIPESTATUS[1]}`).stdout,
		).toBe(`${status}\n`);
	});

	test('waits for a slow reader of a pipe that does not block', async () => {
		const script = `const child = require('node:child_process').spawn(process.execPath, [${JSON.stringify(COMMAND)}, '-e', '1 to 300000', '-o', '/dev/fd/3'], { stdio: ['ignore', 'ignore', 'inherit', 1] });
			process.stdout.write(''); child.on('exit', (status) => { process.exitCode = status; });`;
		const { stdout, stderr } = shell(`${process.execPath} start.cjs | (sleep 1; tail -c 6)`, {
			'start.cjs': script,
		});
		expect({ stdout, stderr }).toEqual({ stdout: '300000', stderr: '' });
	});

	test('writes through a link to standard output', () => {
		expect(
			shell('ln -s /dev/stdout link; (echo a; $F -e 1 -o link; echo b) > f; cat f').stdout,
		).toBe('a\n1b\n');
	});

	test("writes under Node's permission model", () => {
		const cwd = folderWith({ 'a.xml': '<a/>' });
		const flag = process.allowedNodeEnvironmentFlags.has('--permission')
			? '--permission'
			: '--experimental-permission';
		const args = [flag, '--allow-fs-read=*', `--allow-fs-write=${cwd}/*`, COMMAND];
		expect(
			runNode([...args, '-e', 'rename node /a as "b"', '--in-place', 'a.xml'], { cwd }).status,
		).toBe(0);
		expect(runNode([...args, '-o', 'b.xml', 'a.xml'], { cwd }).status).toBe(0);
		expect(readFileSync(join(cwd, 'b.xml'), 'utf8')).toBe('<b/>');
	});

	test.skipIf(process.getuid?.() === 0)(
		'writes a file that it can neither read nor replace',
		() => {
			expect(
				shell(
					'mkdir d; echo old > d/f; chmod 200 d/f; chmod 500 d; $F -e 1 -o d/f; chmod 700 d d/f; cat d/f',
				).stdout,
			).toBe('1');
		},
	);

	test('makes no file of a name that ends in a slash', async () => {
		const cwd = folderWith();
		expect((await run(['-e', '1', '-o', 'new/'], { cwd })).status).not.toBe(0);
		expect(existsSync(join(cwd, 'new'))).toBe(false);
	});

	test('names the input that fails', async () => {
		const cwd = folderWith({ 'a.xml': '<a price="1"/>', 'b.xml': '<a price="x"/>' });
		expect(await run(['-e', 'sum(//@price)', 'a.xml', 'b.xml'], { cwd })).toEqual(
			failure(/b\.xml/),
		);
	});

	test('warns of a variable that the query lacks', async () => {
		expect(
			await run(['-e', 'declare variable $limit external := 0; $limit', '--var', 'limt=1']),
		).toEqual(warning('0', /\$limt.*\$limit/));
	});

	test.each([
		['[0-9].xml', '1'],
		['*.{xml,txt}', '2'],
	])('selects %s from a folder', async (pattern, count) => {
		const cwd = folderWith({ 'in/1.xml': '<a/>', 'in/b.txt': '<a/>', 'in/c.csv': '' });
		expect(await run(['-e', `count(collection('in?select=${pattern}'))`], { cwd })).toEqual(
			success(count),
		);
	});

	test('names --input csv for a lookup in text', async () => {
		expect(await on('r.csv', 'size\n1', '-e', '?size')).toEqual(failure(/--input csv/));
	});

	test('shows the line and the calls under --debug', async () => {
		const { stderr } = await run([
			'--debug',
			'-e',
			'declare function local:f() { 1 + error() };\n1 + local:f()',
		]);
		expect(stderr).toMatch(/declare function local:f\(\).*\n.*\^[\s\S]*local:f.*line 2/);
	});

	test('prints a diff that git takes, and writes nothing', async () => {
		const cwd = folderWith({ 'a b.xml': '<a>\n<b/>\n</a>', 'same.xml': '<a/>' });
		const { stdout } = await run(
			['--diff', '--in-place', '-e', 'delete node //b', 'a b.xml', 'same.xml'],
			{ cwd },
		);
		expect(readFileSync(join(cwd, 'a b.xml'), 'utf8')).toBe('<a>\n<b/>\n</a>');
		execFileSync('git', ['apply'], { cwd, input: stdout });
		expect(readFileSync(join(cwd, 'a b.xml'), 'utf8')).toBe('<a>\n</a>');
	});
});
