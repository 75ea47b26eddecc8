// Parts of the language that the W3C's sets pass by.

import { compileQuery, serializeQuery } from 'fontoxpath-serialize';
import { expect, test, vi } from 'vitest';
import { expectError } from '../support/helpers.js';

test.each(
	Object.entries({
		'for member $m at $i in [(1, 2), ()] return $i || ":" || count($m)': '1:2 2:0',
		'for key $k value $v in { "a": 1, "b": 2 } return $k || $v': 'a1 b2',
		'count(() otherwise (1, 2)), string(3 otherwise error())': '2 3',
		'every((1, 2), fn($n, $at) { $n = $at }), some((0, "")), every(())': 'true false true',
		'matches("É-K", "^[à-é]-[a-z]$", "i"), matches("a", "[^A-C]", "i")': 'true false',
	}),
)('%s', (query, expected) => expect(serializeQuery(query, { spec: '4.0' })).toBe(expected));

test.each([
	['declare revalidation strict; 1', 'XUST0026'],
	['declare updating function local:f() { () }; let $f := local:f#0 return $f()', 'XUDY0038'],
])('%s is %s', (query, code) => expectError(() => serializeQuery(query), code));

test('serializeAsync lists a collection, and traces only its last attempt', async () => {
	const log = vi.spyOn(console, 'error').mockImplementation(() => {});
	const resolveResource = Object.assign(async () => ({ content: '<a/>' }), {
		list: () => ['urn:a.xml'],
	});
	const query = compileQuery('trace(1, "once"), collection("urn:all")', { resolveResource });
	expect(await query.serializeAsync()).toBe('1<a/>');
	expect(log.mock.calls).toEqual([[expect.stringContaining('once')]]);
	log.mockRestore();
});
