// Queries that must not be silently wrong, with the results that Saxon-HE gives.

import { serializeQuery } from 'fontoxpath-serialize';
import { parseXmlDocument } from 'slimdom';
import { describe, expect, test } from 'vitest';
import { expectError } from '../support/helpers.js';

const run = (query, xml) => serializeQuery(query, { contextItem: xml && parseXmlDocument(xml) });

describe('values', () => {
	test.each(
		Object.entries({
			'1.1 + 2.2 = 3.3, xs:integer(19.99 * 100), sum((10.10, 20.20))': 'true 1999 30.3',
			'round(1.005, 2), round-half-to-even(2.345, 2), round(-2.5), round(1250, -2)':
				'1.01 2.34 -2 1300',
			"xs:integer('12345678901234567890')": '12345678901234567890',
			'fold-left(1 to 25, 1, function($a, $b) { $a * $b })': '15511210043330985984000000',
			'1234567890123456789 = 1234567890123456788': 'false',
			'count(distinct-values((1234567890123456789, 1234567890123456788, 1e0)))': '3',
			'1 div 3, 2 div 3, 1 div 30000000000':
				'0.333333333333333333 0.666666666666666667 0.0000000000333333333333333333',
			'xs:float(0.1) + xs:float(0.2), xs:float(16777217)': '0.3 1.6777216E7',
			"xs:date('2024-03-15') + xs:dayTimeDuration('P365D')": '2025-03-15',
			"xs:dateTime('1970-01-01T00:00:00Z') + 1709287200 * xs:dayTimeDuration('PT1S')":
				'2024-03-01T10:00:00Z',
			"xs:date('2023-02-28') + xs:yearMonthDuration('P1M'), xs:yearMonthDuration('P1M') + xs:date('2023-01-31')":
				'2023-03-28 2023-02-28',
			"'2023-02-30' castable as xs:date, xs:dateTime('2024-12-31T24:00:00')":
				'false 2025-01-01T00:00:00',
			"xs:date('0001-01-01') lt xs:date('1900-01-01')": 'true',
			"xs:dateTime('2024-03-01T10:00:01.118Z'), xs:time('10:00:00.0000001'), xs:dayTimeDuration('PT61.1S')":
				'2024-03-01T10:00:01.118Z 10:00:00.0000001 PT1M1.1S',
			"normalize-space(' a&#160;b ')": 'a\u00A0b',
			"parse-xml('<r><g xml:id=\"b\"/><h id=\"c\"/></r>')/id(('c', 'b')) ! name()": 'g h',
			"parse-xml('<!DOCTYPE r [<!ATTLIST g k ID #IMPLIED>]><r><g k=\"b\"/></r>')/id('b') ! name()":
				'g',
			"upper-case(['t']), [1] + [2], [1, 2] = 2": 'T 3 true',
		}),
	)('%s', (query, expected) => expect(run(query)).toBe(expected));

	test('a number has a limit of digits', () => {
		const squaring = (start) => `fold-left(1 to 20, ${start}, function($n, $i) { $n * $n })`;
		expectError(() => run(squaring(7)), 'FOAR0002', '100000 digits');
		expectError(() => run(squaring(0.7)), 'FOAR0002', '100000 digits');
	});
});

describe('evaluation', () => {
	test.each([
		[
			'count(<w>{ /r }</w>//c), <w><h/><h/>{ /r }</w>//* ! name()',
			'1 h h r a b c',
			'<r><a/><b/><c/></r>',
		],
		['let $a := <a/> return count(distinct-values(<w>{ $a, $a }</w>/a/generate-id()))', '2'],
		['let $a := <a/> return (<w>{ $a }</w>/a is $a, exists($a/..))', 'false false'],
		[
			"let $m := (for $e at $p in ('a', 'b') return function() { $p }) return (count($m), $m ! .())",
			'2 1 2',
		],
		['let $f := <a/> ! name#0 return <b/> ! $f()', 'a'],
		['count(/r/a[position() > 3 and position() < last()])', '2', `<r>${'<a/>'.repeat(6)}</r>`],
		['count((attribute a { 1 }, <e/>)/.)', '2'],
		['element { name(*) } { */@* }', '<row id="1" g="2"/>', '<row id="1" g="2"/>'],
		['count(/a/text()), string(/a/text())', '1 xyz', '<a>x<![CDATA[y]]>z</a>'],
	])('%s', (query, expected, xml) => expect(run(query, xml)).toBe(expected));

	test('a collection is in the order of its names', () => {
		const names = [1, 2, 3, 4, 5, 6].map((number) => `file:///${number}.xml`);
		const read = (uri) => ({ content: `<r><t>${uri.at(-5)}</t></r>` });
		const resolveResource = Object.assign(read, { list: () => names });
		expect(serializeQuery("collection('file:///')//t/string()", { resolveResource })).toBe(
			'1 2 3 4 5 6',
		);
	});
});

