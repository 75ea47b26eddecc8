// HTML, CSV, encodings, and inputs that are too large.

import { describe, expect, test } from 'vitest';
import { run } from '../support/command.js';
import { folderWith, success, utf16 } from '../support/helpers.js';

const on = (name, content, ...args) =>
	run([...args, name], { cwd: folderWith({ [name]: content }) });
const failure = (message) =>
	expect.objectContaining({ status: 1, stderr: expect.stringMatching(message) });
const warning = (stdout, message) => ({
	status: 0,
	stdout,
	stderr: expect.stringMatching(message),
});

describe('HTML', () => {
	const PAGE =
		'<!doctype html><meta charset=latin1><p @click=x><a href=/a>caf\xe9</a><a href="b?c&d">';
	const XHTML = '<html xmlns="http://www.w3.org/1999/xhtml"><a href="x"/></html>';

	test.each([
		['page', ['-e', '//a/@href, //a[1]', '--lines'], '/a\nb?c&d\ncafé\n'],
		['page.html', ['-e', '//p'], '<p @click="x"><a href="/a">café</a><a href="b?c&amp;d"></a></p>'],
		['page.html', ['-e', 'count(//h:a)', '--ns', 'h=http://www.w3.org/1999/xhtml'], '2'],
	])('%s %j', async (name, args, expected) => {
		expect(await on(name, Buffer.from(PAGE, 'latin1'), ...args)).toEqual(success(expected));
	});

	test('tags that are left open do not count as depth', async () => {
		const page = `<!doctype html>${'<p>a<br>'.repeat(6000)}`;
		expect(await on('page', page, '-e', 'count(//p)')).toEqual(success('6000'));
	});

	test('a page is a page even if it is well-formed, unless --input says otherwise', async () => {
		expect(await on('a.html', XHTML, '-e', '//a/@href, /*/*/name()', '--lines')).toEqual(
			success('x\nhead\nbody\n'),
		);
		expect(await on('a.html', XHTML, '-e', '/*/*/name()', '--input', 'xml')).toEqual(success('a'));
		expect(await on('a.xhtml', '<html><br></html>')).toEqual(failure(/^FODC0006/));
	});
});

describe('CSV', () => {
	const csv = (content, ...args) => on('t.csv', content, '--input', 'csv', ...args);
	const LINES = '{"a":"1,5","b":"é"}\n';

	test.each([
		['a,b\r\n"1,5",é\r\n\r\n'],
		['a;b\n1,5;é\n;\n'],
		['a\tb\n1,5\té'],
		['sep=|\na|b\n1,5|é\n'],
		[utf16('a;b\r\n1,5;é\r\n', 'le')],
	])('finds the separator, and passes over blank rows: %#', async (content) => {
		expect(await csv(content, '-e', '.')).toEqual(success(LINES));
	});

	test('takes --encoding, and names it when it is needed', async () => {
		const bytes = Buffer.from('a;b\n1,5;é', 'latin1');
		expect(await csv(bytes, '--encoding', 'windows-1252')).toEqual(success(LINES));
		expect(await csv(bytes)).toEqual(failure(/line 2 of t\.csv.*--encoding/));
		expect(await on('t.csv', bytes, '-e', '.')).toEqual(failure(/--encoding/));
	});

	test('goes to JSON Lines and back, across blocks', async () => {
		const text = `id,note\n${'1,"two\nlines, ""é"""\n2,\n'.repeat(9000)}`;
		const { stdout } = await csv(text, '-e', '.');
		const back = await on('t.jsonl', stdout, '-e', '.', '-p', 'method=csv', '-p', 'csv-header=yes');
		expect(back.stdout === text).toBe(true);
	});

	const AMOUNTS = 'id,amount\n1,10.10\n2,20.20\n\n';
	const TOTAL = ['--slurp', '-e', 'sum(?*?amount ! xs:decimal(.))'];

	test('gives an exact total', async () =>
		expect(await csv(AMOUNTS, ...TOTAL)).toEqual(success('30.3')));

	test.each([
		[`${AMOUNTS}3,n/a`, TOTAL, /"n\/a" .* line 5 of t\.csv/],
		[`${AMOUNTS}3,n/a`, ['-e', '?amount * 2'], /"n\/a" .* line 5 of t\.csv/],
		[
			AMOUNTS,
			['--slurp', '-e', 'sum(?*?amout)'],
			/no column "amout"; the columns are "id", "amount"/,
		],
		['a,b\n1,2,3', [], /line 2: the row has 3 fields/],
		['a,b\n1,"2\n3', [], /line 2: a quotation mark is not closed/],
		['a,b\n"1"2,3', [], /line 2: text follows/],
		['a,b\n1,2', ['-e', '.("c")'], /FOCV0004: There is no column "c"/],
		['a,a\n1,2', [], /line 1: the header has "a" twice/],
	])('names the cause: %j %j', async (content, args, message) => {
		expect(await csv(content, ...args)).toEqual(failure(message));
	});

	test('parse-csv of the file is never misread', async () => {
		const second = ['-e', 'parse-csv(.)?get(1, 2)'];
		expect(await on('t.csv', 'sep=;\na;b\n', ...second)).toEqual(success('b'));
		expect(await on('t.csv', 'a;b\n1;2\n', ...second)).toEqual(failure(/t\.csv seems to have ";"/));
		const sum = 'sum(parse-csv(., map { "header": true() })?rows ! xs:decimal(?2))';
		expect(await on('t.csv', 'a,b\n1,2\n3,x\n', '-e', sum)).toEqual(
			failure(/"x" .* line 3 of t\.csv/),
		);
	});

	test('warns of a formula, and takes a negative number for none', async () => {
		const write = (...args) => on('t.jsonl', '["=1+1", "-5"]', '-p', 'method=csv', ...args);
		expect(await write()).toEqual(warning('=1+1,-5\n', /"=1\+1" .*csv-escape-formulas/));
		expect(await write('-p', 'csv-escape-formulas=yes')).toEqual(success("'=1+1,-5\n"));
		expect(await write('-p', 'csv-escape-formulas=no')).toEqual(success('=1+1,-5\n'));
	});

	test('says why arrays get no header', async () => {
		expect(await on('t.jsonl', '[1]', '-p', 'method=csv', '-p', 'csv-header=yes')).toEqual(
			warning('1\n', /csv-header .* maps/),
		);
	});
});

test.each([
	[['//name'], /no such file.*put -e before it/],
	[['-e', 'json-to-xml(.)'], /--input text/],
	[['-e', '<a/>', '-o', 'k.xml'], /-p method=xml/],
])('%j gets a hint', async (args, hint) =>
	expect(await on('k.json', '{}', ...args)).toEqual(failure(hint)),
);
