// Edits that once lost a spelling, a part of the file, or the query's meaning.

import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { failure, inPlace, on, run } from '../support/command.js';
import { folderWith, success } from '../support/helpers.js';

async function edited(name, content, query, ...args) {
	const { status, stderr, files } = await inPlace({ [name]: content }, '-e', query, ...args);
	expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
	return files[name];
}

describe('the input', () => {
	test('is the document of its URI', async () => {
		expect(await on('k.xml', '<a/>', '-e', 'doc(document-uri(.)) is .')).toEqual(success('true'));
		expect(await edited('k.xml', '<a></a>', "insert node <x/> into doc('k.xml')/a")).toBe(
			'<a><x/></a>',
		);
	});

	test('is not touched if nothing changes', async () => {
		const cwd = folderWith({ 'a.xml': '<a/>' });
		const identity = () => {
			const { ino, mtimeNs } = statSync(join(cwd, 'a.xml'), { bigint: true });
			return [ino, mtimeNs];
		};
		const before = identity();
		expect(await run(['-e', 'delete node //b', '--in-place', 'a.xml'], { cwd })).toEqual(
			success(''),
		);
		expect(identity()).toEqual(before);
	});

	test.each([
		['a.json', `["${'x'.repeat(254)}custard"]`, ['-e', 'string-length(?1)'], '261'],
		['a.txt', 'bplist00 is a signature', ['-e', 'string-length()'], '23'],
		['a.txt', 'BZh91AY is half of one', ['-e', 'string-length()'], '22'],
		['a', 'BZh91AY&SY', ['--input', 'text', '-e', 'string-length()'], '10'],
	])(
		'is not taken for an archive by part of a signature: %#',
		async (name, content, args, length) => {
			expect(await on(name, content, ...args)).toEqual(success(length));
		},
	);

	test('has all its gzip members, also with zeros between them', async () => {
		const packed = Buffer.concat([gzipSync('{"a":1}\n'), Buffer.alloc(700), gzipSync('{"a":2}\n')]);
		const after = await edited('a.jsonl.gz', packed, 'map:put(., "a", ?a + 1)');
		expect(gunzipSync(Buffer.from(after, 'latin1')).toString()).toBe('{"a":2}\n{"a":3}\n');
	});
});

describe('what is moved stays as typed', () => {
	const BUILD = '{\n  // why\n  "a": 2.50,\n  "b": [-0.0, 9007199254740993e0] // end\n}';
	const indented = BUILD.replaceAll('\n', '\n  ');

	test.each([
		[BUILD, "map { 'config': . }", `{\n  "config": ${indented}\n}`],
		[`{\n  "build": ${indented},\n  "x": 1\n}`, '?build', BUILD],
		[
			`{\n  "build": ${indented}\n}`,
			'map:put(., "copy", ?build)',
			`{\n  "build": ${indented},\n  "copy": ${indented}\n}`,
		],
		['{"a": 2.50, "b": {}}', 'map { "b": map { "a": ?a } }', '{"b": {"a":2.50}}'],
	])('in JSON: %#', async (before, query, after) => {
		expect(await edited('a.json', `${before}\n`, query)).toBe(`${after}\n`);
	});

	test.each([['id,note\r\n"007",""\r\n8,"a\r\nb\rc"\r\n'], ['id,note\n']])(
		'in CSV, under a new header: %j',
		async (before) => {
			expect(
				await edited('a.csv', before, "map { 'id': ?id, 'text': ?note }", '--input', 'csv'),
			).toBe(before.replace('note', 'text'));
		},
	);

	test('and so does a header with a repeated name', async () => {
		expect(
			await inPlace(
				{ 'a.csv': 'm,m\n1,2\n' },
				'--input',
				'csv',
				'-e',
				'map:put(., "m_2", ?m || ?m_2)',
			),
		).toEqual({
			status: 0,
			stderr: expect.stringMatching(/^Warning: .*"m_2"/),
			files: { 'a.csv': 'm,m\n1,12\n' },
		});
	});
});

describe('XML', () => {
	const DTD = '<!DOCTYPE r [<!ATTLIST town xmlns CDATA "urn:t"><!ATTLIST a k CDATA "1">]>';

	test('takes a node in place of another', async () => {
		expect(await edited('a.xml', '<r><a/><b/><c/></r>', 'replace node //a with //c')).toBe(
			'<r><c/><b/><c/></r>',
		);
	});

	test.each([
		['insert node <town/> into /r', '<r><b/><town xmlns=""/></r>'],
		['rename node //b as "town"', '<r><town xmlns=""/></r>'],
	])("undoes a DTD's default namespace: %s", async (query, after) => {
		expect(await edited('a.xml', `${DTD}<r><b/></r>`, query)).toBe(DTD + after);
	});

	test('warns that a deleted attribute has a default', async () => {
		expect(await inPlace({ 'a.xml': `${DTD}<r><a k="2"/></r>` }, '-e', 'delete node //@k')).toEqual(
			{
				status: 0,
				stderr: expect.stringMatching(/^Warning: .*attribute k by default/),
				files: { 'a.xml': `${DTD}<r><a/></r>` },
			},
		);
	});
});

describe('a page', () => {
	const START = '<!DOCTYPE html>';

	test.each([
		[
			'<ul>\n  <li>1\n  <li>2\n</ul>\n',
			'insert node <li>3</li> into //ul',
			'<ul>\n  <li>1\n  <li>2\n  <li>3</li>\n</ul>\n',
		],
		['<pre>\na</pre>', 'rename node //pre as "div"', '<div>a</div>'],
		['<pre>\na</pre>', 'insert node <b/> as first into //pre', '<pre>\n<b></b>a</pre>'],
		['<p data-Ä=1>', 'replace value of node //p/@* with 2', '<p data-Ä="2">'],
	])('%j: %s', async (before, query, after) => {
		expect(Buffer.from(await edited('a.html', START + before, query), 'latin1').toString()).toBe(
			START + after,
		);
	});

	test.each([
		['<p>a<p>b', 'insert node <div/> into //p[1]', '<p>a<div></div></p>'],
		['<table></table>', 'insert node <tr/> into //table', '<table><tr></tr></table>'],
		['<p>a', 'delete node //head', '<p>a'],
	])(
		'that would read back otherwise is refused only in place: %j %s',
		async (body, query, part) => {
			const cwd = folderWith({ 'x.html': START + body });
			expect(await run(['-e', query, '-o', 'y.html', 'x.html'], { cwd })).toEqual(success(''));
			const written = readFileSync(join(cwd, 'y.html'), 'utf8');
			expect(written).toContain(part);
			expect(await run(['-e', query, 'x.html'], { cwd })).toEqual(success(written));
			expect(await run(['-e', query, '--in-place', 'x.html'], { cwd })).toEqual(failure(/x\.html/));
		},
	);

	test('in UTF-32 reads a bad unit as in other encodings', async () => {
		const units = [0xfeff, ...Array.from('<p>a', (one) => one.codePointAt(0)), 0x110000];
		expect(
			(await on('a.html', Buffer.from(Uint32Array.from(units).buffer), '-e', 'string(//p)')).stdout,
		).toBe('a\uFFFD');
	});
});
