// The calls of /documents, as a program uses them.

import { Readable } from 'node:stream';
import { buffer, text } from 'node:stream/consumers';
import { gunzipSync, gzipSync } from 'node:zlib';
import { compileQuery } from 'fontoxpath-serialize';
import {
	edit,
	editRecords,
	records,
	reformat,
	serializeRecords,
} from 'fontoxpath-serialize/documents';
import { Element } from 'slimdom';
import { describe, expect, test } from 'vitest';
import { expectError } from '../support/helpers.js';

async function all(iterable) {
	const values = [];
	for await (const value of iterable) values.push(value);
	return values;
}

/** An input without end, which counts what is taken from it. */
function endless() {
	const state = { taken: 0, isClosed: false };
	async function* lines() {
		try {
			for (;;) yield `{"n":${++state.taken}}\n`;
		} finally {
			state.isClosed = true;
		}
	}
	return [lines(), state];
}

describe('edit', () => {
	const QUERY = 'replace value of node /a/@k with $v';
	const variables = { v: 'é€' };

	test('gives a string for a string and bytes for bytes, and leaves the bytes alone', () => {
		const xml = "<?xml version='1.0' encoding='ISO-8859-1'?><a k='1' l='ü'/>";
		const bytes = Buffer.from(xml, 'latin1');
		expect(Buffer.from(edit(QUERY, bytes, { variables })).toString('latin1')).toBe(
			xml.replace("'1'", "'é&#x20AC;'"),
		);
		expect(bytes.toString('latin1')).toBe(xml);
		expect(
			edit(compileQuery(`declare variable $v external; ${QUERY}`), xml, { variables }),
		).toMatch(/^<\?xml version='1.0' encoding='ISO-8859-1'\?><a k='é(€|&#x20AC;)' l='ü'\/>$/);
	});

	test('keeps a byte order mark, and gzip', () => {
		expect(edit('map:put(., "a", 2)', '\uFEFF{"a": 1}')).toBe('\uFEFF{"a": 2}');
		expect(String(gunzipSync(edit(QUERY, gzipSync('<a k=""/>'), { variables })))).toBe(
			'<a k="é€"/>',
		);
	});

	test('gives errors a code and a place, and warnings to onMessage', () => {
		expect(() => edit('.', '<a>\n</b>', { name: 'a.xml' })).toThrow(
			expect.objectContaining({
				code: 'FODC0006',
				input: { name: 'a.xml' },
				place: expect.objectContaining({ line: 2 }),
			}),
		);
		expectError(() => edit('1', '<a/>'), 'XPTY0004', 'serializeRecords');
		expectError(() => edit('.', '<a/>', { format: 'yaml' }), 'XPTY0004', 'format');
		const messages = [];
		edit('delete node //b', '<a xmlns="urn:a"><b/></a>', {
			onMessage: (message) => messages.push(message),
		});
		expect(messages).toEqual([
			expect.objectContaining({ kind: 'warning', text: expect.stringContaining('urn:a') }),
		]);
	});

	test('reformat changes only what is asked', () => {
		expect(reformat('{"a":[1.50]}', { parameters: { indent: true } })).toBe('{\n  "a": [1.50]\n}');
	});
});

describe('records', () => {
	const LINES = '{"a":"é"}\nnull\n[1]\n';

	test.each([
		['a string', () => LINES],
		['bytes', () => Buffer.from(LINES)],
		['an array of strings', () => [...LINES]],
		['a Node stream', () => Readable.from([Buffer.from(LINES)])],
		['a web stream', () => new Blob([LINES]).stream()],
		['gzip', () => gzipSync(LINES)],
	])('reads %s', async (_, input) => {
		expect(await all(records(input(), { format: 'jsonl' }))).toEqual([{ a: 'é' }, null, [1]]);
	});

	test('are elements for XML, and objects for CSV', async () => {
		const [first, second] = await all(
			records('<r xmlns:p="urn:p"><i p:k="1"/><i>x</i></r>', { each: 'i' }),
		);
		expect(first).toBeInstanceOf(Element);
		expect([first.getAttributeNS('urn:p', 'k'), second.textContent]).toEqual(['1', 'x']);
		expect(await all(records('a;b\n1;"x"\n', { format: 'csv' }))).toEqual([{ a: '1', b: 'x' }]);
	});

	test('end in an error that has the line', async () => {
		await expect(
			all(serializeRecords('?a + 1', '{"a":1}\n{"a":"x"}\n', { name: 'a.jsonl' })),
		).rejects.toMatchObject({ code: 'XPTY0004', input: { name: 'a.jsonl', line: 2 } });
	});
});

describe.each([
	['records', (input, options) => records(input, options)],
	['serializeRecords', (input, options) => serializeRecords('?n', input, options)],
	['editRecords', (input, options) => editRecords('map:put(., "n", 0)', input, options)],
])('%s', (_, start) => {
	const format = 'jsonl';

	test('reads no more than is asked for, and closes the input', async () => {
		const [input, state] = endless();
		for await (const _first of start(input, { format })) {
			await new Promise((resolve) => setTimeout(resolve, 20));
			break;
		}
		await expect.poll(() => state.isClosed).toBe(true);
		expect(state.taken).toBeLessThan(100);
	});

	test('stops at a signal, even while the input is silent', async () => {
		const controller = new AbortController();
		const silent = new Readable({ read() {} });
		const result = all(start(silent, { format, signal: controller.signal }));
		setTimeout(() => controller.abort(new Error('enough')), 5);
		await expect(result).rejects.toThrow('enough');
		expect(silent.destroyed).toBe(true);
	});

	test("passes on the input's own error", async () => {
		async function* broken() {
			yield '{"n":1}\n';
			throw new RangeError('lost');
		}
		await expect(all(start(broken(), { format }))).rejects.toThrow(new RangeError('lost'));
	});
});

test('calls run side by side', async () => {
	const query = compileQuery('concat($input-file, $record-number, @k)');
	const chunks = (key) => ['<r>', ...Array(3).fill(`<i k="${key}"/>`), '</r>'];
	const results = ['a', 'b'].map((name) =>
		text(serializeRecords(query, Readable.from(chunks(name)), { name, each: 'i' })),
	);
	expect(await Promise.all(results)).toEqual(['a1a\na2a\na3a\n', 'b1b\nb2b\nb3b\n']);
	expect(String(await buffer(editRecords('. + 1', '{"a": 1, "b": 2}', { eachValue: '*' })))).toBe(
		'{"a": 2, "b": 3}',
	);
});
