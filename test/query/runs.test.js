// What belongs to one run, and what passes between a run and its host.

import fontoxpath from 'fontoxpath';
import { compileQuery, serializeQuery } from 'fontoxpath-serialize';
import { JSDOM } from 'jsdom';
import { parseXmlDocument } from 'slimdom';
import { describe, expect, test, vi } from 'vitest';
import { expectError, runScript, success } from '../support/helpers.js';

const serving = (content) => ({ baseUri: 'file:///', resolveResource: () => ({ content }) });

describe("no run sees another's data", () => {
	fontoxpath.registerXQueryModule(`module namespace inner = "urn:inner";
		declare variable $inner:d := json-doc("a"); declare %public function inner:d() { $inner:d };`);
	fontoxpath.registerXQueryModule(`module namespace outer = "urn:outer";
		import module namespace inner = "urn:inner"; declare %public function outer:d() { inner:d() };`);

	test.each([
		`fontoxpath:evaluate('declare variable $d := json-doc("a"); $d', map {})`,
		'import module namespace inner = "urn:inner"; $inner:d',
		'import module namespace inner = "urn:inner"; inner:d()',
		'import module namespace outer = "urn:outer"; outer:d()',
	])('%s', (text) => {
		const query = compileQuery(text);
		expect([query.serialize(serving('1')), query.serialize(serving('2'))]).toEqual(['1', '2']);
		expectError(() => query.serialize({ baseUri: 'file:///' }), 'FOUT1170');
	});

	test("a query cannot call another's script", () => {
		expect(fontoxpath.evaluateXPathToString(compileQuery('"secret"').script)).toBe('secret');
		for (const call of ['script(1)', 'start(1)', 'call(1)']) {
			const name = `Q{urn:fontoxpath-serialize}${call}`;
			expectError(() => serializeQuery(name), 'XPST0017');
			expectError(() => serializeQuery(`fontoxpath:evaluate("${name}", map {})`), 'XPST0017');
		}
	});
});

describe('serializeAsync', () => {
	const IMPORT = 'import module namespace m = "urn:both" at "file:///m.xqm"; m:f()';
	const moduleOf = (body) =>
		`module namespace m = "urn:both"; declare %public function m:f() { "${body}" };`;
	fontoxpath.registerXQueryModule(moduleOf('host'));

	test('asks once for a module, which goes before that of the host', async () => {
		const resolveResource = vi.fn(async () => ({ content: moduleOf('at') }));
		expect(await compileQuery(IMPORT, { resolveResource }).serializeAsync()).toBe('at');
		expect(resolveResource).toHaveBeenCalledOnce();
	});

	test('rejects once if the resolver does', () => {
		const script = `let count = 0;
			const query = compileQuery('${IMPORT}', { resolveResource: async () => { count++; throw new Error('no'); } });
			await new Promise((resolve) => setTimeout(resolve, 10));
			await query.serializeAsync().catch((error) => console.log(error.code, count));`;
		expect(runScript(script)).toEqual(success('XQST0059 1\n'));
	});

	test.each(['current-dateTime()', 'random-number-generator()?number'])(
		'asks once for a URI with %s',
		async (part) => {
			const resolveResource = vi.fn(
				() => new Promise((resolve) => setTimeout(resolve, 3, { content: '1' })),
			);
			const query = compileQuery(`json-doc('file:///' || ${part})`, { resolveResource });
			expect(await query.serializeAsync()).toBe('1');
			expect(resolveResource).toHaveBeenCalledOnce();
		},
	);
});

describe('a script', () => {
	test('gives constructed nodes, in the DOM of the context', () => {
		const { document } = new JSDOM('<a/>', { contentType: 'application/xml' }).window;
		const [node] = fontoxpath.evaluateXPathToNodes(compileQuery('<b c="d"/>').script, document);
		expect([node.outerHTML, node.ownerDocument === document]).toEqual(['<b c="d"/>', true]);
	});

	test("has the variables and context item of its settings, unless the host's call gives its own", () => {
		const { script } = compileQuery('$a || $b || .', { variables: { a: 1, b: 2 }, contextItem: 3 });
		expect(fontoxpath.evaluateXPathToString(script)).toBe('123');
		expect(fontoxpath.evaluateXPathToString(script, 5, null, { b: 4 })).toBe('145');
	});

	test('is not kept once it is dropped', () => {
		const script = `const settings = new WeakRef(((data) => {
				fontoxpath.evaluateXPathToString(compileQuery('$v', { variables: { v: 1 }, currentContext: data }).script);
				return data;
			})({}));
			for (let turn = 0; turn < 3; turn++) await new Promise((resolve) => setTimeout(() => resolve(gc())));
			console.log(settings.deref());`;
		expect(runScript(script, '--expose-gc')).toEqual(success('undefined\n'));
	});
});

