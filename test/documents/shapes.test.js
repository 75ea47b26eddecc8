// A record that is read by the shape of those before it is what the parser makes of it.

import fc from 'fast-check';
import { editRecords, serializeRecords } from 'fontoxpath-serialize/documents';
import { describe, expect, test } from 'vitest';

const SCALARS = String.raw`0 -0 0.0 2 1.50 1e400 12345678901234567890 true false null "" "x" "\u0078" "é😀" "a\"\\\u0000\ud800" "]"`;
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
/** These are near a rule's edge, which chance would seldom find. */
const nearMiss = fc.constantFrom('[1,]', '{"k":1,}', '[1 2]', '{"k"}', '[1}', '{1:1}');
const record = fc
	.tuple(
		spaced(token),
		fc.constantFrom('b.', 'b.', 'b.', 'bx', 'a'),
		spaced(fc.oneof(nearMiss, { weight: 9, arbitrary: value })),
		space,
	)
	.map(([a, key, b, after]) => `{"a":${a},"${key}":${b}}${after}`);

async function outcomeOf(chunks) {
	let output = '';
	try {
		for await (const chunk of chunks) output += Buffer.from(chunk);
		return output;
	} catch (error) {
		return error.code;
	}
}

const IS_USUAL = '?a instance of xs:integer and ?a = 7';
const CHANGES = [
	...[
		'"x"',
		'xs:untypedAtomic("x")',
		'"é😀"',
		'0',
		'1.5',
		'true()',
		'()',
		'[?a]',
		'?a',
		'?("b.")',
	].flatMap((value) => [`map:put(., "a", ${value})`, `map:put(., "b.", ${value})`]),
	'map:put(map:put(., "b.", 1), "a", "y")',
	'map:put(., "c", ?a)',
	'map:remove(., "a")',
	'(., map:put(., "a", 2))',
];

const USUAL = '{"a":7,"b.":[]}';
const settings = { seed: 31, numRuns: Number(process.env.FUZZ_RUNS ?? 600) };

describe.each([
	[{ format: 'jsonl' }, (records) => records.join('\n')],
	[{ format: 'json', each: '*' }, (records) => `[${records.join(',\n')}]`],
])('%j', (options, join) => {
	async function expectSame(call, query, text) {
		const after = async (count) =>
			(await outcomeOf(call(query, join([...Array(count).fill(USUAL), text]), options)))
				.split(USUAL)
				.at(-1);
		expect(await after(250)).toBe(await after(2));
	}

	// A fault counts even in a value that is not read.
	test('when it is read', () =>
		fc.assert(
			fc.asyncProperty(record, fc.constantFrom('', '?a', ' ! 1'), (text, part) =>
				expectSame(serializeRecords, `.[not(${IS_USUAL})]${part}`, text),
			),
			settings,
		));

	test('when it is edited', () =>
		fc.assert(
			fc.asyncProperty(record, fc.constantFrom(...CHANGES), (text, change) =>
				expectSame(editRecords, `if (${IS_USUAL}) then . else ${change}`, text),
			),
			settings,
		));
});
