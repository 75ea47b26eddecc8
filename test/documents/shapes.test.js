// A record that is read by the shape of those before it is what the parser makes of it.

import fc from 'fast-check';
import { serializeRecords } from 'fontoxpath-serialize/documents';
import { expect, test } from 'vitest';

const SCALARS = String.raw`0 -0 1.50 1e400 12345678901234567890 true false null "" "é😀" "a\"\\\u0000\ud800" "]"`;
const FAULTS = String.raw`01 1. .5 +1 1e tru "\x" "\u12" "${'\t'}" ' , : [ ] { } /**/`;

const space = fc.constantFrom('', '', ' ', '\t');
const token = fc.oneof(
	{ weight: 12, arbitrary: fc.constantFrom(...SCALARS.split(' ')) },
	fc.constantFrom('', ...FAULTS.split(' ')),
);
const spaced = (one) => fc.tuple(space, one, space).map((parts) => parts.join(''));
const list = (one) => fc.array(spaced(one), { maxLength: 3 }).map((all) => all.join());
const { value } = fc.letrec((tie) => ({
	value: fc.oneof(
		{ maxDepth: 3 },
		token,
		list(tie('value')).map((members) => `[${members}]`),
		list(tie('value').map((one) => `"k" :${one}`)).map((members) => `{${members}}`),
	),
}));
const record = fc
	.tuple(spaced(token), fc.constantFrom('b.', 'b.', 'b.', 'bx', 'a'), spaced(value), space)
	.map(([a, key, b, after]) => `{"a":${a},"${key}":${b}}${after}`);

async function lastResult(text, part, options) {
	const query = `.[not(?a instance of xs:integer and ?a = 7)]${part}`;
	let output = '';
	try {
		for await (const chunk of serializeRecords(query, text, options)) output += Buffer.from(chunk);
		return output;
	} catch (error) {
		return error.code;
	}
}

const usual = Array(300).fill('{"a":7,"b.":[]}');

test.each([
	[{ format: 'jsonl' }, (records) => records.join('\n')],
	[{ format: 'json', each: '*' }, (records) => `[${records.join(',\n')}]`],
])('%j', (options, join) =>
	fc.assert(
		// A fault counts even in a value that is not read.
		fc.asyncProperty(record, fc.constantFrom('', '?a', ' ! 1'), async (text, part) => {
			const alone = await lastResult(join([text]), part, options);
			expect(await lastResult(join([...usual, text]), part, options)).toBe(alone);
		}),
		{ seed: 31, numRuns: Number(process.env.FUZZ_RUNS ?? 1000) },
	),
);
