// Each query gives the same with the optimizations as by the plain rules, on a DOM and on a table.

import fc from 'fast-check';
import { parseXmlDocument } from 'slimdom';
import { expect, test } from 'vitest';
import { hostLibrary } from '../../dist/query/compile-query.js';
import { PreparedQuery } from '../../dist/query/prepared-query.js';
import { serializeResult } from '../../dist/query/serialize-result.js';
import { xmlTree } from '../../dist/src/input/xml/parse.js';
import { toText } from '../../dist/src/output/destinations.js';
import { buildTree, numbersOf, path, treeShape } from '../support/random-paths.js';

function outcome(query, focus, optimizes) {
	const options = { parameters: { method: 'adaptive' } };
	try {
		const session = new PreparedQuery(query, hostLibrary).open(options, { optimizes });
		return serializeResult(session.evaluate(focus(session.host)), session, toText);
	} catch (error) {
		if (/^X.ST/.test(error.code ?? 'XPST')) throw error;
		return error.code;
	}
}

function expectSame(queries, documents = fc.constant('<r/>'), numRuns = 500) {
	const property = fc.property(queries, documents, (query, xml) => {
		const live = (host) => host.hostNode(parseXmlDocument(xml));
		const table = ({ run }) =>
			run.build(xmlTree(xml, { name: 'It', limits: run.environment.limits }));
		const expected = outcome(query, live, false);
		expect(outcome(query, live, true)).toBe(expected);
		expect(outcome(query, table, true)).toBe(expected);
	});
	fc.assert(property, { seed: 17, numRuns });
}

const oneOf = fc.constantFrom;
/** Fills each `_` of a template from the arbitraries, in turn. */
const filled = (templates, ...parts) =>
	fc
		.tuple(oneOf(...templates), ...parts)
		.map(([template, ...texts]) => template.replace(/_(\d)/g, (_, at) => texts[at]));

test('paths', () => {
	const uses = [
		'_0',
		'head(_0)',
		'(_0)[2]',
		'//*[_0]',
		'for $i in 1 to 3 return subsequence(_0, $i, 2)',
	];
	const queries = filled(
		uses,
		path.map(({ text }) => text),
	).map(numbersOf);
	expectSame(
		queries,
		treeShape.map((shape) => buildTree(shape).xml),
	);
});

const NUMBERS = [
	'1',
	'2',
	'1.0',
	'2e0',
	'0.1',
	'0.1e0',
	'0',
	'-0e0',
	'number("x")',
	'9007199254740992',
	'9007199254740993',
];
const TEXTS = ['"1"', '"a"', '" 1"', '""'];
const UNTYPED = ['"1"', '"01"', '"2.0"', '" 1"', '"0.1"'].map(
	(text) => `xs:untypedAtomic(${text})`,
);
const ODD = ['xs:float(0.1)', 'xs:anyURI("1")', 'xs:untypedAtomic("a")', 'true()', '()', '(1, 2)'];

const OTHERS = [
	['"2020-01-01"', '"2020-01-01Z"', '"2020-01-02+14:00"', '"2020-01-01-10:00"'].flatMap((text) => [
		`xs:date(${text})`,
		`xs:untypedAtomic(${text})`,
	]),
	['QName("u", "p:a")', 'QName("u", "a")', 'QName("v", "a")'],
	[
		'xs:duration("P12M")',
		'xs:yearMonthDuration("P1Y")',
		'xs:dayTimeDuration("PT24H")',
		'xs:duration("P1D")',
	],
	['xs:float(0.1)', 'xs:float(1)', 'xs:float(16777217)', 'xs:float("NaN")'],
	['true()', 'false()', 'xs:untypedAtomic("1")'],
	['xs:anyURI("1")', 'xs:anyURI("a b")', 'xs:untypedAtomic("a  b")'],
];

test('joins on keys of every type, and index-of', () => {
	const lists = fc
		.subarray([NUMBERS, TEXTS, UNTYPED, ...OTHERS], { minLength: 1, maxLength: 2 })
		.chain((kinds) => {
			const list = (pool) => fc.array(oneOf(...pool), { minLength: 9, maxLength: 12 });
			return fc.tuple(
				list(kinds[0]),
				list(kinds.at(-1)),
				oneOf('$keys[. = $p]', '$keys[. eq $p]', '$p = $keys', 'index-of($keys, $p)'),
			);
		});
	expectSame(
		lists.map(
			([keys, probes, use]) =>
				`let $keys := (${keys}) for $p in (${probes}) return try { ${use} } catch * { $err:code }`,
		),
	);
});

test('joins, by the rules for untyped and numeric values', () => {
	const values = fc
		.subarray([NUMBERS, TEXTS, UNTYPED, ODD], { minLength: 1, maxLength: 2 })
		.chain((kinds) => fc.array(oneOf(...kinds.flat()), { minLength: 9, maxLength: 14 }))
		.map((list) => `[${list.join(', ')}]`);
	const prolog = `declare function local:rows($a) { for $i in 1 to array:size($a) return [$a($i), $i] };
		let $rows := local:rows(_0), $keys := _0?* for $p in local:rows(_1) return try {`;
	const joins = [
		'$rows[?1 _2 $p?1]?2',
		'head($rows[$p?1 _2 ?1 and ?2 > 2])?2',
		'for $r at $at in $rows let $k := $r?1 where $k _2 $p?1 return $at',
		'for $r in $rows, $j in 1 to 2 where $r?1 _2 $p?1 order by -$j return $r?2',
		'some $r in $rows satisfies $r?1 _2 $p?1',
		'$p?1 = $keys',
	];
	expectSame(
		filled(
			joins.map((join) => `${prolog} ${join} } catch * { $err:code }`),
			values,
			values,
			oneOf('=', '=', 'eq'),
		),
	);
});

