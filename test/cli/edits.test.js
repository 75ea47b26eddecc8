// --in-place shows only the edit, and refuses a result that would harm the file.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { inPlace, on, run } from '../support/command.js';
import { folderWith, success, utf16 } from '../support/helpers.js';

async function expectEdit(name, before, args, after) {
	const flags = typeof args === 'string' ? ['-e', args] : args;
	const expected = Array.isArray(after) ? before.replace(...after) : after;
	expect(await inPlace({ [name]: before }, ...flags)).toEqual({
		status: 0,
		stderr: '',
		files: { [name]: expected },
	});
}

describe('XML', () => {
	const POM = `<?xml version='1.0'?>
<!-- Built nightly. -->
<project xmlns="urn:pom"
         xmlns:x = 'urn:x' x:kind="a&#38;b">
    <version>1.0</version> <!-- Bump me. -->

    <script><![CDATA[a < b]]></script>
    <name>A &amp; B &#169; old</name>
    <plugins />
    <dependencies>
        <dependency id='b' scope="test"><v>2</v></dependency>
        <dependency id='a'>
            <v>1</v>
        </dependency>
    </dependencies>
</project>
`;
	const A = "        <dependency id='a'>\n            <v>1</v>\n        </dependency>\n";
	const B = `        <dependency id='b' scope="test"><v>2</v></dependency>\n`;

	test.each([
		['replace value of node //version with "2.0"', ['>1.0<', '>2.0<']],
		['copy $c := . modify replace value of node $c//version with "2" return $c', ['>1.0<', '>2<']],
		['replace value of node //script with "b > c"', ['a < b', 'b > c']],
		['replace value of node //name with replace(//name, "old", "<new>")', ['old', '&lt;new&gt;']],
		['replace value of node //@id[. = "b"] with "it\'s"', ["'b'", "'it&#39;s'"]],
		['rename node //version as "release"', [/(<\/?)version/g, '$1release']],
		['delete node //@scope', [' scope="test"', '']],
		['delete node //dependency[@id = "a"]', [A, '']],
		['insert node attribute on { 1 } into //plugins', ['<plugins />', '<plugins on="1" />']],
		[
			'insert node <dependency><v>3</v></dependency> into //dependencies',
			[A, `${A}        <dependency>\n            <v>3</v>\n        </dependency>\n`],
		],
		['insert node <p/> into //plugins', ['<plugins />', '<plugins>\n        <p/>\n    </plugins>']],
		[
			'insert node <y:n xmlns:y="urn:y"/> before //name',
			['<name>', '<y:n xmlns:y="urn:y"/>\n    <name>'],
		],
		[
			'replace node //dependencies with <dependencies>{ sort(//dependency, (), function($d) { $d/@id }) }</dependencies>',
			[B + A, A + B],
		],
		[
			'let $d := //dependency[@id = "a"] return (delete node $d, insert node $d into /*)',
			[`${A}    </dependencies>\n`, `    </dependencies>\n${A.replace(/^ {4}/gm, '')}`],
		],
		[
			'delete node //dependencies//text()[not(normalize-space())]',
			[/(?<=<dependencies>)[\s\S]*(?=<\/dependencies>)/, (part) => part.replace(/\n */g, '')],
		],
	])('%s', (query, change) =>
		expectEdit('pom.xml', POM, ['--ns', '=urn:pom', '-e', query], change),
	);

	test('an updating query gives the changed document', async () => {
		const cwd = folderWith({ 'a.xml': "<a b='1'><c>d</c></a>" });
		expect(await run(['-e', 'replace value of node //c with "e"', 'a.xml'], { cwd })).toEqual(
			success("<a b='1'><c>e</c></a>"),
		);
	});

	test('entities and defaults of the DTD stay in it', async () => {
		const xml =
			'<!DOCTYPE a [<!ENTITY e "<b>x</b>y"><!ATTLIST c d CDATA "1">]><a>&e;<c/>&e;<f/></a>';
		await expectEdit('a.xml', xml, 'delete node //f', ['<f/>', '']);
		await expectEdit('a.xml', xml, 'rename node //b[2] as "g"', ['&e;<f', '<g>x</g>y<f']);
	});

	const PRODUCT = '<!DOCTYPE a SYSTEM "x.dtd">\n<a t="&own;"><b>&prod; &own;</b></a>';

	test.each([
		[[], PRODUCT],
		[
			['-p', 'indent=yes'],
			['<b>&prod; &own;</b>', '\n  $&\n'],
		],
		[['-p', 'encoding=ISO-8859-1'], `<?xml version="1.0" encoding="ISO-8859-1"?>${PRODUCT}`],
	])('a reference that only the external DTD declares stays: %j', async (args, after) => {
		await expectEdit('a.xml', PRODUCT, args, after);
	});

	test('a query that reads a guessed entity gets a warning, unless the DTD is a known one', async () => {
		const xml = (dtd) => `<!DOCTYPE a SYSTEM "${dtd}"><a>&prod; 1</a>`;
		const edit = (dtd) =>
			inPlace({ a: xml(dtd) }, '-e', 'replace value of node /a with replace(/a, "1", "2")');
		expect(await edit('x.dtd')).toEqual({
			status: 0,
			stderr: expect.stringMatching(/^Warning: &prod; /),
			files: { a: xml('x.dtd').replace('1', '2') },
		});
		expect((await edit('docbookx.dtd')).stderr).toBe('');
	});

	test('a reference to an entity that is not read stays, and a comment stays on its line', async () => {
		const xml =
			'<!DOCTYPE r SYSTEM "x.dtd">\n<r>\n  <a>1</a> <!-- about a -->\n  <b>&own;</b>\n</r>';
		await expectEdit('a.xml', xml, 'replace value of node //a with 2', ['>1<', '>2<']);
		await expectEdit('a.xml', xml, 'insert node <n/> after //a', ['-->', '-->\n  <n/>']);
	});

	test('under --external-entities the references stay, and no other file is written', async () => {
		const book = '<!DOCTYPE r SYSTEM "x.dtd"><r>&one;<t>&prod;</t><n>1</n></r>';
		const cwd = folderWith({
			'b.xml': book,
			'x.dtd': '<!ENTITY one SYSTEM "1.xml"><!ENTITY prod "P"><!ATTLIST n v CDATA "2">',
			'1.xml': '<c>x</c>',
		});
		const edit = (query) =>
			run(['--external-entities', '--in-place', '-e', query, 'b.xml'], { cwd });
		expect(await edit('replace value of node //n with //t || //c || //@v')).toEqual(success(''));
		expect((await edit('replace value of node //c with "y"')).stderr).toMatch(
			/external entity &one;/,
		);
		expect(readFileSync(join(cwd, 'b.xml'), 'utf8')).toBe(book.replace('>1<', '>Px2<'));
	});

	test('indenting changes only margins and missing line breaks', async () => {
		await expectEdit(
			'a.xml',
			"<a\n b='&#38;'>\n<c /> <!-- c -->\n\n\t<d><e></e></d><p>x<i/></p>\n</a>",
			['-p', 'indent-spaces=1'],
			"<a\n b='&#38;'>\n <c /> <!-- c -->\n\n <d>\n  <e></e>\n </d>\n <p>x<i/></p>\n</a>",
		);
	});
});

