import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { run } from '../support/command.js';
import { COMMAND, folderWith, runCommand, success, utf16 } from '../support/helpers.js';

test('shows its help and version', async () => {
	expect(await run(['--help'])).toEqual(
		success(expect.stringContaining('Usage: fontoxpath-serialize')),
	);
	expect(runCommand(['--version'])).toEqual(success(expect.stringMatching(/^\d+\.\d+\.\d+\n$/)));
});

test('filters standard input', async () => {
	expect(runCommand(['-p', 'indent=yes'], { input: '<a><b/></a>' })).toEqual(
		success('<a>\n  <b/>\n</a>'),
	);
	expect(await run(['-e', 'name(/*)', '-'], { input: '<a/>' })).toEqual(success('a'));
});

test('keeps fn:trace out of the result', async () => {
	expect(await run(['-e', 'trace(1, "note")'])).toEqual({
		status: 0,
		stdout: '1',
		stderr: expect.stringContaining('note'),
	});
});

test('takes variables, a spec and an encoding', async () => {
	expect(await run(['-e', '$n + 1, $s', '--var', 'n=2', '--var', 's=a=b'])).toEqual(
		success('3 a=b'),
	);
	expect(await run(['-e', 'map {}', '-p', 'method=adaptive', '--spec', '4.0'])).toEqual(
		success('{}'),
	);
	expect(runCommand(['-e', '"日"', '-p', 'encoding=Shift_JIS'], { encoding: 'hex' }).stdout).toBe(
		'93fa',
	);
});

test('resolves URIs from the query file, whatever its path', async () => {
	const cwd = folderWith({
		'é #%41/q.xq': "json-doc('../d.json'), string(/a)",
		'd.json': '1',
		'é #%41/in.xml': '<a>b</a>',
	});
	expect(await run(['-q', 'é #%41/q.xq', 'é #%41/in.xml'], { cwd })).toEqual(success('1 b'));
});

test.each([
	['a UTF-8 mark', '\ufeff<a>é\n</a>', '\ufeff"é\n", string(.)'],
	['CRLF', '<a>é\r\n</a>', '"é\r\n", string(.)'],
	['UTF-16 with a mark', utf16('\ufeff<a>é\n</a>', 'le'), utf16('\ufeff"é\n", string(.)', 'be')],
	['UTF-16 without one', utf16('<a>é\n</a>', 'be'), utf16('"é\n", string(.)', 'le')],
	[
		'a declared encoding',
		Buffer.from('<?xml version="1.0" encoding="windows-1252"?><a>é\n</a>', 'latin1'),
		Buffer.from('xquery version "3.1" encoding "ISO-8859-1"; "é\n", string(.)', 'latin1'),
	],
])('reads XML and queries with %s', async (_name, xml, query) => {
	expect(await run(['-q', 'q', 'x'], { cwd: folderWith({ x: xml, q: query }) })).toEqual(
		success('é\n é\n'),
	);
});

test.each([
	[['-e', '1 +'], 1, /^XPST0003: At line 1/],
	[['-e', '1', '-p', 'indent=maybe'], 1, /^SEPM0016: The parameter indent accepts/],
	[['none.xml'], 1, /^FOUT1170: Cannot read none\.xml: there is no such file/],
	[['empty'], 1, /^FODC0006: empty is empty/],
	[['-q', 'empty'], 1, /^XPST0003: The query is empty/],
	[['broken'], 1, /^FODC0006: broken is not well-formed XML at line 2, column/],
	[['latin1'], 1, /^FOUT1200: latin1 is not valid UTF-8 at line 1, column 4; .*XML declaration/],
	[['broken', '--limit', 'resourceBytes=3'], 1, /limits\.resourceBytes/],
	[['-e', '1', '-o', 'none/out'], 1, /Cannot write none\/out/],
	[['--colour'], 2, /--colour.*--help/],
	[['-e', '1', '-q', 'q'], 2, /only one query/],
	[['-p', 'indent'], 2, /NAME=VALUE/],
])('%j fails with one line', async (args, status, message) => {
	const cwd = folderWith({
		empty: '',
		broken: '<a>\n</b>',
		latin1: Buffer.from('<a>é</a>', 'latin1'),
	});
	const result = await run(args, { cwd });
	expect(result).toEqual({ status, stdout: '', stderr: expect.stringMatching(message) });
	expect(result.stderr).toMatch(/^.+\n$/);
});

describe('a pipe', () => {
	const start = (query) =>
		spawn(process.execPath, [
			'--max-old-space-size=48',
			COMMAND,
			'-e',
			query,
			'--var',
			`s=${'x'.repeat(1000)}`,
		]);

	test('may close early', async () => {
		const child = start('(1 to 1000000000) ! $s');
		child.stdout.once('data', () => child.stdout.destroy());
		const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, 'close')]);
		expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
	});

	test('sets the pace, so the output need not fit in memory', async () => {
		const child = start('(1 to 200000) ! <a>{ $s }</a>');
		const closed = once(child, 'close');
		await once(child.stdout, 'readable');
		await setTimeout(300);
		expect(child.exitCode).toBe(null);
		let length = 0;
		for await (const chunk of child.stdout) length += chunk.length;
		expect(await closed).toEqual([0, null]);
		expect(length).toBe(200_000 * 1007);
	});
});

