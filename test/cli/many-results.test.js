// --allow-write and -o DIR/.

import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { failure, run } from '../support/command.js';
import { COMMAND, folderWith, runCommand, success } from '../support/helpers.js';

const BOOK = '<book><c n="1">one</c><c n="2">two</c></book>';
const SPLIT = `for $c in //c return put($c, 'out/' || $c/@n || '.xml')`;
const contents = (...steps) =>
	Object.fromEntries(
		readdirSync(join(...steps)).map((name) => [name, readFileSync(join(...steps, name), 'utf8')]),
	);

test.each([
	[['-e', SPLIT]],
	[['--each', 'c', '-e', `put(., 'out/' || @n || '.xml')`]],
	[
		[
			'-e',
			`declare function local:f($c) { file:write('out/' || $c/@n || '.xml', $c) }; file:create-dir('out'), //c ! local:f(.)`,
		],
	],
])('%j splits a book, with leave', (args) => {
	const cwd = folderWith({ 'book.xml': BOOK });
	expect(runCommand([...args, 'book.xml'], { cwd })).toEqual(failure(/--allow-write/));
	expect(runCommand([...args, '--allow-write', 'other', 'book.xml'], { cwd })).toEqual(
		failure(/--allow-write/),
	);
	expect(readdirSync(cwd)).toEqual(['book.xml']);
	expect(runCommand([...args, '--allow-write', 'out', 'book.xml'], { cwd })).toEqual(success(''));
	expect(contents(cwd, 'out')).toEqual({
		'1.xml': '<c n="1">one</c>',
		'2.xml': '<c n="2">two</c>',
	});
});

test.each([
	[['--allow-write', 'out', '-e', SPLIT, 'evil.xml'], /--allow-write/],
	[
		['--allow-write', '.', '-e', `put(<a/>, 'z.xml'), put(<a/>, 'r.xml')`, '-o', 'r.xml'],
		/result of -o/,
	],
	[['--allow-write', '.', '-e', `file:write('r.xml', 1)`, '-o', 'r.xml'], /result of -o/],
	[['--allow-write', '.', '-e', `put(<a/>, 'a.xml')`, 'a.xml'], /--in-place/],
	[['--allow-write', '.', '-e', `put(., 'z.xml')`, 'a.xml', 'd/a.xml'], /XUDY0031/],
	[['--allow-write', '.', '-e', `put(., 'out/a.xml')`, '-o', 'out/', 'a.xml'], /XUDY0031/],
	[['-o', 'out/', '-e', `file:write('out/z', 1)`, 'a.xml'], /--allow-write/],
	[['-o', 'out/', 'evil.xml', 'a.xml', 'd/a.xml'], /Two results/],
	[['-o', 'd', 'evil.xml', 'd/a.xml'], /--in-place/],
	[['-o', 'out/', '-e', 'exactly-one(//c[2])', 'a.xml', 'evil.xml'], /evil\.xml/],
])('%j writes nothing', async (args, message) => {
	const cwd = folderWith({
		'a.xml': BOOK,
		'd/a.xml': BOOK,
		'evil.xml': '<book><c n="../x"/></book>',
	});
	expect(await run(args, { cwd })).toEqual(failure(message));
	expect(readdirSync(cwd, { recursive: true }).sort()).toEqual([
		'a.xml',
		'd',
		'd/a.xml',
		'evil.xml',
	]);
	expect(readFileSync(join(cwd, 'a.xml'), 'utf8')).toBe(BOOK);
});

test('a put for a later file of --in-place does not replace an earlier one', async () => {
	const cwd = folderWith({ 'a.xml': '<a/>', 'b.xml': '<b/>' });
	const args = ['--allow-write', '.', '--in-place', '-e', `put(., 'z.xml')`, 'a.xml', 'b.xml'];
	expect(await run(args, { cwd })).toEqual(failure(/earlier result/));
	expect(contents(cwd)).toEqual({ 'a.xml': '<a/>', 'b.xml': '<b/>', 'z.xml': '<a/>' });
});

test.each([
	[
		['-e', 'map { "n": count(//c) }', '-p', 'method=json', 'a.xml', 'b c#.xml'],
		{ 'a.json': '{"n":2}', 'b c#.json': '{"n":0}' },
	],
	[['-e', 'declare option output:method "text"; .', 'a.xml'], { 'a.txt': 'onetwo' }],
	[
		['-p', 'method=csv', '-p', 'csv-header=yes', 'r.jsonl', 's.jsonl'],
		{ 'r.csv': 'k\n1\n', 's.csv': 'k\n2\n' },
	],
	[['r.jsonl', 'a.xml'], { 'r.jsonl': '{"k":1}\n', 'a.xml': BOOK }],
])('-o DIR/ with %j', async (args, expected) => {
	const cwd = folderWith({
		'a.xml': BOOK,
		'b c#.xml': '<b/>',
		'r.jsonl': '{"k":1}\n',
		's.jsonl': '{"k":2}\n',
	});
	expect(await run([...args, '-o', 'new/out/'], { cwd })).toEqual(success(''));
	expect(contents(cwd, 'new/out')).toEqual(expected);
});

test.each([
	[
		`put(<a/>, 'a'), put($large, 'b'), put(<c/>, 'c')`,
		/Cannot write \S*b: .*Written before it: \S*\/a\./,
	],
	[`file:write('a', <a/>), file:write('b', $large), file:write('c', <c/>)`, /Cannot write \S*b: /],
	[`file:write('a', <a/>), file:append('b', $large)`, /Cannot write \S*b: /],
])('a write that fails in %s leaves each file old or new', (body, message) => {
	const cwd = folderWith({ a: 'old', b: 'old', c: 'old' });
	const query = `let $large := <b>{ 1 to 10000 }</b> return (${body})`;
	const script = 'trap "" XFSZ; ulimit -f 8; exec "$@"';
	const { status, stderr } = spawnSync(
		'sh',
		['-c', script, 'sh', process.execPath, COMMAND, '--allow-write', '.', '-e', query],
		{ cwd, encoding: 'utf8' },
	);
	expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringMatching(message) });
	expect(contents(cwd)).toEqual({ a: '<a/>', b: 'old', c: 'old' });
});