describe('a page', () => {
	const PAGE =
		'<!DOCTYPE html>\n<html xmlns="http://www.w3.org/1999/xhtml">\n<head><title>a</title></head>\n<body>\n  <div></div>\n</body>\n</html>\n';
	const SOUP = '<TITLE>caf\xe9 &amp; \x81</TITLE><ul><li CLASS=a>one<li>two</ul><p>x<br>y';

	test.each([
		[
			PAGE,
			'insert node <script src="b.js"/> into //body',
			['</div>', '</div>\n  <script src="b.js"></script>'],
		],
		[
			PAGE,
			'insert node <script>a &lt; b</script> into //div',
			['<div>', '<div><script>a < b</script>'],
		],
		[SOUP, 'replace value of node //li[2] with "<2>"', ['two', '&lt;2&gt;']],
		[
			SOUP,
			'insert node <i/> into //ul',
			['two</ul><p>x<br>y', 'two</li><i></i></ul><p>x<br>y</p>'],
		],
		['<p>a', 'replace value of node //p with "é"', ['a', '&#233;']],
		[SOUP, 'replace value of node //@class with "b c"', ['CLASS=a', 'CLASS="b c"']],
	])('%#', (page, query, change) =>
		expectEdit('a.html', Buffer.from(page, 'latin1'), query, page.replace(...change)),
	);

	test('in UTF-16 without a mark stays so', () =>
		expectEdit(
			'a.html',
			utf16('<p>a', 'be'),
			'replace value of node //p with "b"',
			utf16('<p>b', 'be').toString('latin1'),
		));

	test('keeps its good characters beside a bad byte', async () => {
		const bytes = Buffer.from('<meta charset=euc-kr><p>\x8c\x63 \xff', 'latin1');
		expect(await on('a.html', bytes, '-e', 'string(//p)')).toEqual(success('똠 \uFFFD'));
		const declared = Buffer.from('<?xml version="1.0" encoding="koi8-r"?><html><p>\xc1', 'latin1');
		expect(await on('a.html', declared, '-e', 'string(//p)')).toEqual(success('а'));
	});
});

