// Each effect happens once and in its order: with the optimizations and without, and where the run waits.

import fc from 'fast-check';
import { compileQuery, serializeQuery } from 'fontoxpath-serialize';
import { parseXmlDocument } from 'slimdom';
import { describe, expect, test } from 'vitest';
import { hostLibrary } from '../../dist/query/compile-query.js';
import { PreparedQuery } from '../../dist/query/prepared-query.js';
import { serializeResult } from '../../dist/query/serialize-result.js';
import { toText } from '../../dist/src/output/destinations.js';
import { expectError } from '../support/helpers.js';
import { HOST_PROLOG, hostFunction } from '../support/host.js';

let calls = [];
let isAsync = false;
const later = (value) => (isAsync ? Promise.resolve(value) : value);
hostFunction('log', ['xs:integer*'], 'xs:integer*', (values) => {
	calls.push(values.join());
	return later(values);
});
hostFunction('allowed', [], 'xs:boolean', async () => false);
hostFunction('fail', [], 'xs:boolean', () => Promise.reject(new Error('It is down')));
hostFunction('same', ['node()'], 'node()', (node) => later(node));

function callsOf(query, options) {
	[calls, isAsync] = [[], false];
	return [serializeQuery(HOST_PROLOG + query, options), ...calls];
}

/** Each gives integers, and has the variables $a, $b, $f and $g and a context item. */
const TEMPLATES = [
	'(_, _)',
	'h:log(_)',
	'h:log(count(_))',
	'_ ! _',
	'(_)[exists(_)]',
	'(_)[count(_)]',
	'(_)[. = (_)][1]',
	'(1 to 9)[. = (_)]',
	'for $a in (1, 2, 1, 2) return $rows[?id = $a][exists(1 ! _)]?id',
	'for $a in _ return _',
	'for $a allowing empty in _, $b in (1, 2) where $a = (_) return $b',
	'for $b in 1 to 4, $r in $rows let $a := _ where $r?id = $b return _',
	'for $a in _ order by sum(_) descending return ($a, _)',
	'for $a in _ group by $k := count(_) count $b return ($a, $b, _)',
	'for tumbling window $a in (1 to 4) start $b when $b = (_) return ($a, _)',
	'for sliding window $a in _ start when true() end $b when $b > count(_) return sum($a)',
	'let $a := _, $b := _ return _',
	'let $a := _ return head($a)',
	'let $f := function($a) { _ } return _',
	'$f(_)',
	'$g',
	'local:twice(_)',
	'local:down(3, _)',
	'local:apply(function($a) { 1 ! _ }, _)',
	'for-each(_, function($a) { $a ! _ })',
	'filter(_, function($a) { exists($a ! _) })',
	'fold-left(_, (), function($a, $b) { head($a), $b ! _ })',
	'sort(_, (), function($a) { -count($a ! _) })',
	'map:for-each(map { 1: _, 2: 3 }, function($a, $b) { $a ! _ })',
	'for-each(_, h:log#1)',
	'function-lookup(xs:QName("h:log"), 1)(_)',
	'if (sum(_) > 2) then _ else _',
	'if (some $a in _ satisfies $a = (_)) then 1 else 2',
	'head(_)',
	'subsequence(_, 2, 2)',
	'sum(_)',
	'try { _, 1 idiv count(_) } catch * { _ }',
	'xs:integer(doc("1")) + count(_)',
	'(_) ! xs:integer(unparsed-text("t" || . mod 5))',
	'let $n := <n>{ _ }</n> return count($n | h:same($n) | (_) ! $n)',
	'count(for $a in 1 to 3 return (<n/>, doc("2"), _)[1]/.)',
	'count(<r><a><b/></a><a><b/><b/></a></r>/a/b[exists(1 ! _)])',
	'copy $n := <n/> modify (insert node <a>{ _ }</a> into $n, insert node <a>{ _ }</a> into $n) return count($n/a[text()])',
];

const { expression } = fc.letrec((tie) => ({
	expression: fc.oneof(
		{ maxDepth: 4, depthIdentifier: 'query' },
		fc.constantFrom('1', '(1 to 3)', '()', '$a', '$b', '.', '$read', 'h:log(2)', 'h:log($a)'),
		{
			weight: 4,
			arbitrary: fc
				.tuple(
					fc.constantFrom(...TEMPLATES),
					tie('expression'),
					tie('expression'),
					tie('expression'),
				)
				.map(([template, ...parts]) => template.replaceAll('_', () => `(${parts.pop()})`)),
		},
	),
}));

const PROLOG = `${HOST_PROLOG}
	declare variable $g := ($later, h:log(7));
	declare variable $later := h:log(8);
	declare variable $read := (3, 4) ! xs:integer(doc(string()));
	declare variable $rows := (1 to 12) ! map { 'id': . mod 6 };
	declare function local:twice($s) { h:log(count($s)), head($s) };
	declare function local:down($n, $s) { if ($n = 0) then $s else local:down(h:log($n - 1), $s) };
	declare function local:apply($f, $s) { $s ! $f(.) };
	let $a := 1, $b := 2, $f := function($x) { $x } return 3 ! `;

async function outcome(run, waits = false) {
	[calls, isAsync] = [[], waits];
	try {
		return [await run(), ...calls];
	} catch (error) {
		if (/^X.ST/.test(error.code ?? 'XPST')) throw error;
		return [error.code, ...calls];
	}
}

