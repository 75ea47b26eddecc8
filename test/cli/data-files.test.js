// The command on JSON, JSON Lines and several files.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { run } from '../support/command.js';
import { COMMAND, folderWith, runNode, success } from '../support/helpers.js';

const EXACT = '{"2":1.10,"1":12345678901234567890,"a":"\\u001b/\\ud800","a":-0.0E+1}';
const FILES = {
	'a.json': '{"id": 90071992547409931, "tags": ["x", "y"]}\n',
	'exact.json': `${EXACT}\n`,
	'log.jsonl': '{"n":1,"s":"a,b"}\r\n\r\n{"n":2,"s":"c"}\n',
	'bad.ndjson': '{"n":1}\n{"n":}\n{"n":3}\n',
	'a.xml': '<a xmlns="urn:a"><b c="&lt;"/><b c="d"/></a>\n',
	'xml.json': '<a/>',
	'a.txt': 'one\ntwo',
};
const runOn = (args, options) => run(args, { cwd: folderWith(FILES), ...options });

test.each([
	[['-e', '?tags', 'a.json'], '["x","y"]'],
	[['-e', '?id', 'a.json'], '90071992547409931'],
	[['exact.json'], `${EXACT}\n`],
	[['xml.json'], '<a/>'],
	[['log.jsonl'], '{"n":1,"s":"a,b"}\n{"n":2,"s":"c"}\n'],
	[['-e', '?s, ?n', 'log.jsonl'], '"a,b"\n1\n"c"\n2\n'],
	[['-e', '.[?n = 2]', 'log.jsonl'], '{"n":2,"s":"c"}\n'],
	[['-e', '[?n, ?s]', '-p', 'method=csv', 'log.jsonl'], '1,"a,b"\n2,c\n'],
	[['-e', 'sum(?*?n)', '--slurp', 'log.jsonl', 'log.jsonl'], '6'],
	[['-e', '?tags?*', '--lines', 'a.json'], 'x\ny\n'],
	[['-e', '//p:b/@c', '--ns', 'p=urn:a', '--lines', 'a.xml'], '<\nd\n'],
	[['-e', 'count(//b)', '--ns', '=urn:a', 'a.xml', 'a.xml'], '2\n2'],
	[['-e', 'upper-case(.)', 'a.txt'], 'ONE\nTWO'],
	[['-e', 'string-length()', '--input', 'text', 'xml.json'], '4'],
])('%j', async (args, expected) => expect(await runOn(args)).toEqual(success(expected)));

test.each([
	[['-e', '/a'], /XPDY0002.* - to read standard input/],
	[['-e', 'map {}'], /SENR0001.*-p method=json/],
	[['-e', '//@c', 'a.xml'], /SENR0001.*--lines/],
	[['-e', '?tags?*', 'a.json'], /SERE0023.*--lines/],
	[['-e', '//p:b', 'a.xml'], /XPST0081.*--ns/],
	[['-e', '1 idiv (?n - 2)', 'log.jsonl'], /FOAR0001.*line 3 of log\.jsonl/],
	[['--limit', 'resourceBytes=10', 'log.jsonl'], /line 1.*resourceBytes/],
])('%j names the cause', async (args, message) => {
	expect(await runOn(args, { input: '<a/>' })).toMatchObject({
		status: 1,
		stderr: expect.stringMatching(message),
	});
});

describe('JSON Lines', () => {
	test.each([[[]], [['-e', '.']]])(
		'a bad record is named by its line, after those before it: %j',
		async (args) => {
			expect(await runOn([...args, 'bad.ndjson'])).toEqual({
				status: 1,
				stdout: '{"n":1}\n',
				stderr: expect.stringMatching(/^FOJS0001: In bad\.ndjson at line 2, column 6/),
			});
		},
	);

	test('streams more than the heap holds, with the size limit for each record', () => {
		const input = `{"n":1,"text":"${'x'.repeat(5000)}"}\n`.repeat(20_000);
		const args = ['--input', 'jsonl', '--limit', 'resourceBytes=6000', '-e', '?n'];
		expect(runNode(['--max-old-space-size=48', COMMAND, ...args], { input })).toEqual(
			success('1\n'.repeat(20_000)),
		);
	});
});

test('--in-place changes each file, and leaves one that fails as it was', async () => {
	const cwd = folderWith(FILES);
	const names = ['a.json', 'a.xml', 'bad.ndjson'];
	expect(await run(['-p', 'indent=yes', '--in-place', ...names], { cwd })).toMatchObject({
		status: 1,
		stdout: '',
	});
	expect(names.map((name) => readFileSync(join(cwd, name), 'utf8'))).toEqual([
		'{\n  "id": 90071992547409931,\n  "tags": ["x", "y"]\n}\n',
		'<a xmlns="urn:a">\n  <b c="&lt;"/>\n  <b c="d"/>\n</a>\n',
		FILES['bad.ndjson'],
	]);
});
