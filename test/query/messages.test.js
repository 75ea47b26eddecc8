import { compileQuery, serializeQuery } from 'fontoxpath-serialize';
import { expect, test } from 'vitest';
import { run } from '../support/command.js';

function messagesOf(query) {
	const messages = [];
	return [serializeQuery(query, { onMessage: (message) => messages.push(message) }), messages];
}

test('a message has its kind, its value as the adaptive method writes it, its label and its place', () => {
	expect(messagesOf(`message((map { 'a': 1 }, <b/>), 'seen'),\ntrace('x')`)).toEqual([
		'x',
		[
			{ kind: 'message', text: 'map{"a":1}, <b/>', label: 'seen', place: { line: 1, column: 1 } },
			{ kind: 'trace', text: '"x"', label: undefined, place: { line: 2, column: 1 } },
		],
	]);
});

test.each([
	['let $unused := message(1) return message(2)', '1 2'],
	['for $i in 1 to 3 return message(0)', '0 0 0'],
	['declare function local:f() { trace(1) }; count((local:f(), local:f()))', '1 1'],
])('no message of %s is dropped', (query, expected) => {
	expect(
		messagesOf(query)[1]
			.map(({ text }) => text)
			.join(' '),
	).toBe(expected);
});

test('a run that waits sends each once', async () => {
	const texts = [];
	await compileQuery(
		`for $n in ('a', 'b') return (message($n), unparsed-text('mem:/' || $n))`,
	).serializeAsync({
		resolveResource: async () => ({ content: '' }),
		onMessage: ({ text }) => texts.push(text),
	});
	expect(texts).toEqual(['"a"', '"b"']);
});

test('the command writes them to standard error, label first', async () => {
	expect(await run(['-e', `trace(1, 'one'), message([2])`])).toEqual({
		status: 0,
		stdout: '1',
		stderr: 'one: 1\n[2]\n',
	});
});