describe('options', () => {
	test('limits, variables and parameters are merged by key', () => {
		const query = compileQuery('parse-json($a), $b', {
			limits: { depth: 2 },
			variables: { a: '"<"' },
			parameters: { method: 'text' },
		});
		const options = {
			limits: { resultLength: 1000 },
			variables: { b: 1 },
			parameters: { 'item-separator': '|' },
		};
		expect(query.serialize(options)).toBe('<|1');
		expectError(
			() => query.serialize({ ...options, variables: { a: '[[[1]]]', b: 1 } }),
			'FOJS0001',
			'limits.depth',
		);
	});

	test.each([
		['xs:integer', '7', '7'],
		['xs:string', 5, '5'],
		['xs:decimal', 0.1, '0.1'],
		['xs:integer', 2n ** 64n, '18446744073709551616'],
		['xs:date', new Date(0), '1970-01-01Z'],
		['xs:integer*', [1, '2'], '1 2'],
		['xs:integer', undefined, '9'],
	])('a variable as %s takes %s', (type, n, expected) => {
		const query = `declare variable $n as ${type} external := 9; $n treat as ${type}`;
		expect(serializeQuery(query, { variables: { n } })).toBe(expected);
	});

	test.each([1.5, 'a'])('no xs:integer is made of %s', (n) => {
		expectError(
			() => serializeQuery('declare variable $n as xs:integer external; $n', { variables: { n } }),
			'XPTY0004',
		);
	});

	test("a variable may be one of the engine's typed values", () => {
		const v = fontoxpath.createTypedValueFactory('xs:integer*')([1, 2], fontoxpath.domFacade);
		expect(serializeQuery('$v instance of xs:integer+, sum($v)', { variables: { v } })).toBe(
			'true 3',
		);
	});

	test.each([new Error('Timeout'), new RangeError('Out of range')])(
		"a facade's %s has no code",
		(cause) => {
			const domFacade = Object.create(fontoxpath.domFacade);
			domFacade.getChildNodes = () => {
				throw cause;
			};
			const action = () =>
				serializeQuery('//a', { contextItem: parseXmlDocument('<a/>'), domFacade });
			expect(action).toThrow(expect.objectContaining({ code: 'FOER0000', cause }));
		},
	);
});

describe('evaluate', () => {
	test('converts as fontoxpath does', () => {
		const text = `1, 1.5, 2e0, "a", true(), xs:QName("xs:a"), xs:date("2024-03-01"), xs:time("10:00:00.5+01:00"),
			xs:hexBinary("0A"), [1, (), [2]], map { "a": map { 1: () } }`;
		const { ALL_RESULTS_TYPE } = fontoxpath.evaluateXPath;
		expect(compileQuery(text).evaluate()).toEqual(
			fontoxpath.evaluateXPath(text, null, null, null, ALL_RESULTS_TYPE),
		);
	});

	test('gives a bigint past 2^53', () => {
		expect(compileQuery('$n + 1, 2').evaluate({ variables: { n: 2n ** 53n } })).toEqual([
			2n ** 53n + 1n,
			2,
		]);
	});

	test("gives the host's own nodes, and new ones with their parents", () => {
		const contextItem = parseXmlDocument('<a b="1"/>');
		const [own, attribute, made, itsAttribute] = compileQuery(
			'*, */@b, <c><d e="2"/></c>/d ! (., @e)',
		).evaluate({ contextItem });
		expect(own).toBe(contextItem.documentElement);
		expect(attribute).toBe(own.attributes[0]);
		expect(made.parentNode.outerHTML).toBe('<c><d e="2"/></c>');
		expect(itsAttribute).toBe(made.attributes[0]);
	});
});

