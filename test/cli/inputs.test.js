// HTML, CSV, JSON with comments, gzip and encodings.

import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { failure, inPlace, on, run, warning } from '../support/command.js';
import { success, utf16 } from '../support/helpers.js';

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
		['a,b\n"1"2,3', [], /line 2: text follows.*--csv quote-character=/],
		['a,b\n1,2', ['-e', '.("c")'], /FOCV0004: There is no column "c"/],
	])('names the cause: %j %j', async (content, args, message) => {
		expect(await csv(content, ...args)).toEqual(failure(message));
	});

	test.each([
		[',a\n0,x\n', ['-e', '?1'], '"0"\n'],
		['a, b\n1, x\n2, "y, z"', ['-e', '?b'], '"x"\n"y, z"\n'],
		['a,b\n1, x', ['-e', '?b'], '" x"\n'],
		['1;2\n3;4;5', ['--csv', 'header=no', '-e', '?2, ?("1")'], '"2"\n"1"\n"4"\n"3"\n'],
		[
			'a\tb\n"Swing it" again\t"',
			['--csv', 'quote-character=', '--lines', '-e', '?a, ?b'],
			'"Swing it" again\n"\n',
		],
		['a:b\n1,2:3', ['--csv', 'separator=:', '-e', '?a'], '"1,2"\n'],
		['n\n999999', ['-e', '[?n + 1, ?n div 1e12]', '-p', 'method=csv'], '1000000,9.99999e-7\n'],
	])('reads %j with %j', async (content, args, expected) =>
		expect(await csv(content, ...args)).toEqual(success(expected)),
	);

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

	test('warns of a title in the place of the header', async () => {
		expect(await csv('Report,,\na,b,c', '-e', '?2')).toEqual(warning('"b"\n', /title.*header=no/));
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

describe('JSON with comments', () => {
	const TEXT = '// head\n{ "a": [1, /* two */ 2,], }';

	test.each([['tsconfig.json'], ['a.jsonc']])('is read by a query as %s', async (name) => {
		expect(await on(name, TEXT, '-e', '?a')).toEqual(success('[1,2]'));
	});

	test('passes a check only as jsonc', async () => {
		expect(await on('a.json', TEXT)).toEqual(failure(/comments.*--input jsonc/));
		expect(await on('a.json', TEXT, '--input', 'jsonc')).toEqual(success(TEXT));
	});
});

describe('gzip', () => {
	test.each([
		['a.xml.gz', '<a>1</a>', 'string(.)', '1'],
		['a', '{"a":1}', '?a', '1'],
		['a.jsonl.gz', '{"a":1}\n{"a":2}\n', '?a', '1\n2\n'],
		['a.html.gz', '<p>1', 'string(//p)', '1'],
	])('is read as %s', async (name, text, query, expected) => {
		expect(await on(name, gzipSync(text), '-e', query)).toEqual(success(expected));
	});

	test('is read from standard input, and stays gzipped in place', async () => {
		expect(await run(['-e', 'name(*)', '-'], { input: gzipSync('<a/>') })).toEqual(success('a'));
		const { files } = await inPlace(
			{ 'a.gz': gzipSync("<a b='1'/>") },
			'-e',
			'rename node /a as "c"',
		);
		expect(gunzipSync(Buffer.from(files['a.gz'], 'latin1')).toString()).toBe("<c b='1'/>");
	});

	test.each([
		[gzipSync('<a>1</a>').subarray(0, 20), [], /gzip data is damaged or cut off/],
		[
			gzipSync(`<a>${' '.repeat(5e6)}`),
			['--limit', 'resourceBytes=1e6'],
			/limits\.resourceBytes.*--each/,
		],
		['PK\x03\x04 and so on', [], /zip archive/],
		['bplist00\xD1\x01\x02 and so on', [], /binary property list/],
	])('what cannot be read is named: %#', async (content, args, message) => {
		expect(await on('a', content, ...args)).toEqual(failure(message));
	});
});

test.each([
	['a.jsonl', (text) => `{"t":"${text}"}\n`, ['-e', '?t']],
	['a.json', (text) => `[{"t":"${text}"}]`, ['--each', '*', '-e', '?t']],
	['a.xml', (text) => `<a>${text}</a>`, ['-e', '.']],
])('a record of %s that spans many blocks of the file is whole', async (name, wrap, args) => {
	const text = Array.from({ length: 60_000 }, (_, index) => Math.sin(index)).join('é');
	for (const content of [wrap(text), gzipSync(wrap(text))]) {
		const { stdout, status } = await on(name, content, ...args, '--lines');
		expect([status, stdout === `${text}\n`]).toEqual([0, true]);
	}
});

test('a default namespace that hides a name gets a warning', async () => {
	const pom = (query, ...args) =>
		on('pom.xml', '<project xmlns="urn:pom"><version>1</version></project>', '-e', query, ...args);
	expect(await pom('//version')).toEqual(warning('', /version .* urn:pom; .*--ns =urn:pom/));
	expect(await pom('insert node <d/> into /*')).toEqual(
		warning(expect.stringContaining('<d xmlns=""/>'), /--ns =urn:pom/),
	);
	expect(await pom('string(//version)', '--ns', '=urn:pom')).toEqual(success('1'));
	expect(await pom('//other')).toEqual(success(''));
});
