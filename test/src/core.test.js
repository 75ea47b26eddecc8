import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import {
	createSerializer,
	serialize,
	serializeToBytes,
	serializeToChunks,
} from 'fontoxpath-serialize/core';
import { parseXmlDocument } from 'slimdom';
import { describe, expect, test } from 'vitest';
import { expectError } from '../support/helpers.js';

const json = { method: 'json' };
const hex = (bytes) => Buffer.from(bytes).toString('hex');

describe('JavaScript values', () => {
	test('become the matching items', () => {
		const value = {
			big: 2n ** 70n,
			date: new Date('2020-01-02T03:04:00.500Z'),
			bytes: Uint8Array.of(1, 2),
			map: new Map([[1, null]]),
			set: new Set([undefined]),
			url: new URL('urn:a'),
			gone: undefined,
			nodeType: 1,
		};
		expect(serialize(value, json)).toBe(
			'{"big":1180591620717411303424,"date":"2020-01-02T03:04:00.5Z","bytes":"AQI=","map":{"1":null},"set":[null],"url":"urn:a","nodeType":1}',
		);
		expect(serialize([25000000, 0.5, 1e21])).toBe('25000000 0.5 1.0E21');
	});

	test('are refused if they would be lost', () => {
		expectError(() => serialize([Symbol()], json), 'XPTY0004', 'symbol');
		expectError(() => serialize([Promise.resolve()], json), 'XPTY0004', 'Promise');
		expectError(() => serialize({ f() {} }, json), 'SERE0021');
	});

	test('give json-lines and csv their rows as an array', () => {
		expect(serialize([{ a: 1 }, null, [2]], { ...json, 'json-lines': true })).toBe(
			'{"a":1}\nnull\n[2]',
		);
		expect(
			serialize(
				[
					['a', 1],
					[null, 2],
				],
				{ method: 'csv' },
			),
		).toBe('a,1\n,2\n');
		expect(serialize([], { method: 'csv' })).toBe('');
		const table = { columns: ['a', 'b'], rows: [[1, 2]] };
		expect(serialize(table, { method: 'csv', 'csv-header': true })).toBe('a,b\n1,2\n');
	});

	test('reach a number-formatter, whose errors pass unchanged', () => {
		const formatter = (value, text) => (Number.isFinite(value) ? value.toFixed(1) : `"${text}"`);
		expect(
			serialize([1, Number.POSITIVE_INFINITY], { ...json, 'number-formatter': formatter }),
		).toBe('[1.0,"INF"]');
		const error = new RangeError('mine');
		const failing = () => {
			throw error;
		};
		expect(() => serialize(1, { ...json, 'number-formatter': failing })).toThrow(error);
	});

	test('are written canonically as RFC 8785 has it', () => {
		const value = { '\ufb33': 1, '\u{1f600}': [5e-324, 1e23, 2 ** 68], '\r': '\x0b' };
		expect(serialize(value, { ...json, canonical: true })).toBe(
			'{"\\r":"\\u000b","\u{1f600}":[5e-324,1e+23,295147905179352830000],"\ufb33":1}',
		);
		expectError(
			() => serialize(Number.NaN, { ...json, canonical: true }, { spec: '4.0' }),
			'SERE0020',
		);
	});
});

describe('parameters', () => {
	const document = parseXmlDocument('<a xmlns="urn:a"><b>c</b></a>');

	test('may be text, lists, or have names in the Saxon namespace', () => {
		const expected = '<a xmlns="urn:a">\n <b><![CDATA[c]]></b>\n</a>';
		expect(
			serialize(document, {
				indent: 'yes',
				'saxon:indent-spaces': '1',
				'cdata-section-elements': 'x Q{urn:a}b',
			}),
		).toBe(expected);
		expect(
			serialize(document, {
				indent: true,
				'Q{http://saxon.sf.net/}indent-spaces': 1,
				'cdata-section-elements': ['Q{urn:a}b'],
			}),
		).toBe(expected);
	});

	test('errors name the parameter and what it accepts', () => {
		expectError(
			() => serialize(1, { method: 'yaml' }),
			'SEPM0016',
			/method accepts one of xml, .*"yaml"/,
		);
		expectError(() => serialize(1, { indent: 2 }), 'XPTY0004', /indent must be an xs:boolean/);
		expectError(
			() => serialize(1, { omitXmlDeclaration: true }),
			'SEPM0016',
			'write it omit-xml-declaration',
		);
		expectError(() => serializeToChunks(1, { encoding: 'nope' }), 'SESU0007');
	});
});

