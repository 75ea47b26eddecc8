// What a query writes, and what it may not.

import { existsSync, linkSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileQuery, createSerializer, serializeQuery } from 'fontoxpath-serialize';
import { edit, serializeRecords } from 'fontoxpath-serialize/documents';
import { fileSystem } from 'fontoxpath-serialize/node';
import { describe, expect, test } from 'vitest';
import { expectError, folderWith } from '../support/helpers.js';
import { HOST_PROLOG, hostFunction } from '../support/host.js';

const contents = (folder) =>
	Object.fromEntries(
		readdirSync(folder, { recursive: true, withFileTypes: true })
			.filter((entry) => entry.isFile())
			.map(({ parentPath, name }) => join(parentPath, name))
			.map((path) => [path.slice(folder.length + 1), readFileSync(path, 'utf8')]),
	);
const inFolder = (folder, query) =>
	serializeQuery(query, { fileSystem: fileSystem(folder, { writable: true }) });

function collecting() {
	const written = {};
	const writeResource = (uri, bytes) => {
		written[uri] = Buffer.from(bytes).toString('latin1');
	};
	return { written, options: { writeResource, baseUri: 'mem:/' } };
}

describe('fn:put', () => {
	test('needs no disk, and takes parameters', () => {
		const { written, options } = collecting();
		const query = `put(<a>é</a>, 'a.txt', map { 'method': 'text', 'encoding': 'iso-8859-1' }), put(<b><c/></b>, 'b.xml', map { 'indent': 'yes' })`;
		expect(serializeQuery(query, options)).toBe('');
		expect(written['mem:/a.txt']).toBe('é');
		expect(written['mem:/b.xml']).toMatch(/^<b>\n +<c\/>/);
	});

	test.each([
		[`put(<a/>, 'a'), error()`, 'FOER0000'],
		[`put(<a/>, 'a'), put(<b/>, './a')`, 'XUDY0031'],
		[`put(<a/>, 'a'), put(<é/>, 'b', map { 'encoding': 'us-ascii' })`, 'SERE0008'],
		[`put(<a/>, 'a'), put(<b/>, 'b#c')`, 'FOUP0002'],
		[`copy $a := <a/> modify put($a, 'a') return $a`, 'XUDY0037'],
	])('writes nothing if %s fails', (query, code) => {
		const { written, options } = collecting();
		expectError(() => serializeQuery(query, options), code);
		expect(written).toEqual({});
	});

	test('is dropped with the try that fails', () => {
		const { written, options } = collecting();
		serializeQuery(`try { put(<a/>, 'a'), error() } catch * { put(<b/>, 'b') }`, options);
		expect(written).toEqual({ 'mem:/b': '<b/>' });
	});

	test('has the changes of the other updates', () => {
		const { written, options } = collecting();
		expect(edit(`put(/r/a, 'a'), delete node //b`, '<r ><a><b/><c/></a></r>', options)).toBe(
			'<r ><a><c/></a></r>',
		);
		expect(written).toEqual({ 'mem:/a': '<a><c/></a>' });
	});

	test.each([
		['<r ><i/></r>', {}],
		['<r ><i/></r>', { each: 'i' }],
		['{"a": 1.0}\n', { format: 'jsonl' }],
		['[1.0]', {}],
	])('leaves %j as it is in an edit', (text, given) => {
		const { written, options } = collecting();
		expect(edit(`put(<a/>, 'a')`, text, { ...options, ...given })).toBe(text);
		expect(written).toEqual({ 'mem:/a': '<a/>' });
	});

	test('waits for all records', async () => {
		const { written, options } = collecting();
		const split = async (text) => {
			for await (const _ of serializeRecords('put(., @n)', text, { ...options, each: 'i' }));
		};
		await expect(split('<r><i n="a"/><i n="b"/><i n="a"/></r>')).rejects.toThrow('XUDY0031');
		expect(written).toEqual({});
		await split('<r><i n="a"/><i n="b"/></r>');
		expect(written).toEqual({ 'mem:/a': '<i n="a"/>', 'mem:/b': '<i n="b"/>' });
	});

	test('waits for a promise only where it can', async () => {
		const done = [];
		const writeResource = async (uri) => {
			await new Promise((resolve) => setTimeout(resolve, uri.endsWith('a') ? 20 : 0));
			if (uri.endsWith('c')) throw new Error('no room');
			done.push(uri);
		};
		const query = compileQuery(`for $n in ('a', 'b', 'c') return put(<x/>, $n)`, {
			writeResource,
			baseUri: 'mem:/',
		});
		await expect(query.serializeAsync()).rejects.toThrow(
			'no room. Written before it: mem:/a, mem:/b.',
		);
		expect(done).toEqual(['mem:/a', 'mem:/b']);
		expectError(() => query.serialize(), 'XPTY0004', 'serializeAsync');
	});

	test('finds two names of one file before it writes', () => {
		const folder = folderWith({ 'd/old': '' });
		symlinkSync('d', join(folder, 'link'));
		expectError(
			() => inFolder(folder, `put(<z/>, 'z'), put(<a/>, 'd/a'), put(<b/>, 'link/a')`),
			'XUDY0031',
		);
		expect(existsSync(join(folder, 'z'))).toBe(false);
	});
});

