// Updates that are spliced into the text give what the editor of trees gives.

import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { Splicer } from '../../dist/documents/edit/markup/splices.js';
import { edit } from '../../dist/entries/documents.node.js';

const one = fc.constantFrom;
const attributes = fc
	.subarray(['k', 'l', 'xmlns', 'xmlns:p'])
	.chain((names) =>
		fc.tuple(
			...names.map((name) =>
				fc
					.tuple(one(' ', ' ', '\n    ', '  '), one('"', "'"), one('u', 'a&amp;b'))
					.map(([space, quote, value]) => `${space}${name}=${quote}${value}${quote}`),
			),
		),
	);
const GAPS = {
	lines: ['\n  ', '\n  ', '\r\n\t', '\n\n  '],
	none: [''],
	spaces: ['', ' '],
	some: ['', '\n  '],
	text: ['', 't', '\n ', ']]', '>', '\r', 't&#10;', '<![CDATA[t]]>'],
};

const element = (depth) =>
	fc
		.tuple(
			one('a', 'b'),
			fc.oneof(attributes, fc.constant([])),
			one(...Object.values(GAPS)),
			one('', ' '),
		)
		.chain(([name, own, gaps, space]) => {
			const child =
				depth === 0
					? one('<!--c-->')
					: fc.oneof(
							{ arbitrary: element(depth - 1), weight: 6 },
							{ arbitrary: one('<!--c-->'), weight: 1 },
						);
			const start = `<${name}${own.join('')}${space}`;
			return fc.oneof(
				one(`${start}/>`, `${start}>x</${name}${space}>`),
				fc
					.tuple(fc.array(fc.tuple(one(...gaps), child), { maxLength: 3 }), one(...gaps))
					.map(([children, last]) => `${start}>${children.flat().join('')}${last}</${name}>`),
			);
		});

const update = fc
	.tuple(
		one('//*:a', '//*:b', '//*:a[*]', '//*:b[not(*)]', '(//*)[2]', '(//*)[last()]', '/*/*'),
		one(
			'delete node $n[../..]',
			'delete node $n/@k',
			'delete node $n/@l',
			'delete node $n/@*',
			'rename node $n as QName(namespace-uri($n), "c")',
			'replace value of node $n with "<1"',
			'for $l in $n/@l return replace value of node $l with "\'"',
			'insert node attribute m { "\'&amp;" } into $n',
			'insert node <c/> into $n',
			'insert node <c d="e">&lt;</c> as last into $n',
			'insert node element { QName(namespace-uri($n), "c") } { 1 } into $n',
		),
	)
	.map(([path, action]) => `for $n in ${path} return ${action}`);

function outcome(query, text) {
	try {
		return edit(query, text, { onMessage() {} });
	} catch (error) {
		return error.message;
	}
}

test('a splice is the edit', () => {
	const spy = vi.spyOn(Splicer.prototype, 'apply');
	const numRuns = Number(process.env.FUZZ_RUNS ?? 600);
	let spliced = 0;
	fc.assert(
		fc.property(
			element(2),
			element(2),
			fc.array(update, { minLength: 1, maxLength: 2 }),
			(first, second, updates) => {
				const [query, text] = [updates.join(', '), `<r>\n ${first}\n ${second}\n</r>\n`];
				const quick = outcome(query, text);
				if (spy.mock.results.at(-1)?.value === undefined || quick === text) return;
				spliced++;
				spy.mockReturnValueOnce(undefined);
				expect(quick).toBe(outcome(query, text));
			},
		),
		{ seed: 31, numRuns },
	);
	expect(spliced).toBeGreaterThan(numRuns / 10);
});
