// --each, on XML and on JSON.

import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { failure, on, run, warning } from '../support/command.js';
import { COMMAND, runNode, success, utf16 } from '../support/helpers.js';
import { FORMATS } from '../support/random-files.js';

const XML =
	'<d v="1" xmlns:p="urn:p">\n<g k="x"><r n="1"><r n="2"/></r></g>\n<p:r n="3">é</p:r>\n</d>';
const JSON_TEXT = '{"n": 1, "g": {"r": [{"n": 1, "r": [0]}, null]},\n"r": [{"n": 2.10}]}';

test.each([
	[XML, ['r', '-e', 'string-join((@n, ancestor::*/@*, count(//r)), " ")'], '1 1 x 2\n3 1 0\n'],
	[XML, ['r'], '<r xmlns:p="urn:p" n="1"><r n="2"/></r>\n<p:r xmlns:p="urn:p" n="3">é</p:r>\n'],
	[XML, ['*', '-e', 'name(), count(../*)'], 'g\n1\np:r\n1\n'],
	[XML, ['r', '-e', '@n', '--lines'], '1\n3\n'],
	[XML, ['r', '-e', 'sum(?*/@n)', '--slurp'], '4'],
	[XML, ['r', '-e', 'map { "n": @n }', '-p', 'method=csv', '-p', 'csv-header=yes'], 'n\n1\n3\n'],
	[XML, ['r', '-e', '[number(@n)]', '-p', 'method=json'], '[1]\n[3]\n'],
	[gzipSync(utf16(`\ufeff${XML}`, 'be')), ['r', '-e', 'string()[.]'], 'é\n'],
	[JSON_TEXT, ['r', '-e', '?n'], '1\nnull\n2.1\n'],
	[JSON_TEXT, ['r', '-e', 'array:size(.)', '--slurp'], '3'],
	['[1, [2], "]"] ', ['*'], '1\n[2]\n"]"\n'],
])('%#: --each %j', async (content, args, expected) => {
	expect(await on('f', content, '--each', ...args)).toEqual(success(expected));
});

test.each([
	['<d><r>1</r>\n<r>2</d>', 'r', /^FODC0006.* line 2, column 5/],
	['<d><r>1</r>\n<r>x</r></d>', 'r', /^FORG0001.* record is at line 2 of f/],
	[
		Buffer.from('<d><r>1</r>\n<r>\xe9</r></d>', 'latin1'),
		'r',
		/not valid UTF-8 at line 2.*--encoding/,
	],
	[`<d><r>1</r>\n<r>${'0'.repeat(200)}</r></d>`, 'r', /record at line 2 of f.*resourceBytes/],
	['[1,\n }]', '*', /^FOJS0001.* line 2, column 2/],
	['[1,\n"x"]', '*', /^FORG0001.* record is at line 2 of f/],
	['[1,\n', '*', /line 2, column 1: .* the text ends/],
	[`[1,\n"${'0'.repeat(200)}"]`, '*', /record at line 2 of f.*resourceBytes/],
])('a fault comes after the results before it: %#', async (content, name, message) => {
	const result = await on(
		'f',
		content,
		'--each',
		name,
		'-e',
		'xs:integer(.)',
		'--limit',
		'resourceBytes=100',
	);
	expect(result).toEqual({ status: 1, stdout: '1\n', stderr: expect.stringMatching(message) });
});

test('says which names there are, and what it cannot do', async () => {
	expect(await on('f', XML, '--each', 'row')).toEqual(warning('', /names in it are "d", "g", "r"/));
	expect(await on('f', JSON_TEXT, '--each', '*')).toEqual(warning('', /names in it are "r"/));
	expect((await on('f', XML, '--each', 'r', '-e', '@n = 5', '--exit-status')).status).toBe(3);

	expect(await on('f.html', '<p>', '--each', 'p')).toEqual(failure(/XML or JSON/));
});

test.each([
	[
		'xml',
		['--each', '*'],
		['-e', '/*/* ! (serialize(.) || "&#10;")', '-p', 'method=text', '-p', 'item-separator='],
	],
	[
		'json',
		['--each', '*', '--input', 'jsonc'],
		[
			'-e',
			'?* ! (serialize(., map { "method": "json", "escape-solidus": false() }) || "&#10;")',
			'-p',
			'method=text',
			'-p',
			'item-separator=',
		],
	],
])(
	'%s gives what a whole reading does, however its bytes arrive',
	async (format, streaming, whole) => {
		for (const [index, sample] of fc.sample(FORMATS[format], { seed: 24, numRuns: 40 }).entries()) {
			const bytes = Buffer.from(
				format === 'xml' ? sample : `[${sample}, /* ], */ "😀,", 12345, ${sample}]`,
			);
			const size = 1 + index;
			const input = Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
				bytes.subarray(at * size, (at + 1) * size),
			);
			expect(await run([...streaming, '-e', '.', '-'], { input })).toEqual(
				await run([...whole, '-'], { input }),
			);
		}
	},
);

test.each([
	['<d>', '<r><n>1</n><t>TEXT</t></r>', '</d>', 'n/string()'],
	['{"r":[', '{"n":1,"t":"TEXT"},', '{"n":1}]}', '?n'],
])('streams more than the heap holds: %s', (start, record, end, query) => {
	const input = start + record.replace('TEXT', 'x'.repeat(1000)).repeat(80_000) + end;
	const { status, stdout } = runNode(
		['--max-old-space-size=32', COMMAND, '--each', 'r', '-e', query],
		{ input },
	);
	expect([status, stdout.startsWith('1\n'.repeat(80_000))]).toEqual([0, true]);
});