describe('encodings', () => {
	test.each([
		['UTF-8', 'é😀', 'c3a9f09f9880'],
		['UTF-16', 'é', 'feff00e9'],
		['UTF-16BE', '😀', 'd83dde00'],
		['UTF-16LE', 'é', 'e900'],
		['UTF-32LE', '😀', '00f60100'],
		['ISO-8859-15', '€', 'a4'],
		['windows-1252', '€', '80'],
		['KOI8-R', 'ж', 'd6'],
		['Shift_JIS', '日', '93fa'],
		['windows-31j', '①', '8740'],
		['EUC-KR', '한', 'c7d1'],
		['GB18030', '中😀', 'd6d09439fc36'],
	])('%s', (encoding, text, expected) =>
		expect(hex(serializeToBytes(text, { encoding }))).toBe(expected),
	);

	test.each([
		['ISO-8859-1', '€', '&#x20AC;'],
		['latin1', '€', '&#x20AC;'],
		['US-ASCII', 'é', '&#xE9;'],
		['Shift_JIS', '¥', '&#xA5;'],
		['Shift_JIS', '①', '&#x2460;'],
		['EUC-KR', '똠', '&#xB620;'],
	])('%s lacks %s', (encoding, text, expected) => {
		expect(Buffer.from(serializeToBytes(text, { encoding })).toString()).toBe(expected);
	});

	test('a byte order mark is for Unicode bytes only', () => {
		expect(hex(serializeToBytes('a', { 'byte-order-mark': true }))).toBe('efbbbf61');
		expect(hex(serializeToBytes('a', { 'byte-order-mark': false, encoding: 'UTF-16' }))).toBe(
			'0061',
		);
		expect(hex(serializeToBytes('a', { 'byte-order-mark': true, encoding: 'latin1' }))).toBe('61');
		expect(serialize('a', { 'byte-order-mark': true })).toBe('a');
	});

	test.each([
		['UTF-8', `a${'😀'.repeat(40_000)}`],
		['ISO-2022-JP', `${'日本'.repeat(20_000)}a日`],
	])('chunks of %s split no character', (encoding, text) => {
		const bytes = serializeToBytes(text, { encoding });
		expect(new TextDecoder(encoding, { fatal: true }).decode(bytes) === text).toBe(true);
	});

	test('an unpaired surrogate is never replaced', () => {
		expectError(() => serializeToBytes('\ud800', { method: 'text' }), 'SERE0008', 'U+D800');
		expect(serialize('\ud800', json)).toBe('"\\uD800"');
	});

	test('recognize-binary writes any octets to bytes, but only text to a string', () => {
		const document = parseXmlDocument('<a>b<?hex 00ff?></a>');
		const parameters = { method: 'text', 'recognize-binary': true };
		expect(hex(serializeToBytes(document, parameters))).toBe('6200ff');
		expectError(() => serialize(document, parameters), 'SERE0008');
	});
});

describe('serializeToChunks', () => {
	test.each([
		{},
		{ indent: true },
		{ method: 'adaptive' },
		{ method: 'csv' },
		{ ...json, 'json-lines': true },
	])('reads an endless sequence no further than it is read itself: %j', (parameters) => {
		let produced = 0;
		function* rows() {
			for (;;) yield [`row ${produced++}`];
		}
		const chunks = serializeToChunks(rows(), parameters)[Symbol.iterator]();
		expect(produced).toBe(0);
		expect(chunks.next().value.length).toBeGreaterThan(0);
		expect(produced).toBeLessThan(5000);
	});

	test.each([{}, json, { method: 'html' }])(
		'cuts one huge string into small chunks: %j',
		async (parameters) => {
			const text = 'a&{"é'.repeat(200_000);
			const chunks = [...serializeToChunks(text, parameters)];
			expect(Math.max(...chunks.map(({ length }) => length))).toBeLessThan(70_000);
			const streamed = await buffer(Readable.from(serializeToChunks(text, parameters)));
			const expected = parameters === json ? JSON.stringify(text) : text.replaceAll('&', '&amp;');
			expect(streamed.toString() === expected).toBe(true);
		},
	);
});

describe('createSerializer', () => {
	function open(parameters, settings) {
		const chunks = [];
		const receiver = createSerializer(
			parameters,
			{ write: (chunk) => chunks.push(chunk) },
			settings,
		);
		receiver.startDocument();
		return { receiver, written: () => Buffer.concat(chunks).toString('latin1') };
	}

	test('encodes, and takes DOM content', () => {
		const { receiver, written } = open({ encoding: 'ISO-8859-1', 'item-separator': ',' });
		receiver.startElement({ localName: 'a' }, [
			{ localName: 'b', namespaceURI: 'urn:b', value: 'é€' },
		]);
		receiver.append([1, parseXmlDocument('<c/>')]);
		receiver.endElement();
		receiver.endDocument();
		expect(written()).toBe(
			'<?xml version="1.0" encoding="ISO-8859-1"?><a xmlns:ns1="urn:b" ns1:b="é&#x20AC;">1,<c/></a>',
		);
	});

	test('writes before the document ends', () => {
		const { receiver, written } = open({});
		receiver.startElement({ localName: 'a' });
		receiver.text('b'.repeat(100_000));
		expect(written().length).toBeGreaterThan(50_000);
	});

	test('runs filters in order, and checks what they send', () => {
		const appending = (suffix) => (next) => ({ text: (text) => next.text(text + suffix) });
		const { receiver, written } = open({}, { filters: [appending('1'), appending('2')] });
		receiver.text('a');
		receiver.endDocument();
		expect(written()).toBe('a12');
		const unbalanced = open({}, { filters: [() => ({ startElement() {} })] }).receiver;
		unbalanced.startElement({ localName: 'a' });
		expectError(() => unbalanced.endElement(), 'SERE0003', 'no element open');
	});

	test('refuses events out of order, and all events after an error', () => {
		const { receiver } = open({});
		expectError(() => receiver.startDocument(), 'SERE0003', 'twice');
		receiver.startElement({ localName: 'a' });
		expectError(() => receiver.endDocument(), 'SERE0003', 'element is open');
		expectError(() => receiver.endElement(), 'SERE0003', 'after an error');
		const ended = open({}).receiver;
		ended.endDocument();
		expectError(() => ended.text('a'), 'SERE0003', 'after endDocument');
	});

	test('refuses bad events and parameters', () => {
		const twice = [1, 2].map(() => ({ localName: 'b', value: '' }));
		expectError(() => open({}).receiver.startElement({ localName: 'a' }, twice), 'SERE0003');
		expectError(() => open({}).receiver.startElement('a'), 'XPTY0004', 'localName');
		expectError(
			() => open({ method: 'html' }).receiver.startElement({ localName: 'a b' }),
			'SERE0005',
		);
		expectError(() => open(json), 'SEPM0016', 'serializeToChunks');
		expectError(() => createSerializer({}, {}), 'XPTY0004', 'sink');
	});
});
