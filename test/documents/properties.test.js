// Random files: the library, the command, an edit by records and a diff all agree.

import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import { edit, editRecords, serializeRecords } from 'fontoxpath-serialize/documents';
import { expect, test } from 'vitest';
import { inPlace, run } from '../support/command.js';
import { folderWith } from '../support/helpers.js';
import { ENCODINGS, FORMATS } from '../support/random-files.js';

const SETTINGS = { seed: 28, numRuns: Number(process.env.FUZZ_RUNS ?? 40) };
const onMessage = () => {};
const latin1 = (bytes) => Buffer.from(bytes).toString('latin1');
const page = fc
	.array(
		fc.constantFrom(
			'<p>a',
			'<P class=x>b</P>\n',
			'<ul>\n <li>1\n</ul>',
			'&eacute;<br/>',
			'<!-- c -->',
		),
	)
	.map((parts) => `<!doctype html><title>t</title>${parts.join('')}<b>OLD</b>`);

const EDITS = [
	['xml', 'replace value of node //v with "é<"'],
	['xml', 'delete node (//*[..[..]], //comment())[position() mod 3 = 0]'],
	['xml', 'for $v in //v return insert node <n a="1"/> before $v'],
	['html', 'replace value of node //b with "<"'],
	['json', 'map:put(., "new", ?x) => map:remove("v")'],
	['jsonl', 'if (?v instance of xs:double and ?v = 2) then () else map:put(., "v", 3)'],
	['csv', 'map:put(., "v", ?v || ",")'],
];

function samplesOf(format) {
	const encodings = Object.values(ENCODINGS).slice(0, 3);
	return fc
		.sample(FORMATS[format] ?? page, SETTINGS)
		.map((text, index) =>
			encodings[index % 3][1](index % 2 ? text.replaceAll('\n', '\r\n') : text),
		);
}

const filesOf = (format) =>
	Object.fromEntries(samplesOf(format).map((bytes, index) => [`f${index}.${format}`, bytes]));

/** Each chunk is in the same buffer, as a reader with one buffer gives them. */
function* cut(bytes, lengths) {
	const shared = new Uint8Array(Math.max(...lengths));
	for (let at = 0, turn = 0; at < bytes.length; turn++) {
		const part = bytes.subarray(at, at + lengths[turn % lengths.length]);
		shared.set(part);
		yield shared.subarray(0, part.length);
		at += part.length;
	}
}

test.each(EDITS)("the library's bytes are the command's: %s, %s", async (format, query) => {
	const files = filesOf(format);
	const each = (convert) =>
		Object.fromEntries(
			Object.entries(files).map(([name, bytes]) => [
				name,
				latin1(convert(bytes, { name, format, onMessage })),
			]),
		);
	const edited = await inPlace(files, '--input', format, '-e', query);
	expect(edited.status).toBe(0);
	expect(each((bytes, options) => edit(query, bytes, options))).toEqual(edited.files);

	const [name, bytes] = Object.entries(files).at(-1);
	const { stdout } = await run(['--input', format, '-e', query, name], {
		cwd: folderWith({ [name]: bytes }),
		encoding: 'latin1',
	});
	expect(latin1(await buffer(serializeRecords(query, bytes, { name, format, onMessage })))).toBe(
		stdout,
	);
});

test.each(EDITS)('patch makes of --diff what --in-place writes: %s, %s', async (format, query) => {
	const files = filesOf(format);
	const names = Object.keys(files);
	const cwd = folderWith(files);
	const { stdout } = await run(['--input', format, '-e', query, '--in-place', '--diff', ...names], {
		cwd,
		encoding: 'latin1',
	});
	execFileSync('patch', ['-p1', '--binary', '--silent'], {
		cwd,
		input: Buffer.from(stdout, 'latin1'),
	});
	expect(
		Object.fromEntries(names.map((name) => [name, readFileSync(join(cwd, name), 'latin1')])),
	).toEqual((await inPlace(files, '--input', format, '-e', query)).files);
});

const LENGTHS = fc.array(fc.integer({ min: 1, max: 60 }), { minLength: 1, maxLength: 5 });
// New lines are indented as the start of the file shows.
const feed = FORMATS.xml.map((text) =>
	text.replace('"urn:p">', '$&\n  <v/>').replace(/\s*<\/r>/, '\n</r>'),
);
const list = fc
	.array(FORMATS.json, { maxLength: 4 })
	.map((members) => `// top\n{\n  "n": 1.0, "rows": [${members.join(',')}], "m": []}\n`);

test.each([
	['xml', 'replace value of node . with "é<"', 'v'],
	['xml', 'for $a in .//@* return replace value of node $a with "\'&#10;"'],
	['xml', 'for $t in .//text() return replace value of node $t with "]]>"'],
	['xml', 'delete node (.//*, .//comment())[position() mod 2 = 0]'],
	['xml', 'insert node <n a="1"/> into .'],
	['xml', 'rename node . as "p:n"'],
	['xml', 'insert node attribute { QName("urn:n", "n:n") } { 1 } into .'],
	['jsonc', 'map:put(., "v", "NEW")'],
	['jsonc', 'map:put(., "new", [1, map { "a": () }]) => map:remove("x")'],
])(
	'an edit by records is the whole edit, however the input is cut: %s, %s',
	async (format, query, name) => {
		const [files, each, whole] =
			format === 'xml'
				? [
						feed,
						name ?? '*',
						`for $r in /*/${name ?? '*'} return ${query.replace(/(?<=[ (])\.(?=[ /]|$)/g, () => '$r')}`,
					]
				: [list, 'rows', `map:put(., "rows", array { ?rows?* ! (${query}) })`];
		const encodings = fc.constantFrom(...Object.values(ENCODINGS).slice(0, 4));
		await fc.assert(
			fc.asyncProperty(
				files,
				encodings,
				fc.boolean(),
				LENGTHS,
				async (text, [, encode], hasCr, lengths) => {
					const bytes = encode(hasCr ? text.replaceAll('\n', '\r\n') : text);
					const options = {
						format,
						onMessage,
						namespaceResolver: (prefix) => (prefix === 'p' ? 'urn:p' : null),
					};
					expect(
						latin1(await buffer(editRecords(query, cut(bytes, lengths), { ...options, each }))),
					).toBe(latin1(edit(whole, bytes, options)));
				},
			),
			SETTINGS,
		);
	},
);

test.each(EDITS.slice(-2))('and so for lines: %s', async (format, query) => {
	await fc.assert(
		fc.asyncProperty(FORMATS[format], LENGTHS, async (text, lengths) => {
			expect(
				String(await buffer(editRecords(query, cut(Buffer.from(text), lengths), { format }))),
			).toBe(edit(query, text, { format }));
		}),
		SETTINGS,
	);
});