describe('without leave', () => {
	test('no file is touched', () => {
		const folder = folderWith({ a: 'x' });
		const baseUri = pathToFileURL(`${folder}/`);
		expectError(() => serializeQuery(`file:read-text('${folder}/a')`), 'io-error', 'fileSystem');
		expectError(() => serializeQuery(`put(<a/>, 'a')`, { baseUri }), 'FOUP0002', 'writeResource');
		const options = { fileSystem: fileSystem(folder) };
		expect(serializeQuery(`file:read-text('a'), unparsed-text('a')`, options)).toBe('x x');
		for (const query of [
			`put(<a/>, 'a')`,
			`file:delete('a')`,
			`file:append-text('a', 'y')`,
			'file:create-temp-file()',
			`file:create-dir('d')`,
		])
			expect(() => serializeQuery(query, options)).toThrow('not in a writable folder');
		expect(contents(folder)).toEqual({ a: 'x' });
	});

	const ACTIONS = [
		`put(<a/>, $p)`,
		`file:write($p, <a/>)`,
		`file:append-text($p, 'x')`,
		`file:write-binary($p, xs:hexBinary('00'), 0)`,
		`file:copy('own', $p)`,
		`file:move('own', $p)`,
		`file:copy($p, 'new')`,
		`file:move($p, 'new')`,
		`file:read-text($p)`,
		`file:create-dir($p)`,
		`file:exists($p)`,
	];

	function escapes() {
		const folder = folderWith({
			'in/own': 'own',
			'in/tree/own': 'own',
			'out/secret': 'secret',
			'inside/secret': 'secret',
		});
		const root = join(folder, 'in');
		symlinkSync('../out', join(root, 'folder'));
		symlinkSync('../out/secret', join(root, 'file'));
		symlinkSync('../out/new', join(root, 'dangling'));
		const outside = () => ({
			...contents(join(folder, 'out')),
			...contents(join(folder, 'inside')),
		});
		return { folder, root, outside };
	}

	test.each(ACTIONS)('%s does not leave the root', (action) => {
		const { folder, root, outside } = escapes();
		const options = { fileSystem: fileSystem(root, { writable: true }) };
		const absolute = join(folder, 'out/secret');
		for (const p of [
			'../out/secret',
			'../inside/secret',
			'tree/../../out/new',
			'folder/secret',
			'folder/new',
			'file',
			'dangling',
			absolute,
			pathToFileURL(absolute).href,
		])
			expect(() => serializeQuery(action, { ...options, variables: { p } }), p).toThrow('outside');
		expect(outside()).toEqual({ secret: 'secret' });
		expect(readdirSync(root)).not.toContain('new');
	});

	test('deleting takes a link, and not what it leads to', () => {
		const { root, outside } = escapes();
		symlinkSync('../../out', join(root, 'tree/link'));
		for (const path of ['folder/secret', '../out', '.', '..'])
			expect(() => inFolder(root, `file:delete('${path}', true())`)).toThrow('outside');
		inFolder(
			root,
			`file:delete('tree', true()), file:delete('folder', true()), file:delete('file')`,
		);
		expect(readdirSync(root)).toEqual(['dangling', 'own']);
		expect(outside()).toEqual({ secret: 'secret' });
	});

	test('a link within a tree leads no copy or move out', () => {
		const { root, outside } = escapes();
		inFolder(root, `file:create-dir('to/tree')`);
		symlinkSync('../../../out/secret', join(root, 'to/tree/own'));
		for (const verb of ['copy', 'move'])
			expect(() => inFolder(root, `file:${verb}('tree', 'to')`)).toThrow('outside');
		expect(() => inFolder(root, `file:copy('to', 'copy')`)).toThrow('outside');
		expect(() => inFolder(root, `file:create-temp-file('../out/')`)).toThrow('invalid-path');
		expect(outside()).toEqual({ secret: 'secret' });
	});

	test.each(ACTIONS.slice(0, 6))('%s does not write through a hard link', (action) => {
		const { folder, root, outside } = escapes();
		linkSync(join(folder, 'out/secret'), join(root, 'hard'));
		inFolder(root, `let $p := 'hard' return ${action}`);
		expect(readFileSync(join(root, 'hard'), 'utf8')).not.toBe('secret');
		expect(readFileSync(join(folder, 'out/secret'), 'utf8')).toBe('secret');
		expect(Object.keys(outside())).toEqual(['secret']);
	});
});

