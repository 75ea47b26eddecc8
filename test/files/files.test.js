import { symlinkSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { serializeQuery, serializeToBytes } from 'fontoxpath-serialize';
import { fileResolver } from 'fontoxpath-serialize/node';
import { describe, expect, test } from 'vitest';
import { expectError, folderWith, utf16 } from '../support/helpers.js';

const run = (query, folder, settings) =>
	serializeQuery(query, {
		resolveResource: fileResolver(folder),
		parameters: { method: 'text' },
		...settings,
	});
const read = (query, content) => run(query, folderWith({ f: content }));

describe('json-doc', () => {
	const json = '{"a":\n"é😀"}';
	const encoded = (text, encoding) => serializeToBytes(text, { method: 'text', encoding });

	test.each([
		['a UTF-8 mark', `\ufeff${json}`],
		['CRLF', json.replace('\n', '\r\n')],
		...['UTF-16LE', 'UTF-16BE', 'UTF-32LE', 'UTF-32BE'].flatMap((encoding) => [
			[encoding, encoded(json, encoding)],
			[`${encoding} with a mark`, encoded(`\ufeff${json}`, encoding)],
		]),
	])('reads %s', (_name, content) => expect(read("json-doc('f')?a", content)).toBe('é😀'));

	test('obeys the encoding that the resolver states', () => {
		const resolveResource = () => ({
			content: Uint8Array.of(0x22, 0x80, 0x22),
			encoding: 'windows-1252',
		});
		expect(serializeQuery("json-doc('urn:a')", { resolveResource })).toBe('€');
	});

	test.each([
		[
			Buffer.concat([Buffer.from('["\ufffd",\n"'), Buffer.of(0xe9, 0x22, 0x5d)]),
			'FOUT1200',
			/not valid UTF-8 at line 2, column 2; save it as UTF-8/,
		],
		[utf16('\ufeff"\ud800"', 'le'), 'FOUT1200', 'not valid UTF-16LE'],
		['', 'FOJS0001', 'empty'],
		['{}\n{}', 'FOJS0001', /line 2, column 1: .*'multiple': true\(\)/],
		['// a\n1', 'FOJS0001', /comments; set 'liberal'/],
		['[1,]', 'FOJS0001', /trailing commas; set 'liberal'/],
		['{a:1}', 'FOJS0001', /unquoted keys; set 'liberal'/],
		["['a']", 'FOJS0001', /single quotes; set 'liberal'/],
		['["\x01"]', 'FOJS0001', 'U+0001 must be escaped'],
	])('names the cause and the cure: %#', (content, code, message) => {
		expectError(() => read("json-doc('f')", content), code, message);
	});

	test('gives a control character in the file to the fallback', () => {
		expect(read("json-doc('f', map { 'fallback': string#1 })", '"a\x01"')).toBe('a\\u0001');
	});
});

describe('unparsed-text', () => {
	test.each([
		["unparsed-text('f')", '\ufeffé', 'é'],
		["unparsed-text('f')", utf16('\ufeffé', 'be'), 'é'],
		["unparsed-text('f', 'utf-16')", utf16('aé', 'le'), 'aé'],
		["unparsed-text('f', 'Shift_JIS')", Buffer.of(0x93, 0xfa), '日'],
		[
			"substring-after(unparsed-text('f'), '>')",
			Buffer.from('<?xml version="1.0" encoding="latin1"?>é', 'latin1'),
			'é',
		],
		["string-join(unparsed-text-lines('f'), '|')", 'a\r\nb\r\rc\n', 'a|b||c'],
		["count(unparsed-text-lines('f'))", '', '0'],
	])('%s: %#', (query, content, expected) => expect(read(query, content)).toBe(expected));

	test('replaces no byte', () => {
		expectError(() => read("unparsed-text('f')", Buffer.of(0xe9)), 'FOUT1200', 'second argument');
		expectError(
			() => read("unparsed-text('f', 'us-ascii')", Buffer.of(0xe9)),
			'FOUT1190',
			'US-ASCII',
		);
		expectError(() => read("unparsed-text('f')", utf16('ab', 'le')), 'FOUT1190', "'utf-16'");
	});

	test('sees one version of a resource in one evaluation, and a new one in the next', () => {
		let version = 0;
		const settings = { resolveResource: () => ({ content: String(++version) }) };
		const query = "unparsed-text('urn:a'), json-doc('urn:a')";
		expect([serializeQuery(query, settings), serializeQuery(query, settings)]).toEqual([
			'1 1',
			'2 2',
		]);
	});
});

describe('resolving', () => {
	test('says what is missing', () => {
		expectError(
			() => serializeQuery("json-doc('file:///a')"),
			'FOUT1170',
			/resolveResource.*fileResolver/,
		);
		expectError(
			() => serializeQuery("json-doc('a')", { resolveResource() {} }),
			'FOUT1170',
			'baseUri',
		);
		expectError(
			() => serializeQuery("json-doc('urn:a')", { resolveResource: async () => ({}) }),
			'FOUT1170',
			'promise',
		);
	});

	test('copes with spaces, accents, # and % in paths', () => {
		const folder = join(
			folderWith({ 'a #é%20/b é.json': '1', 'a #é%20/100%.json': '2', 'a #é%20/c#.json': '3' }),
			'a #é%20',
		);
		expect(
			run("('b é.json', 'b%20%C3%A9.json', '100%.json', 'c%23.json') ! json-doc(.)", folder),
		).toBe('1 1 2 3');
		expectError(() => run("json-doc('c#.json')", folder), 'FOUT1170', '%23');
	});

	test('fileResolver stays within its root', () => {
		const folder = folderWith({
			'root/sub/in': '1',
			'root/..in': '2',
			'root-2/out': '3',
			out: '4',
		});
		const root = join(folder, 'root');
		symlinkSync(join(folder, 'out'), join(root, 'file-link'));
		symlinkSync(join(folder, 'none'), join(root, 'dangling-link'));
		symlinkSync(folder, join(root, 'folder-link'));
		symlinkSync(join(root, 'sub'), join(root, 'inner-link'));
		symlinkSync(root, join(folder, 'root-link'));

		expect(run("('inner-link/in', '..in') ! json-doc(.)", root)).toBe('1 2');
		expect(run("json-doc('sub/in')", pathToFileURL(join(folder, 'root-link')))).toBe('1');
		expect(run("json-doc('in')", root, { baseUri: pathToFileURL(join(root, 'sub/')) })).toBe('1');
		for (const href of [
			'../out',
			'%2e%2e/out',
			'../root-2/out',
			'../none',
			'file-link',
			'folder-link/out',
			'folder-link/none',
			'folder-link/out/below',
			'dangling-link',
		]) {
			expectError(() => run(`json-doc('${href}')`, root), 'FOUT1170', 'outside');
		}
		for (const href of ['sub%2F..%2F..%2Fout', 'sub', 'sub/in?a', 'none']) {
			expectError(() => run(`json-doc('${href}')`, root), 'FOUT1170');
		}
		for (const href of ['data:,1', 'urn:a', 'http://localhost/in']) {
			expectError(() => run(`json-doc('${href}')`, root), 'FOUT1170', 'only local file:');
		}
		expectError(() => run("uri-collection('..%2Fout')", root), 'FODC0002');
		expectError(() => fileResolver(join(folder, 'none')), 'FOUT1170', 'folder');
	});

	test('a resource over the limit is refused', () => {
		const folder = folderWith({ small: '"abc"', large: '' });
		truncateSync(join(folder, 'large'), 256 * 2 ** 20 + 1);
		expectError(
			() => run("json-doc('large')", folder),
			'FOUT1170',
			'268435456 (limits.resourceBytes)',
		);
		expectError(
			() => run("json-doc('small')", folder, { limits: { resourceBytes: 4 } }),
			'FOUT1170',
			'resourceBytes',
		);
	});
});
