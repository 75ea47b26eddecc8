import fontoxpath from 'fontoxpath';
import { registerFunctions, serializeQuery } from 'fontoxpath-serialize';
import { Document, parseXmlDocument } from 'slimdom';
import { beforeEach, describe, expect, test } from 'vitest';
import { evaluate, expectError } from '../support/helpers.js';

const FN = 'http://www.w3.org/2005/xpath-functions';
const { push } = Array.prototype;

function hostFunction(localName, signature, callback) {
	fontoxpath.registerCustomXPathFunction(
		{ namespaceURI: FN, localName },
		signature,
		'xs:string',
		callback,
	);
}

hostFunction('parse-xml', ['xs:string'], () => 'registered before');
beforeEach(() => registerFunctions());

describe('registerFunctions', () => {
	test.each([
		'serialize(1e6)',
		'fn:serialize(1e6)',
		`Q{${FN}}serialize(1e6)`,
		'serialize#1(1e6)',
		'serialize(?, ())(1e6)',
		'1e6 => serialize()',
		'for-each(1e6, serialize#1)',
		"function-lookup(xs:QName('fn:serialize'), 1)(1e6)",
		"fontoxpath:evaluate('serialize(1e6)', map {})",
	])('reaches %s', (query) => expect(evaluate(query)).toBe('1.0E6'));

	test('reaches a library module', () => {
		fontoxpath.registerXQueryModule(`module namespace m = 'urn:m';
			declare %public function m:f($s) { serialize(parse-json($s)) };`);
		expect(evaluate("import module namespace m = 'urn:m'; m:f('[1e6]')")).toBe('1.0E6');
	});

	test("works beside a host's functionNameResolver", () => {
		const functionNameResolver = ({ prefix, localName }) =>
			prefix === 'old' ? { namespaceURI: FN, localName } : null;
		const query = 'old:serialize(parse-json("[1]"))';
		expect(fontoxpath.evaluateXPathToString(query, null, null, {}, { functionNameResolver })).toBe(
			'1',
		);
	});

	test('works in an asynchronous evaluation, and gives plain JavaScript values', async () => {
		const results = fontoxpath.evaluateXPathToAsyncIterator('parse-json(\'{"a":[1,null]}\')');
		expect((await results.next()).value).toEqual({ a: [1, null] });
	});

	test('leaves Array.prototype.push as it was', () => expect(Array.prototype.push).toBe(push));

	test('lets a host keep its own companions, whenever it registers them', () => {
		hostFunction('collation-key', ['xs:string'], () => 'registered after');
		expect(evaluate("parse-xml('<a/>')")).toBe('registered before');
		expect(evaluate("collation-key('a')")).toBe('registered after');
		expect(evaluate(`collation-key('a', '${FN}/collation/codepoint')`)).toBe('YQ==');
	});

	test('replaces the settings, also for a query that is already compiled', () => {
		const query = "xml-to-json(json-to-xml('1e6'))";
		expect(evaluate(query)).toBe('1.0E6');
		registerFunctions({ spec: '4.0' });
		expect(evaluate(query)).toBe('1e6');
	});

	test('refuses wrong settings, and keeps the old ones', () => {
		registerFunctions({ spec: '4.0' });
		expectError(() => registerFunctions({ spec: 4 }), 'XPTY0004', '"3.1" or "4.0"');
		expectError(() => registerFunctions({ baseURI: 'x' }), 'XPTY0004', 'baseUri');
		expectError(() => registerFunctions({ baseUri: '/data' }), 'FONS0005', 'pathToFileURL');
		expectError(() => registerFunctions({ limits: { deep: 1 } }), 'XPTY0004', 'depth');
		expect(evaluate("xml-to-json(json-to-xml('1e6'))")).toBe('1e6');
	});

	test('refuses an engine that does not fit, and names the versions', () => {
		const engine = { ...fontoxpath, registerCustomXPathFunction() {} };
		expectError(() => registerFunctions({ engine }), 'FOER0000', /fontoxpath 3\.29\.1 to/);
		expect(Array.prototype.push).toBe(push);
	});

	test('makes json-to-xml nodes that are as good as parsed ones', () => {
		const made = fontoxpath.evaluateXPathToFirstNode('json-to-xml(\'{"a":[1,2],"b":"c"}\')');
		const [array, string] = made.documentElement.children;
		expect(made).toBeInstanceOf(Document);
		expect([array.nextElementSibling, string.previousSibling, array.childElementCount]).toEqual([
			string,
			array,
			2,
		]);
		array.firstElementChild.replaceWith(array.lastChild.cloneNode(true));
		string.setAttribute('key', 'd');
		string.append('e');
		expect(evaluate('xml-to-json(.)', {}, made)).toBe('{"a":[2,2],"d":"ce"}');
	});
});