describe('the file: functions', () => {
	test.each([
		[`let $_ := file:write-text('a', '1') return file:read-text('a')`, '1'],
		[`for $i in 1 to 3 return (file:append-text('a', 'x'), file:size('a'))`, '4 5 6'],
		[
			`let $old := unparsed-text('a') return (file:write-text('a', 'new'), $old, unparsed-text('a'))`,
			'old new',
		],
		[`for $i in 1 to 2 return (file:write('b', <n>{ $i }</n>), string(doc('b')))`, '1 2'],
		[`try { file:read-text('none') } catch file:not-found { $err:code }`, 'file:not-found'],
		[
			`import module namespace f = 'http://expath.org/ns/file'; f:is-directory('.'), f:base-name('a/b')`,
			'true b',
		],
		[
			`file:write-binary('b', xs:hexBinary('FFFE6100')), file:append-text('b', 'b', 'utf-16'), file:read-text('b')`,
			'ab',
		],
		[`try { file:write('a', map {}) } catch * { file:read-text('a') }`, 'old'],
	])('%s', (query, expected) => {
		expect(inFolder(folderWith({ a: 'old' }), query)).toBe(expected);
	});

	test('act once while a run waits', async () => {
		hostFunction('later', [], 'xs:string', async () => 'b');
		const folder = folderWith();
		const query = `${HOST_PROLOG} for $i in 1 to 3 return (file:append-text('log', 'a'), file:append-text('log', h:later()))`;
		await compileQuery(query).serializeAsync({
			fileSystem: fileSystem(folder, { writable: true }),
		});
		expect(contents(folder)).toEqual({ log: 'ababab' });
	});

	test('write more than a string may hold', () => {
		const folder = folderWith();
		const options = {
			fileSystem: fileSystem(folder, { writable: true }),
			limits: { resultLength: 100 },
		};
		serializeQuery(`file:write('a', <r>{ (1 to 10000) ! <i/> }</r>)`, options);
		expect(statSync(join(folder, 'a')).size).toBe(40_007);
	});
});

describe('reconfigure', () => {
	function started(parameters, settings) {
		const texts = [];
		const serializer = createSerializer(
			parameters,
			{ writeText: (text) => texts.push(text) },
			settings,
		);
		serializer.startDocument();
		return { serializer, text: () => texts.join('') };
	}

	test.each([[{}], [{ filters: [() => ({})] }]])(
		'holds until content comes, with %j',
		(settings) => {
			const { serializer, text } = started(
				{ method: 'xml', 'omit-xml-declaration': false, indent: false },
				settings,
			);
			expectError(() => serializer.reconfigure({ method: 'json' }), 'SEPM0016');
			serializer.reconfigure({ method: 'html' });
			serializer.reconfigure({ 'item-separator': '|' });
			serializer.startElement({ localName: 'br' });
			expectError(() => serializer.reconfigure({ method: 'xml' }), 'SERE0003');
			serializer.endElement();
			serializer.append([1, 2]);
			serializer.endDocument();
			expect(text()).toBe('<br>1|2');
		},
	);
});
