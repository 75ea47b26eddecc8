// Whole queries, through serializeQuery.

import fc from 'fast-check';
import { serializeQuery, XPathError } from 'fontoxpath-serialize';
import { describe, expect, test } from 'vitest';
import { parseModule } from '../../dist/query/syntax/module.js';
import { expectError } from '../support/helpers.js';

const RESULTS = {
	'try and catch': {
		"try { parse-xml-fragment('<p>') } catch * { string($err:code) }": 'err:FODC0006',
		'try { (1 to 3) ! (1 idiv (. - 3)) } catch err:FOAR0001 { "late" }': 'late',
		'<a>b</a> ! (try { error((), "c", .) } catch * { string(.), $err:description, name($err:value) })':
			'b c a',
		'try { try { 1 div 0 } catch err:FORG0001 { 1 } } catch Q{http://www.w3.org/2005/xqt-errors}* { 2 }':
			'2',
	},
	FLWOR: {
		'for $x allowing empty in () return 1': '1',
		'let $r := (let $r := 1 return $r) return $r': '1',
		'for $x in 1 to 5 group by $k := $x mod 2 order by $k return sum($x)': '6 9',
		'for $p in ([1, "b"], [2, "a"], [1, "a"]) order by $p(1) descending, $p(2) return string-join($p?*)':
			'2a 1a 1b',
		'for $x in (<a/>, <b k="1"/>) order by $x/@k empty greatest return name($x)': 'b a',
		'for $x in ("b", "C", "a") order by $x collation "http://www.w3.org/2013/collation/UCA" return $x':
			'a b C',
		'for $x in 5 to 9 where $x mod 2 = 1 count $n return $n': '1 2 3',
		'for tumbling window $w in 1 to 5 start at $s when $s mod 2 = 1 return sum($w)': '3 7 5',
		'for sliding window $w in 1 to 4 start $s when true() only end $e when $e = $s + 1 return sum($w)':
			'3 5 7',
	},
	expressions: {
		'``[a `{ 1, 2 }` b]``': 'a 1 2 b',
		'(1 treat as xs:integer), ordered { 2 }, unordered { 3 }, (# Q{urn:p}p x #) { 4 }': '1 2 3 4',
		'[[1]] instance of array(array(xs:integer)), map { 1: 2 } instance of map(xs:string, item())':
			'true false',
		'%Q{urn:a}a function($x as xs:string) { $x } instance of function(xs:string) as item()*':
			'true',
		"parse-json('[12345678901234567.89]', map { 'number-parser': function($s) { ($s cast as xs:decimal, xs:decimal('1'))[1] } })?1":
			'12345678901234567.89',
	},
	constructors: {
		'<a xmlns="urn:d">{ element { "b" } {} }</a>': '<a xmlns="urn:d"><b/></a>',
		'<a xmlns:u="urn:u">{ element b { attribute t { "u:x" } } }</a>/b':
			'<b xmlns:u="urn:u" t="u:x"/>',
		'<a v="{ 0.00000005 }">{ xs:decimal("100000000000000000000000") }</a>':
			'<a v="0.00000005">100000000000000000000000</a>',
		'<a>，</a>': '<a>，</a>',
		'element a { namespace p { "urn:p" } }': '<a xmlns:p="urn:p"/>',
		'declare copy-namespaces no-preserve, inherit; let $b := <b xmlns:u="urn:u"/> return <a>{ $b }</a>':
			'<a><b/></a>',
	},
	'the prolog': {
		'declare function local:f($n as xs:integer*) { sum($n) }; local:f([1, 2])': '3',
		'declare function local:f($x) { $x[to<from] }; declare option output:method "text"; 1': '1',
		'declare option saxon:output "method=text"; "R&amp;D"': 'R&D',
		'declare context item := 2; . + 1': '3',
		'declare option output:method "csv"; <r><i><a>1</a><c>3</c></i></r>//i ! [a, b, c]': '1,,3\n',
	},
};

describe.each(Object.entries(RESULTS))('%s', (_group, cases) => {
	test.each(Object.entries(cases))('%s', (query, expected) =>
		expect(serializeQuery(query)).toBe(expected),
	);
});