describe('callbacks', () => {
	test('number-parser is called once for each number, in document order', () => {
		const seen = [];
		fontoxpath.registerCustomXPathFunction(
			{ namespaceURI: 'urn:t', localName: 'see' },
			['xs:string'],
			'xs:integer',
			(_context, text) => seen.push(text),
		);
		const json = '{"b":1.0,"2":[2E0,{"a":-3}],"1":4}';
		expect(
			evaluate("parse-json($json, map { 'number-parser': Q{urn:t}see#1 })?('1')", { json }),
		).toBe('4');
		expect(seen).toEqual(['1.0', '2E0', '-3', '4']);
	});

	test('an error keeps its code, and leaves no state behind', () => {
		const query = `serialize([1, [2]], map { 'method': 'json', 'number-formatter':
			function($n) { if ($n = $bad) then error(xs:QName('MINE0001'), 'no') else $n } })`;
		expect(() => evaluate(query, { bad: 2 })).toThrow(/^MINE0001: no/);
		expect(evaluate(query, { bad: 3 })).toBe('[1,[2]]');
	});

	test('a callback may call the functions itself', () => {
		const query = `xml-to-json(json-to-xml('["/",1,"/"]'), map { 'number-formatter':
			function($s) { serialize(['/' || $s], map { 'method': 'json' }) } })`;
		expect(evaluate(query)).toBe('["\\/",["\\/1"],"\\/"]');
	});
});

describe('serializeQuery', () => {
	test('takes a context item, variables, and parameters that override the query', () => {
		const query = `declare option output:method 'xml'; declare option output:item-separator '-';
			declare variable $x external; /a/text(), $x`;
		const options = {
			contextItem: parseXmlDocument('<a>b</a>'),
			variables: { x: 'y' },
			parameters: { method: 'text' },
		};
		expect(serializeQuery(query, options)).toBe('b-y');
	});

	test('keeps its settings apart from the registered ones', () => {
		const query = "xml-to-json(json-to-xml('1e6'))";
		hostFunction('nested', [], () => evaluate(query));
		expect(serializeQuery(`${query}, nested()`, { spec: '4.0' })).toBe('1e6 1.0E6');
		registerFunctions({ spec: '4.0' });
		expect(serializeQuery(query)).toBe('1.0E6');
		expect(evaluate(query)).toBe('1e6');
	});

	test('takes no namespaces from the context node', () => {
		const contextItem = parseXmlDocument('<a xmlns="urn:a"/>');
		expect(serializeQuery('<b>{ count(/a) }</b>', { contextItem })).toBe('<b>0</b>');
	});

	test("gives the engine's errors a code, and their place in the query as written", () => {
		expectError(
			() => serializeQuery('declare option output:indent "no";\n1 1'),
			'XPST0003',
			'line 2',
		);
		expectError(() => serializeQuery('1, 1 idiv 0'), 'FOAR0001');
		expectError(() => serializeQuery("error(xs:QName('mine'), 'why')"), 'mine', 'why');
		expectError(() => serializeQuery(' (: nothing :) '), 'XPST0003', 'empty');
	});
});
