// XQuery 4.0, beyond what the W3C sets show.

import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import fc from 'fast-check';
import { compileQuery, serializeQuery } from 'fontoxpath-serialize';
import { edit } from 'fontoxpath-serialize/documents';
import { describe, expect, test } from 'vitest';
import { on, run } from '../support/command.js';
import { expectError, folderWith, ROOT, runNode, success } from '../support/helpers.js';
import { HOST_PROLOG, hostFunction } from '../support/host.js';

const draft = (query, options) => serializeQuery(query, { spec: '4.0', ...options });
const SEEDED = { seed: 40, numRuns: 200 };

describe('the versions are kept apart', () => {
	test.each([
		['foot((1, 2))', 'XPST0017', '2'],
		['for $i in 1 to 5 while $i < 3 return $i', 'XPST0003', '1 2'],
		['let $($a, $b) := 1 to 3 return $b', 'XPST0003', '2 3'],
		['if (1) { 2 }', 'XPST0003', '2'],
		['try { 1 } finally { }', 'XPST0003', '1'],
		['1 instance of (xs:integer | xs:string)', 'XPST0003', 'true'],
		['declare record p(x); p(1)?x', 'XPST0003', '1'],
		['map { "a": 1 }/a', 'XPTY0019', '1'],
		['(1 to 5) -> count(.)', 'XPST0003', '5'],
	])('%s says how to get 4.0', (query, code, expected) => {
		expectError(() => serializeQuery(query), code, 'xquery version "4.0"');
		expect(draft(query)).toBe(expected);
		expect(serializeQuery(`(: note :) xquery version "4.0"; ${query}`)).toBe(expected);
	});

	test.each([
		['0.1 eq 0.1e0', 'true', 'false'],
		['count(distinct-values((0.1, 0.1e0)))', '1', '2'],
		[`declare default element namespace '##any'; count(parse-xml('<a xmlns="u"/>')/a)`, '0', '1'],
	])('%s has a result in each', (query, older, newer) => {
		expect([serializeQuery(query), draft(query)]).toEqual([older, newer]);
	});

	test('a module has its own', () => {
		const resolveResource = () => ({
			content:
				'xquery version "4.0"; module namespace m = "m"; declare function m:f() { foot(1 to 3) };',
		});
		expect(
			serializeQuery('import module namespace m = "m" at "mem:/m"; m:f(), 0.1 eq 0.1e0', {
				resolveResource,
			}),
		).toBe('3 true');
	});

	test("a user's function of a new name wins", () => {
		expect(draft('declare function foot($a) { "own" }; foot(1), fn:foot(1)')).toBe('own 1');
	});

	test('the command takes the version from the query', async () => {
		expect(await run(['-e', 'xquery version "4.0"; hash("a", "CRC-32")'])).toEqual(
			success('E8B7BE43'),
		);
		expect(
			await on(
				'a.json',
				'{"a":[{"p":1},{"p":2}]}',
				'--spec',
				'4.0',
				'-e',
				'[sum(//p), //p[. = 2]]',
			),
		).toEqual(success('[3,2]'));
	});

	test('the command takes a JNode for its value', async () => {
		const json = '{"a": {"p": "x", /* note */ "n": 2.50}}';
		expect(await on('a.json', json, '--spec', '4.0', '--lines', '-e', '//p')).toEqual(
			success('x\n'),
		);
		expect(edit('{ "b": a }', json, { spec: '4.0' })).toBe(json.replace('"a"', '"b"'));
	});

	test('a bundle has the functions only with /draft', () => {
		const outputOf = (imports) => {
			const outfile = join(folderWith(), 'a.mjs');
			const contents = `${imports} import { serializeQuery } from 'fontoxpath-serialize';
				for (const query of ['{ "a": 1 }/a', 'foot(1 to 3)']) try { console.log(serializeQuery(query, { spec: '4.0' })); } catch (error) { console.log(error.message); }`;
			buildSync({ stdin: { contents, resolveDir: ROOT }, bundle: true, format: 'esm', outfile });
			return runNode([outfile]).stdout;
		};
		expect(outputOf('')).toMatch(/^1\nXPST0017.*import 'fontoxpath-serialize\/draft'/);
		expect(outputOf("import 'fontoxpath-serialize/draft';")).toBe('1\n3\n');
	});
});