describe('a query with functions', () => {
	const LIBRARY = 'module namespace m = "urn:m";\ndeclare function m:upto($n) {\n\t1 to $n\n};';
	const files = {
		'm.xqm': LIBRARY,
		'q.xq': 'import module namespace m = "urn:m" at "m.xqm";\n2 * m:upto(0.5)',
	};

	// The command starts the thread with a large stack only for a query that looks as if it recurses.
	test.each([
		'declare function local:a($n) { local:b($n) }; declare function local:b($n) { if ($n) then 1 + local:a($n - 1) else 0 }; local:a(10000)',
		'let $f := function ($f, $n) { if ($n) then 1 + $f($f, $n - 1) else 0 } return $f($f, 10000)',
		'let $m := map { "f": function ($m, $n) { if ($n) then 1 + $m?f($m, $n - 1) else 0 } } return $m?f($m, 10000)',
		'declare function local:a($n) { if ($n) then 1 + for-each($n - 1, local:a#1) else 0 }; local:a(10000)',
	])('has the stack for %s', (query) => {
		expect(runCommand(['-e', query])).toEqual(success('10000'));
	});

	test('recurses 10,000 deep, and reads standard input', () => {
		const query = `declare function local:nest($n as xs:integer) as element() {
			if ($n = 0) then <z/> else <a>{ local:nest($n - 1) }</a> }; count(local:nest(/n)//*)`;
		expect(runCommand(['-e', query, '-'], { input: '<n>10000</n>' })).toEqual(success('10000'));
	});

	test('has the place of its error in one line', async () => {
		expect(await run(['-q', 'q.xq'], { cwd: folderWith(files) })).toEqual({
			status: 1,
			stdout: '',
			stderr: expect.stringMatching(/^XPTY0004: .* It is at line 3, column 4 of \S+m\.xqm\.\n$/),
		});
	});

	test('shows the line and the calls on a terminal', () => {
		const line = `"${process.execPath}" "${COMMAND}" -q q.xq`;
		const { stdout } = spawnSync('script', ['-qec', line, '/dev/null'], {
			cwd: folderWith(files),
			encoding: 'utf8',
		});
		expect(stdout.split('\r\n').slice(1)).toEqual([
			'   1 to $n',
			'     ^',
			'  in m:upto, called at line 2, column 5 of q.xq',
			'',
		]);
	});
});

test('takes a folder as a collection, and a prefix of --ns in a parameter', async () => {
	const cwd = folderWith({ '2.xml': '<b xmlns="urn:b">2</b>', '1.xml': '<a>1</a>' });
	const args = ['-e', 'collection(".")', '--ns', 'p=urn:b', '-p', 'cdata-section-elements=p:b'];
	expect(await run(args, { cwd })).toEqual(success('<a>1</a><b xmlns="urn:b"><![CDATA[2]]></b>'));
});

test.each([
	['a.xml', '<a/>', '//b', 3],
	['a.xml', '<a/>', 'exists(//b)', 3],
	['a.xml', '<a/>', 'false(), 0', 0],
	['a.xml', '<a/>', 'function() { () }()', 3],
	['a.jsonl', '{"a":1}\n{"a":2}', '?a = 2', 0],
	['a.jsonl', '{"a":1}\n{"a":2}', '?a = 3', 3],
	['a.xml', '<a>', '//b', 1],
])('--exit-status on %s %j with %s is %i', (name, content, query, status) => {
	expect(
		runCommand(['--exit-status', '-e', query, name], { cwd: folderWith({ [name]: content }) })
			.status,
	).toBe(status);
});

test('links in a folder: a loop is passed over, and ".." is the system\'s', async () => {
	const cwd = folderWith({ 'd/e/a.xml': '<a/>', 'd/t.xml': '<inner/>', 't.xml': '<outer/>' });
	symlinkSync('loop.xml', join(cwd, 'd/e/loop.xml'));
	symlinkSync('d/e', join(cwd, 'link'));
	expect(await run(['-e', 'collection("d/e")'], { cwd })).toEqual(success('<a/>'));
	expect(await run(['-e', 'doc(document-uri(/))', 'link/../t.xml'], { cwd })).toEqual(
		success('<inner/>'),
	);
});

test('each file has ids of its own', async () => {
	const { stdout } = await run(['-e', 'generate-id(/*)', '1.xml', '2.xml'], {
		cwd: folderWith({ '1.xml': '<a/>', '2.xml': '<a/>' }),
	});
	expect(new Set(stdout.split('\n')).size).toBe(2);
});

test('a missing else and a wildcard in element() are explained', async () => {
	expect((await run(['-e', 'if (1) then 2'])).stderr).toContain('else ()');
	const query = [
		'-e',
		'(<p:a/>, <a/>) ! (. instance of element(p:*), . instance of element(*:a))',
		'--ns',
		'p=urn:p',
	];
	expect((await run(query)).stderr).toContain('4.0');
	expect(await run([...query, '--spec', '4.0'])).toEqual(success('true true false true'));
});