describe('JSON with comments', () => {
	const CONFIG =
		'// head\n{\n  // about a\n  "a": 1, // one\n  "b": { // none yet\n  },\n  /* c */ "c": [1,],\n  "d": 4 // last\n}\n';

	test.each([
		['map:put(., "a", 2)', ['1, //', '2, //']],
		['map:put(., "e", 5)', ['4 // last', '4, // last\n  "e": 5']],
		['map:remove(., "a")', ['\n  "a": 1, // one', '']],
		['map:remove(., "d")', [',\n  "d": 4 // last', '']],
		['map:put(., "b", map { "x": 1 })', ['none yet', 'none yet\n    "x": 1']],
		['map:put(., "c", [1, 2])', ['[1,]', '[1, 2,]']],
	])('%s', (query, change) => expectEdit('tsconfig.json', CONFIG, query, change));
});

describe('JSON', () => {
	const PACKAGE =
		'{\n\t"version" : "1.0.0",\n\n\t"price": 1.50,\n\t"url": "a\\/\\u00e9",\n\t"files": ["a", "b"],\n\t"more": {}\n}\n';

	test.each([
		['map:put(., "version", "1.0.1")', ['1.0.0', '1.0.1']],
		['map:remove(., "price")', ['\n\n\t"price": 1.50,', '']],
		['map:remove(., "more")', [',\n\t"more": {}', '']],
		['map:put(., "files", array:append(?files, "c"))', ['"b"]', '"b", "c"]']],
		['map:put(., "more", map { "a": 1 })', ['{}', '{\n\t\t"a": 1\n\t}']],
		['map:put(., "new", map { "a": () })', ['{}', '{},\n\t"new": {\n\t\t"a": null\n\t}']],
		['map:put(., "price", 1.5 * 1)', PACKAGE],
		['parse-json(serialize(., map { "method": "json" }))', PACKAGE],
	])('%s', (query, after) => expectEdit('package.json', PACKAGE, query, after));

	test.each([
		['array:put(., 150, "x")', (list) => list.with(149, '"x"')],
		['array:remove(., 2)', (list) => list.toSpliced(1, 1)],
		['array:append(., 7)', (list) => [...list, 7]],
	])('a long array: %s', (query, change) => {
		const list = Array.from({ length: 300 }, (_, index) => `${index}.0`);
		return expectEdit('a.json', `[${list.join(', ')}]`, query, `[${change(list).join(', ')}]`);
	});

	test('a repeated key stays only while it is not changed', async () => {
		await expectEdit('a.json', '{"a":1,"b":2,"a":3}', 'map:put(., "b", 4)', ['2', '4']);
		await expectEdit('a.json', '{"a":1,"b":2,"a":3}', 'map:put(., "a", 4)', '{"a":4,"b":2}');
	});

	test('lines keep their spelling, their endings and the blank ones between them', async () => {
		const lines = '{"n": 1.0}\r\n\r\n{"n": 2, "m": 1.10}\r\n{"n": 3}';
		await expectEdit('a.jsonl', lines, 'if (?n = 2) then map:put(., "n", 5) else .', ['2', '5']);
		await expectEdit('a.jsonl', lines, '.[?n != 2]', '{"n": 1.0}\r\n\r\n{"n": 3}');
	});
});

