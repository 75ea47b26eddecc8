// A random small edit means what it should to a reader that is not ours, and leaves the other lines alone.

import { parse as parseCsv } from 'csv-parse/sync';
import fc from 'fast-check';
import { parse as parseJsonc } from 'jsonc-parser';
import { expect, test } from 'vitest';
import { inPlace } from '../support/command.js';
import { changedLines } from '../support/helpers.js';

const SETTINGS = { seed: 23, numRuns: Number(process.env.FUZZ_RUNS ?? 150) };
const one = fc.constantFrom;
const VALUE = one('x', '', ' padded ', 'a,b;c', 'say "hi"', 'two\nlines', '// /* é');

async function edited(name, text, ...args) {
	const { status, stderr, files } = await inPlace({ [name]: text }, ...args);
	expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
	return Buffer.from(files[name], 'latin1').toString();
}

test('CSV, by csv-parse', async () => {
	const field = one('', 'é', '"a"', '"a""b"', '"c,;\td"', '1.50');
	const table = fc.record({
		separator: one(',', ';', '\t', ', '),
		ending: one('\n', '\r\n'),
		rows: fc.array(fc.tuple(field, field), { minLength: 2, maxLength: 5 }),
		endsLine: fc.boolean(),
	});
	const property = fc.asyncProperty(
		table,
		fc.nat(),
		one('b', 'c', 'new'),
		VALUE,
		async ({ separator, ending, rows, endsLine }, at, column, value) => {
			const lines = [['id', 'b', '"c"'], ...rows.map((row, id) => [id, ...row])].map((row) =>
				row.join(separator),
			);
			const before = lines.join(ending) + (endsLine ? ending : '');
			const id = at % rows.length;
			const query = `if (?id = ${id}) then map:put(., "${column}", $value) else .`;
			const after = await edited(
				't.csv',
				before,
				'--input',
				'csv',
				'-e',
				query,
				'--var',
				`value=${value}`,
			);
			const read = (text) =>
				parseCsv(text.replaceAll('\r\n', '\n'), {
					columns: true,
					delimiter: separator[0],
					trim: separator === ', ',
				});
			expect(read(after)).toEqual(
				read(before).map((row, index) => ({
					[column]: '',
					...row,
					...(index === id && { [column]: value }),
				})),
			);
			if (column !== 'new') expect(changedLines(before, after)).toBeLessThanOrEqual(1);
		},
	);
	await fc.assert(property, SETTINGS);
});

const note = one('', '', '// above, with ] and "\n', '/* above\n*/\n', '\n');
const tail = one('', '', ' // tail }', ' /* tail */');
const { object } = fc.letrec((tie) => ({
	value: fc.oneof(
		{ maxDepth: 2 },
		one('1.50', '"a//b"', 'null', '[1, /* two */ 2,]', '{ /* none */ }'),
		tie('object'),
	),
	object: fc
		.tuple(
			tail,
			fc.array(fc.tuple(note, one('', '/* on */ '), tie('value'), tail), { maxLength: 4 }),
			one('', ','),
			note,
		)
		.map(([opening, members, lastComma, closing]) => {
			const lines = members.map(
				([above, inline, value, end], index) =>
					`${above}  ${inline}"k${index}": ${value}${index < members.length - 1 ? ',' : lastComma}${end}\n`,
			);
			return `{${opening}\n${lines.join('')}${closing}}`;
		}),
}));

test('JSON with comments, by jsonc-parser', async () => {
	const read = (text) => {
		const errors = [];
		const value = parseJsonc(text, errors, { allowTrailingComma: true });
		expect(errors).toEqual([]);
		return value;
	};
	const property = fc.asyncProperty(
		object,
		one('k0', 'k1', 'k3', 'new'),
		fc.option(VALUE),
		async (text, key, value) => {
			const before = `// head\n${text}\n`;
			const query = value === null ? `map:remove(., "${key}")` : `map:put(., "${key}", $value)`;
			const variables = value === null ? [] : ['--var', `value=${value}`];
			const after = await edited('a.json', before, '-e', query, ...variables);
			const { [key]: old, ...others } = read(before);
			expect(read(after)).toEqual(value === null ? others : { ...others, [key]: value });
			if (
				(typeof old === 'object' && old !== null) ||
				(!/above|tail/.test(text) && Object.keys(others).length === 0)
			)
				return;
			// The member's own line may change, and the one before it may gain or lose a comma.
			expect(changedLines(before.replace(/\n+/g, '\n'), after)).toBeLessThanOrEqual(2);
			const comments = (json) =>
				json.match(value === null ? /above|head/g : /above|head|tail|on \*/g);
			expect(comments(after)).toEqual(comments(before));
		},
	);
	await fc.assert(property, SETTINGS);
});