test('random queries have the same results and effects in each way of running', async () => {
	const settings = {
		baseUri: 'http://a/',
		resolveResource: (uri) =>
			later({ content: uri.includes('/t') ? uri.at(-1) : `<n>${uri.at(-1)}</n>` }),
	};
	const property = fc.asyncProperty(expression, async (body) => {
		const query = `${PROLOG}(${body})`;
		const plain = (optimizes) => () => {
			const session = new PreparedQuery(query, hostLibrary).open(settings, { optimizes });
			return serializeResult(session.evaluate(), session, toText);
		};
		const expected = await outcome(plain(false));
		expect(await outcome(plain(true))).toEqual(expected);
		expect(await outcome(() => compileQuery(query, settings).serializeAsync(), true)).toEqual(
			expected,
		);
	});
	await fc.assert(property, { seed: 27, numRuns: Number(process.env.FUZZ_RUNS ?? 600) });
});

describe('what is not read', () => {
	test.each([
		['declare variable $g := h:log(1); 1', ['1', '1']],
		['let $f := function($a) { h:log($a) }, $_ := for-each((1, 2), $f) return 1', ['1', '1', '2']],
		[
			'let $_ := parse-json("[3]", map { "number-parser": function($text) { h:log(xs:integer($text)) } }) return 1',
			['1', '3'],
		],
		[
			'declare function local:f($m) { let $_ := $m?f(4) return 1 }; local:f(map { "f": h:log#1 })',
			['1', '4'],
		],
		[
			'declare function local:unused() { h:log(1) }; let $_ := function() { h:log(2) } return 1',
			['1'],
		],
	])('%s', (query, expected) => expect(callsOf(query)).toEqual(expected));
});

test('what is kept for a sequence has no new nodes', () => {
	const query = `declare function local:f($s) { $s ! <a/> };
		let $s := (1 to 100) ! string() return count(local:f($s) | local:f($s))`;
	expect(serializeQuery(query)).toBe('200');
});

describe('a join keeps its index', () => {
	test.each([
		['declare function local:unused() { h:log(1) };', "map:get($x, 'id')"],
		['declare function local:unused() { function-lookup(xs:QName("h:log"), 1) };', "$x('id')"],
		[
			'declare variable $used := for-each(1, h:log#1); declare function local:id($x) { $x?id };',
			'local:id($x)',
		],
		['declare variable $used := for-each(1, h:log#1);', "$x('id')"],
	])('beside %s', (prolog, key) => {
		let reads = 0;
		const rows = Array.from({ length: 100 }, (_, id) => ({ id: [id] }));
		for (const row of rows)
			Object.defineProperty(row.id, 0, { get: () => ++reads && rows.indexOf(row) });
		const join = `count(for $y in 1 to 100, $x in $rows?* where ${key}?1 = $y return 1)`;
		const query = `${prolog} declare variable $rows external; ${join}`;
		expect(callsOf(query, { variables: { rows } })[0]).toBe('99');
		expect(reads).toBeLessThan(1000);
	});
});

describe('a function that returns a promise', () => {
	const query = `${HOST_PROLOG} if (h:allowed()) then 'granted' else 'denied'`;

	test('is waited for by serializeAsync', async () => {
		expect(await compileQuery(query).serializeAsync()).toBe('denied');
	});

	test('is refused elsewhere, even within a try clause', () => {
		expectError(() => serializeQuery(query), 'XPTY0004', /allowed .*serializeAsync/);
		expectError(
			() => serializeQuery(`${HOST_PROLOG} try { h:allowed() } catch * { 1 }`),
			'XPTY0004',
		);
	});

	test('fails as one that throws', async () => {
		const failing = compileQuery(`${HOST_PROLOG} try { h:fail() } catch * { $err:description }`);
		expect(await failing.serializeAsync()).toContain('It is down');
	});

	test('sees the DOM as it is by then, and takes no step twice', async () => {
		const contextItem = parseXmlDocument('<a/>').documentElement;
		hostFunction('mark', ['element()'], 'xs:string', async (element) => {
			await null;
			element.setAttribute('n', Number(element.getAttribute('n')) + 1);
			return '';
		});
		const marking = compileQuery(
			`${HOST_PROLOG} if (@n) then 'again' else (h:mark(.), h:mark(.), string(@n))[.]`,
		);
		expect(await marking.serializeAsync({ contextItem })).toBe('2');
	});

	test.each([
		'for $i in 1 to $n return h:log(json-doc("d" || $i)?n cast as xs:integer + $counted?1)',
		'(1 to $n) ! h:log(. + $counted?1)',
		'fold-left(1 to $n, 0, function($sum, $i) { h:log($i + $counted?1) })',
		'declare function local:f($i) { if ($i = 0) then 0 else local:f(h:log($i - 1 + $counted?1)) }; local:f($n)',
	])('is called once, and nothing before it is done again: %s', async (text) => {
		let reads = 0;
		const counted = Object.defineProperty([], 0, { get: () => ++reads && 0n });
		[calls, isAsync] = [[], true];
		await compileQuery(HOST_PROLOG + text).serializeAsync({
			baseUri: 'http://a/',
			resolveResource: async () => ({ content: '{"n":1}' }),
			variables: { n: 200n, counted },
		});
		expect(calls).toHaveLength(200);
		expect(reads).toBeLessThanOrEqual(200);
	});
});