describe('CSV and text', () => {
	const CSV = 'id,"note"\r\n1,"two\nlines"\r\n"2",b\r\n';
	const PLAIN = 'a,b\r\n1,2\r\n';

	test.each([
		[PLAIN, [], PLAIN],
		[PLAIN, ['-p', 'line-ending=\\r\\n'], PLAIN],
		[PLAIN, ['-p', 'line-ending=\\n'], 'a,b\n1,2\n'],
		[PLAIN, '. || "3,4&#10;"', `${PLAIN}3,4\r\n`],
		[PLAIN, ['-e', 'tokenize(., "\\n")[.]', '--lines'], PLAIN],
		[PLAIN, ['-e', 'parse-csv(.)', '-p', 'method=csv'], PLAIN],
		[CSV, 'replace(., "b", "c")', [',b', ',c']],
		[
			CSV,
			['--input', 'csv', '-e', 'if (?id = 2) then map:put(., "note", "c,d") else .'],
			[',b', ',"c,d"'],
		],
		[CSV, ['--input', 'csv', '-e', 'map:remove(., "id")'], '"note"\r\n"two\nlines"\r\nb\r\n'],
		[PLAIN, ['--input', 'csv', '-p', 'csv-separator=\\t'], 'a\tb\r\n1\t2\r\n'],
	])('%j with %j', (before, args, after) => expectEdit('t.csv', before, args, after));

	test.each([
		[',a\n0,x\n', 'map:put(., "b", ?1)', ',a,b\n0,x,0\n'],
		['n\n999999\n', 'map:put(., "n", ?n + 1)', 'n\n1000000\n'],
		['a, b\n1, x\n', 'map:put(map:put(., "b", " y"), "c", 3)', 'a, b, c\n1, " y", 3\n'],
		['a\n1\n2\n3', 'if (?a = 2) then map:put(., "b", "x") else .', 'a,b\n1,\n2,x\n3,'],
	])('%j with %s', (before, query, after) =>
		expectEdit('t.csv', before, ['--input', 'csv', '-e', query], after),
	);

	test('a table without a header gets none', () =>
		expectEdit(
			't.csv',
			'1,2\n3,4\n',
			['--input', 'csv', '--csv', 'header=no', '-e', 'map:put(., 2, ?1)'],
			'1,1\n3,3\n',
		));

	test('CR LF survives where the output is cut into pieces', async () => {
		const text = 'ab\r\n'.repeat(3).concat('x\r\n'.repeat(30_000));
		await expectEdit('t.txt', text, '.', text);
	});
});

test.each([
	['a.json', '{"orders":[]}', ['-e', '?ordrs'], /is empty/],
	['a.json', '{"a":1}', ['-e', '<a/>'], /must be JSON/],
	['a.jsonl', '{"a":1}\n', ['-e', '?b'], /is empty/],
	['a.jsonc', '[1] // c', ['-p', 'indent=yes'], /lose its comments/],
	['a.json', '[1] // c', ['-e', '.', '-p', 'indent=yes'], /lose its comments/],
	['a.xml', '<a/>', ['-e', '//b'], /is empty/],
	['a.xml', '<a/>', ['-e', 'delete node /a'], /one element/],
	['a.xml', '<a/>', ['-e', 'name(/*)'], /a document or an element/],
	['a.xml', '<a/>', ['-e', '/a', '-p', 'method=text'], /is empty/],
	['a.csv', 'a\n1\n', ['-e', '""'], /is empty/],
	['a.csv', 'a\n1\n', ['-e', 'csv-to-arrays(.)'], /-p method=csv/],
	['a.csv', 'a\n1\n', ['--input', 'csv', '-e', '.[?a = 2]'], /is empty/],
	['a.csv', 'a\n1\n', ['--input', 'csv', '-e', '?a'], /must be maps/],
	['a.html', '<p>a', ['-e', 'delete node //i', '-p', 'indent=yes'], /-p method=html/],
	['a.html', '<p>a', ['-e', 'insert node <div/> into //p'], /a browser would read/],
])('%s is left whole: %j %j', async (name, content, args, problem) => {
	const { status, stderr, files } = await inPlace({ [name]: content }, ...args);
	expect({ status, files }).toEqual({ status: 1, files: { [name]: content } });
	expect(stderr).toMatch(problem);
	expect(stderr).toContain(`use -o ${name}`);
});

test('says which files were written before one failed', async () => {
	const files = { a: '<a/>', b: '<b/>', c: '<c>', d: '<d/>' };
	expect(await inPlace(files, '-e', 'rename node /* as "z"')).toEqual({
		status: 1,
		stderr: expect.stringMatching(
			/^FODC0006: c .* Files written: a, b\. Left as they were: c, d\.\n$/,
		),
		files: { ...files, a: '<z/>', b: '<z/>' },
	});
});

test('a null record stays, with a warning', async () => {
	expect(await inPlace({ 'a.jsonl': '{"a":1}\nnull\n{"a":2}\n' }, '-e', '.[?a = 2]')).toEqual({
		status: 0,
		stderr: expect.stringMatching(/^Warning: .*line 2 .* is null/),
		files: { 'a.jsonl': 'null\n{"a":2}\n' },
	});
});