test.each(
	Object.entries({
		'{ "a": 1 }?a': '1',
		'(1, 2) ! fn($x) { $x + 1 }(.), for-each(3, fn { . * 2 })': '2 3 6',
		'declare function local:f($a, $b := 2) { $a - $b }; local:f(5), local:f(b := 1, a := 3)': '3 2',
		'#xml:lang, `a{ 1 + 1 }{{`': 'xml:lang a2{',
		'0x1F + 0b11 + 1_000, () otherwise 2 × 3, (1, 2) =!> string()': '1034 6 1 2',
		'char(65), void(1), map:items({ 1: 2 }), count(map:entries({ 1: 2, 3: 4 }))': 'A 2 2',
	}),
)('4.0 has %s, and 3.1 does not', (query, expected) => {
	expect(serializeQuery(query, { spec: '4.0' })).toBe(expected);
	expect(() => serializeQuery(query)).toThrow(/^XPST00(03|17)/);
});

test('a variable in a namespace can be given', () => {
	const query = 'declare namespace b = "urn:b"; declare variable $b:v external; $b:v';
	expect(serializeQuery(query, { variables: { 'Q{urn:b}v': 'w' } })).toBe('w');
});

test('a module belongs to its query alone', () => {
	const query = 'import module namespace m = "urn:m" at "m.xqm"; m:f()';
	const withModule = (body) => ({
		baseUri: 'file:///',
		resolveResource: () => ({
			content: `module namespace m = "urn:m"; declare function m:f() { ${body} };`,
		}),
	});
	expect(serializeQuery(query, withModule('try { error() } catch * { 1 }'))).toBe('1');
	expect(serializeQuery(query, withModule('2'))).toBe('2');
	expectError(
		() => serializeQuery(query, withModule('\n1 +')),
		'XPST0003',
		/m\.xqm.*line 2|line 2.*m\.xqm/,
	);
	expectError(() => serializeQuery('import module namespace m = "urn:m"; m:f()'), 'XQST0059');
});

describe('errors', () => {
	test.each([
		['for $x in', 'XPST0003', /^XPST0003: At line 1, column 10: expected an expression.{0,40}$/],
		['declare option output:indent "no";\n(1 2)', 'XPST0003', /line 2, column 4: expected .*"2"/],
		['1,\n  $nothing', 'XPST0008', 'line 2, column 3'],
		["error(xs:QName('HTTP40401'), 'one&#10;two')", 'HTTP40401', 'one\ntwo'],
		['map { 1: 1, 1.0: 2 }', 'XQDY0137', ''],
		['1 treat as xs:string', 'XPDY0050', ''],
		['validate { <a/> }', 'XQST0075', 'validat'],
		['<a/>/namespace::*', 'XPST0003', 'namespace axis'],
		['transform(map {})', 'FOXT0001', 'transform'],
	])('%s', (query, code, message) => expectError(() => serializeQuery(query), code, message));

	test('a limit cannot be caught', () => {
		const query = 'try { parse-json("[[[1]]]") } catch * { 0 }';
		expectError(() => serializeQuery(query, { limits: { depth: 2 } }), 'FOJS0001', 'limits.depth');
	});

	test.each([
		['(', ')'],
		['<a>', '</a>'],
		['-', ''],
	])('nesting %s has a limit', (opening, closing) => {
		const nested = (depth) => `${opening.repeat(depth)}1${closing.repeat(depth)}`;
		expect(serializeQuery(nested(100))).toContain('1');
		expectError(() => serializeQuery(nested(100_000)), 'XPDY0130', '500');
	});

	test.each(['1 + ', 'if (0) then 0 else '])(
		'a chain of %s ends at the size of the stack',
		(link) => {
			expect(serializeQuery(`${link.repeat(600)}1`)).toContain('1');
			expectError(() => serializeQuery(`${link.repeat(100_000)}1`), 'XPDY0130', 'stack');
		},
	);

	test('a mutated query ends in a tree, or in a coded error on one line', () => {
		const queries = Object.values(RESULTS).flatMap(Object.keys);
		const insertions = [...'(){}[]<>"\'`$?:;,/*#%&=!.-\n', '(:', '<!--', '<![CDATA[', '``[', ''];
		const edit = fc.tuple(fc.nat(), fc.nat(4), fc.constantFrom(...insertions));
		const property = fc.property(
			fc.constantFrom(...queries),
			fc.array(edit, { minLength: 1, maxLength: 3 }),
			fc.boolean(),
			(query, edits, isDraft) => {
				const text = edits.reduce((mutated, [place, removed, inserted]) => {
					const at = place % (mutated.length + 1);
					return mutated.slice(0, at) + inserted + mutated.slice(at + removed);
				}, query);
				let module;
				try {
					module = parseModule(text, isDraft);
				} catch (error) {
					return (
						error instanceof XPathError &&
						/^X[PQ]ST\d{4}: At line \d+, column \d+: .{1,150}$/.test(error.message)
					);
				}
				return typeof module === 'object';
			},
		);
		fc.assert(property, { seed: 1, numRuns: 5000 });
	});
});