test('joins along paths', () => {
	const row = fc
		.tuple(oneOf('a', 'b'), oneOf('1', '01', '2', 'x'), fc.nat(2))
		.map(([name, id, ref]) => `<${name} id="${id}"><c ref="${ref}"/></${name}>`);
	const documents = fc
		.array(row, { minLength: 30, maxLength: 40 })
		.map((rows) => `<r>${rows.join('')}</r>`);
	const joins = [
		'//a[@id = //b/c/@ref]',
		'for $b in //b return count(//a[@id = $b/c/@ref])',
		'//a[c/@ref = ../b/@id]',
		'//*[@id = "1"]/c, count(//*[c = ""]), count(//node()[* = ""]), count(//@*[@* = "1"])',
		'//c[@ref = max(../../*/c/@ref)]',
		'//c/count(../../*[@id = "1"]/c ! string(@ref))',
		'//c/sum(../../*[position() < 5]/../*/c/number(@ref))',
		'//(a, c, @id)[not(@id = preceding-sibling::a/@id)]/name()',
		'//b[preceding-sibling::*/c/@ref = @id]',
		'for $b in //b return count(/r/*[@id = $b/@id and c/@ref = $b/c/@ref])',
		'let $s := /r/* for $b in //b return (count($s[@id = $b/@id][c/@ref = $b/c/@ref]), count(//a[@id = $b/@id][c/@ref = "1"][2]))',
		'declare function local:f($a, $d) { $a/c/@ref = $d//b/@id }; //a/local:f(., /)',
		'//a ! count((../* ! <n/>) | (../* ! <n/>))',
		'for $b in //b return /r/*/c[@ref = $b/@id][last()]/../@id',
		'for $i in (1, 2, 1, 2, 1) return //a[@id != "x"][@id = $i]/c',
		'declare function local:f($d, $id) { $d/r/a[@id = $id and c/@ref = "1"] }; //c/@ref ! count(local:f(/, .))',
		'declare function local:f($d) { for $i in ("1", "1", "1", "1") return count($d//a[@id = $i]) }; copy $c := . modify (if (local:f($c)[1]) then delete node ($c//a[@id = "1"])[1] else ()) return local:f($c)',
	];
	expectSame(oneOf(...joins), documents, 200);
});

test('positions, arithmetic and long sequences', () => {
	const number = oneOf(...NUMBERS, '3', '30', '2.5', '-1', '1e0 div 0', '()', '"a"', 'xs:float(2)');
	const uses = [
		'$s[_0]',
		'let $t := $s[. > 4] ! (. * 2) return ($t[_0], let $u := $s[. mod 3 = 0] return some $x in $u satisfies $x > 7)',
		'$s[position() _2 _0]',
		'$s[_0 _2 position() and position() <= last() - _1]',
		'($s ! (. + 1))[position() = _0 to 4]',
		'(_0 + _1, _0 * _1, _0 _2 _1), (_0 idiv _1, _0 mod _1, _0 div _1)',
		'let $t := ($s, _0), $u := ($t, _1), $v := (_1, $t, 7) return ($u, $v, (0, $v), $t, tail($u), (tail($u), 8))',
		'fold-left(1 to 40, (), function($all as xs:integer*, $i) { if ($i = 35) then ($all, _0) else ($i, $all, $i) })',
	];
	const prolog = 'let $s := (1 to 30) ! . return ';
	expectSame(
		filled(
			uses.map((use) => `${prolog}(${use})`),
			number,
			number,
			oneOf('=', '<', '>=', 'le', 'gt', '!='),
		),
	);
});

test('what a loop keeps has neither the identity nor the errors changed', () => {
	const invariant = oneOf(
		'(<a/>, 1)[1]',
		'$n/a',
		'local:new()',
		'1 idiv $zero',
		'(//*)[2]',
		'parse-xml("<a/>")/a',
		'$n/*[1]/..',
		'local:outer($n)',
	);
	const uses = [
		'count((for $i in 1 to 3 return _0) | ())',
		'for $i in 1 to 3 where $i > 5 return _0',
		'for $i in 1 to 2, $j in 1 to 2 let $x := (_0, $i) order by -$j return ($x, $i + 1)',
		'for $i in 1 to 4 let $x := (_0, $i * 2) group by $k := $i mod 2 return ($x, count($x) + $k)',
		'let $w := <w>{ for $i in 1 to 2 return (_0, _1) }</w> return ($w, count($w//*), exists($n/..))',
		'for $d in (., document { $n }, .) return $d ! (count(//*), _0)',
		'for $i in 1 to 2 return try { for $j in 1 to 2 return _0 } catch * { $i }',
	];
	const prolog = `declare function local:new() { <a/> }; declare function local:outer($n) { $n/*[1] };
		let $n := <n><a/><a/></n>, $zero := 0 return `;
	expectSame(
		filled(
			uses.map((use) => `${prolog}(${use})`),
			invariant,
			invariant,
		),
		fc.constant('<r><a/><b/><c/></r>'),
		300,
	);
});

test('a variable that is read once is worked out no further than that', () => {
	const query = 'let $s := (1 to 1000000000)[. mod 7 = 0] return head($s)';
	expect(outcome(query, () => undefined, true)).toBe('7');
});