describe("the host's functions and modules", () => {
	fontoxpath.registerCustomXPathFunction(
		{ namespaceURI: 'urn:h', localName: 'same' },
		['node()'],
		'node()',
		(_, node) => node,
	);
	fontoxpath.registerXQueryModule(`module namespace h = "urn:h";
		declare %public function h:twice($f, $x) { $f($f($x)) };
		declare %public function h:adder($n) { function($x) { $x + $n } };
		declare %public function h:wrap($n) { <w><v/>{ $n }</w> };
		declare %public function h:names($n) { $n//* ! name() };`);
	const run = (body, options) =>
		serializeQuery(`import module namespace h = "urn:h"; ${body}`, options);

	test('function items pass either way', () => {
		expect(run('h:twice(function($x) { $x * 3 }, 2), h:adder(1)(2), for-each(1, h:adder(5))')).toBe(
			'18 3 6',
		);
	});

	test('a node comes back as the same node', () => {
		expect(run('let $a := <a><b/></a> return (h:same($a/b) is $a/b, h:same($a/b)/.. is $a)')).toBe(
			'true true',
		);
	});

	test("a module's constructed nodes can be walked", () => {
		const contextItem = parseXmlDocument('<r><a/></r>');
		expect(run('h:wrap(/r)//* ! name(), h:wrap(/r)/r/../name()', { contextItem })).toBe('v r a w');
	});

	test('a facade that knows only its own nodes is not asked about new ones', () => {
		const domFacade = Object.fromEntries(
			Object.keys(
				Object.getOwnPropertyDescriptors(Object.getPrototypeOf(fontoxpath.domFacade)),
			).map((name) => [name, () => (/Nodes|Attributes/.test(name) ? [] : null)]),
		);
		expect(run('h:names(<a><b/><c/></a>)', { domFacade })).toBe('b c');
	});
});

describe('limits', () => {
	test.each([
		'declare function local:f() { local:f() }; local:f()',
		'count((1 to 1000000000000)[. < 0])',
		'1 to 1000000000000',
		'every $i in 1 to 1000000000000 satisfies $i',
	])('milliseconds ends %s', (query) => {
		const guarded = query.replace(/[^;]*$/, 'try { $& } catch * { 0 }');
		expectError(
			() => serializeQuery(guarded, { limits: { milliseconds: 20 } }),
			'XPDY0130',
			'limits.milliseconds',
		);
	});

	test('sequences that would fill a small heap end in an error, after which it still works', () => {
		const queries = [
			'count(reverse(1 to 50000000))',
			'count(for $i in 1 to 1000000000 return <a>{ $i }</a>)',
			'count(fold-left(1 to 40, 1, function($s, $i) { $s, $s }))',
			'count(for $i in 1 to 1000000000 order by -$i return $i)',
			'count(fold-left(1 to 40, <a/>, function($e, $i) { <a>{ $e, $e }</a> })//a)',
			'sum(1 to 100000)',
		];
		const script = `for (const query of ${JSON.stringify(queries)}) {
			try { console.log(serializeQuery(query)); } catch (error) { console.log(error.code); } }`;
		expect(runScript(script, '--max-old-space-size=64')).toEqual(
			success(`${'XPDY0130\n'.repeat(5)}5000050000\n`),
		);
	});
});

test.each([
	['parse-json($t)?id', '{"id":"ID","p":"PAD"}'],
	['string(parse-xml($t)//id)', '<r><id>ID</id>PAD</r>'],
	['string(parse-xml($t)//@id)', '<r id="ID">PAD</r>'],
])('the short result of %s does not keep its source', (query, text) => {
	const script = `registerFunctions();
		const [query, text] = ${JSON.stringify([query, text])};
		const calls = [
			(t) => fontoxpath.evaluateXPathToString(query, null, null, { t }),
			(t) => compileQuery(query).evaluate({ variables: { t } }),
			(t) => compileQuery(query).serialize({ variables: { t } }),
		];
		const source = (id) => text.replace('ID', 'abcdefghijklm' + id).replace('PAD', 'x'.repeat(4e5));
		const heap = () => (gc(), process.memoryUsage().heapUsed);
		const before = heap();
		const kept = calls.flatMap((call) => Array.from({ length: 50 }, (_, id) => call(source(id))));
		console.log(heap() - before < 1e7, kept.length);`;
	expect(runScript(script, '--expose-gc')).toEqual(success('true 150\n'));
});