describe('what is not read is not worked out', () => {
	test.each(
		Object.entries({
			'let $x := error() return 1': '1',
			'let $x := error() return function() { if (true()) then 1 else $x }()': '1',
			'count(1 to 1000000000000), (1 to 1000000000000)[last()]': '1000000000000 1000000000000',
			'((1 to 1000000000000) ! (. * 2))[3], head((1, error())), exists((1, error()))': '6 1 true',
			'some $i in 1 to 1000000000000 satisfies $i = 3': 'true',
			'(1 to 1000000000000)[. mod 7 = 0][2]': '14',
			'declare function local:from($n) { $n, local:from($n + 1) }; local:from(1)[5]': '5',
			'for $i in (1, 0) let $q := 1 idiv $i group by $k := 1 return $k': '1',
		}),
	)('%s', (query, expected) => expect(run(query)).toBe(expected));

	test('try does not catch the error of a variable from outside it', () => {
		expectError(() => run('let $x := 1 div 0 return try { $x } catch * { 1 }'), 'FOAR0001');
	});
});

describe('recursion', () => {
	const DEPTH = 200_000;
	test.each([
		'declare function local:f($n) { if ($n = 0) then "end" else local:f($n - 1) };',
		'declare function local:f($n as xs:integer) as xs:string { let $m := $n - 1 return switch ($n) case 0 return "end" default return local:f($m) };',
		'declare function local:f($n) as xs:string { typeswitch ($n[. > 0]) case xs:integer return local:g($n) default return "end" }; declare function local:g($n) as item() { local:f($n - 1) };',
		'declare function local:f($n) { let $g := function($g, $n) { if ($n = 0) then "end" else $g($g, $n - 1) } return $g($g, $n) };',
		'declare function local:g($h as function(xs:integer) as xs:string, $n) { $h($n - 1) }; declare function local:f($n) { if ($n = 0) then "end" else local:g(local:f#1, $n) };',
	])('a tail call needs no stack: %s', (prolog) =>
		expect(run(`${prolog} local:f(${DEPTH})`)).toBe('end'),
	);

	const nesting = (depth) => `declare function local:nest($n as xs:integer) as element() {
		<a>{ if ($n > 1) then local:nest($n - 1) else () }</a> }; count(local:nest(${depth})//a)`;

	test('any other goes 1,000 deep', () => expect(run(nesting(1000))).toBe('999'));

	test('an overflow names the function', () => {
		expectError(() => run(nesting(DEPTH)), 'XPDY0130', 'local:nest');
	});
});

describe('updates', () => {
	test.each(
		Object.entries({
			"copy $c := <a/> modify rename node $c as 'b' return $c": '<b/>',
			"copy $c := <a>x</a> modify insert node 'y' into $c return count($c/text())": '1',
			'copy $c := <a><b/></a> modify try { delete node $c/b, error() } catch * { insert node <c/> into $c } return $c':
				'<a><b/><c/></a>',
			'<a><b/></a> transform with { delete node b }': '<a/>',
			'let $f := %updating function($n) { delete node $n } return copy $c := <a><b/></a> modify invoke updating $f($c/b) return $c':
				'<a/>',
		}),
	)('%s', (query, expected) => expect(run(query)).toBe(expected));

	test("an updating query gives the changed document, and leaves the host's alone", () => {
		const contextItem = parseXmlDocument('<a><b>1</b></a>');
		expect(serializeQuery('replace value of node //b with 2', { contextItem })).toBe(
			'<a><b>2</b></a>',
		);
		expect(contextItem.documentElement.outerHTML).toBe('<a><b>1</b></a>');
	});
});

describe('errors', () => {
	function errorOf(query, options) {
		try {
			serializeQuery(query, options);
		} catch (error) {
			return error;
		}
		throw new Error('The query gave a result.');
	}

	test.each([
		["let $x := 'a'\nreturn $x + 1", 2, 11, /^XPTY0004: "\+" cannot take the xs:string "a"/],
		[
			'let $f := abs#1\nreturn $f(1, 2)',
			2,
			10,
			/^XPTY0004: .*abs, takes one argument, but is given 2/,
		],
		[
			'declare function local:f($n as xs:integer) { $n };\n\n  local:f("a")',
			3,
			3,
			/argument \$n of local:f/,
		],
		['declare function local:f() {\n xs:date("x") }; local:f()', 2, 2, /^FORG0001/],
		['1,\n map {}', 1, 1, /^SENR0001/],
		['\n"a" contains text "b"', 2, 5, /^XPST0003.*Full Text.*contains-token/],
		["csv:parse('a')", 1, 1, /^XPST0081.*another product's.*parse-csv/],
	])('%s has its place', (query, line, column, message) => {
		const error = errorOf(query);
		expect(error.message).toMatch(message);
		expect(error.place).toEqual({ line, column, uri: undefined });
	});

	test('in a module, the place has its URI, which a catch clause sees too', () => {
		const resolveResource = () => ({
			content: 'module namespace m = "urn:m";\ndeclare function m:f() { 1 div 0 };',
		});
		const prolog = 'import module namespace m = "urn:m" at "file:///m.xqm";';
		expect(errorOf(`${prolog} m:f()`, { resolveResource }).place).toEqual({
			line: 2,
			column: 28,
			uri: 'file:///m.xqm',
		});
		const caught = `${prolog} try { m:f() } catch * { $err:module, $err:line-number }`;
		expect(serializeQuery(caught, { resolveResource })).toBe('file:///m.xqm 2');
	});

	test('a fault that is no error of the query is not caught, and stays what it is', () => {
		const fault = new TypeError('broken');
		const variables = {
			v: {
				get a() {
					throw fault;
				},
			},
		};
		expect(errorOf('declare variable $v external; try { $v?a } catch * { 0 }', { variables })).toBe(
			fault,
		);
	});
});
