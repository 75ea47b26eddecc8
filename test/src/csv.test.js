import { serialize, serializeQuery } from 'fontoxpath-serialize';
import { expect, test } from 'vitest';
import { expectError } from '../support/helpers.js';

const CSV = { method: 'csv', 'csv-header': true };

test('maps are rows, in the order of the first one', () => {
	expect(serialize([{ a: 1, rows: 2 }, { rows: 3, a: 4 }, { a: 5 }], CSV)).toBe(
		'a,rows\n1,2\n4,3\n5,\n',
	);
	expect(serializeQuery('(1, 2) ! map { "n": . }', { parameters: CSV })).toBe('n\n1\n2\n');
});

test.each([
	['map { "a": 1 }, map { "a": 2, "b": 3 }', 'lacks "b"'],
	['map { "a": 1 }', 'put a lone row in an array'],
	['parse-csv("a"), [1]', 'more follows'],
])('%s is refused', (query, message) => {
	expectError(() => serializeQuery(query, { parameters: { method: 'csv' } }), 'SERE0025', message);
});

test.each([
	['\r\n', 'a\r\nb\r\n'],
	['\r', 'a\rb\r'],
])('text that has CR LF gets one line ending, %j', (ending, expected) => {
	expect(serialize('a\r\nb\n', { method: 'text', 'line-ending': ending })).toBe(expected);
});