describe('paths over JSON', () => {
	const { tree } = fc.letrec((tie) => ({
		tree: fc.dictionary(
			fc.constantFrom('a', 'b', 'c'),
			fc.oneof({ maxDepth: 4 }, fc.integer({ min: 0, max: 3 }), tie('tree')),
			{ noNullPrototype: true },
		),
	}));
	const xmlOf = (value) =>
		typeof value === 'number'
			? ''
			: Object.entries(value)
					.map(([key, one]) => `<${key}>${xmlOf(one)}</${key}>`)
					.join('');
	const axes =
		'child descendant descendant-or-self self parent ancestor following preceding following-sibling preceding-sibling following-or-self preceding-sibling-or-self';
	const step = fc
		.tuple(
			fc.constantFrom('/', '//'),
			fc.constantFrom(...axes.split(' ')),
			fc.constantFrom('a', 'b', '(a|c)'),
			fc.constantFrom('', '', '[1]', '[last()]', '[b]', '[not(../c)]'),
		)
		.map(([slash, axis, name, predicate]) => `${slash}${axis}::${name}${predicate}`);

	test('find what they find in the same tree of XML', () => {
		fc.assert(
			fc.property(tree, fc.array(step, { minLength: 1, maxLength: 3 }), (data, steps) => {
				const variables = { json: JSON.stringify(data), xml: xmlOf(data) };
				const path = `//*${steps.join('')}`;
				const found = (start, name) =>
					draft(
						`let $t := ${start} return ($t${path} except $t/b) ! string-join(ancestor-or-self::*[..] ! ${name}(), '/')`,
						{ variables },
					);
				expect(found('jtree(parse-json($json))', 'jkey')).toBe(
					found('parse-xml-fragment($xml)', 'name'),
				);
			}),
			SEEDED,
		);
	});

	test.each([
		['$j//p ! (. + 1)', '2 3'],
		['$j//p/string()', '1 2'],
		['<a n="{ $j//p }">{ $j//p }</a>', '<a n="1 2">1 2</a>'],
		[
			'serialize({ "all": array { $j//p }, "one": $j/r/1 }, { "method": "json" })',
			'{"all":[1,2],"one":{"p":1}}',
		],
		['for $r in $j/r/* order by $r/p descending return map:size($r) || $r?p', '12 11'],
		['for $r in $j/r/*, $s in $j/r/* where $r/p = $s/p return jkey($s)', '1 2'],
	])('%s', (query, expected) => {
		expect(draft(query, { variables: { j: { r: [{ p: 1 }, { p: 2 }] } } })).toBe(expected);
	});

	test('give the host their values', () => {
		expect(
			compileQuery('//p', { spec: '4.0' }).evaluate({
				contextItem: { r: [{ p: { q: 1 } }, { p: 'x' }] },
			}),
		).toEqual([{ q: 1 }, 'x']);
	});

	test('end in a value that holds itself', () => {
		const j = {};
		j.self = j;
		expectError(() => draft('$j//p', { variables: { j } }), 'XPDY0130');
	});
});

test.each([
	'count(reverse(replicate((1, 2), 100000000000)))',
	'replicate(1 to 10, 10000000000000000)',
	'bin:pad-left(bin:hex("00"), 100000000000)',
	'bin:pack-integer(1, 100000000000)',
	'pad-string("a", 100000000000)',
	'slice(1 to 100000000000, step := 2)',
	'array:build(1 to 100000000000)',
	'while-do(1, true#0, identity#1)',
])('%s meets a limit', (query) => {
	expectError(() => draft(query, { limits: { milliseconds: 500 } }), 'XPDY0130');
});

test.each(['round(1, -100000000000, "ceiling")', 'while-do(2, true#0, fn { . * . })'])(
	'%s has too many digits',
	(query) => {
		expectError(() => draft(query), 'FOAR0002');
	},
);

test("hashes are Node's", () => {
	fc.assert(
		fc.property(
			fc.string(),
			fc.constantFrom('MD5', 'SHA-1', 'SHA-256', 'SHA-512'),
			(text, name) => {
				expect(draft('hash($text, $name)', { variables: { text, name } })).toBe(
					createHash(name.replace('-', '')).update(text).digest('hex').toUpperCase(),
				);
			},
		),
		SEEDED,
	);
});

test('graphemes do not depend on where a long text is cut', () => {
	const parts = ['a', 'e\u0301', '👩‍👩‍👧', '🇳🇱', `o${'\u0302'.repeat(700)}`];
	fc.assert(
		fc.property(
			fc.array(fc.constantFrom(...parts), { minLength: 100, maxLength: 300 }),
			(given) => {
				expect(
					compileQuery('graphemes($text)', { spec: '4.0' }).evaluate({
						variables: { text: given.join('') },
					}),
				).toEqual(given);
			},
		),
		{ ...SEEDED, numRuns: 10 },
	);
});

let [calls, waits] = [[], false];
hostFunction('later', ['xs:integer'], 'xs:integer', (value) => {
	calls.push(value);
	return waits ? Promise.resolve(value) : value;
});

test.each([
	'while-do(0, fn { h:later(.) < 3 }, fn { h:later(.) + 1 })',
	'map:build(1 to 3, fn { h:later(.) }, fn { h:later(.) })?*',
	'map:build(1 to 3, fn { 1, 2 }, options := { "duplicates": fn($a, $b) { h:later($a + $b) } })?*',
	'transitive-closure(jtree([[1]]), fn { *[h:later(1)] }) => count()',
	'take-while(1 to 5, fn { h:later(.) < 3 })',
	'for $i in 1 to 5 while h:later($i) < 3 return h:later($i)',
	'try { h:later(1) } finally { void(h:later(2)) }',
	'sort-with((2, 3, 1), fn($a, $b) { h:later($a) - $b })',
	'[1, 2]/*[h:later(.) = 2] ! (. + 0)',
	'replace("12", ".", fn { h:later(xs:integer(.)) })',
])('%s makes the same calls when it waits', async (body) => {
	[calls, waits] = [[], false];
	const query = compileQuery(HOST_PROLOG + body, { spec: '4.0' });
	const expected = [query.serialize(), calls];
	[calls, waits] = [[], true];
	expect([await query.serializeAsync(), calls]).toEqual(expected);
});
