// A host's functions may have effects, and its DOM may change, in every way of running a query.

import fontoxpath from 'fontoxpath';
import { compileQuery, serialize, serializeQuery } from 'fontoxpath-serialize';
import { evaluateXPathToNodes, evaluateXPathToString } from 'fontoxpath-serialize/evaluate';
import { parseXmlDocument } from 'slimdom';
import { beforeEach, describe, expect, test } from 'vitest';
import { expectError, XQUERY } from '../support/helpers.js';

let count;
beforeEach(() => {
	count = 0;
});

const define = fontoxpath.registerCustomXPathFunction;
define('h:next', [], 'xs:integer', () => ++count);
define('h:set', ['element()'], 'xs:string', (_, element) => {
	element.setAttribute('seen', 'yes');
	return 'new';
});
define('h:grow', ['element()'], 'xs:string?', (_, element) => {
	element.appendChild(element.ownerDocument.createElement('b'));
	return null;
});
define('h:text', ['xs:string'], 'xs:string', (_, text) => text);
define('h:one', ['node()'], 'xs:string', (_, node) => node.data);
define('h:pieces', ['node()*'], 'xs:string*', (_, nodes) => nodes.map(({ data }) => data));
define('h:same', ['node()*'], 'node()*', (_, nodes) => nodes);
define('h:keys', ['xs:anyAtomicType'], 'xs:string*', (_, map) => Object.keys(map));
define('h:year', ['xs:date'], 'xs:integer', (_, date) => date.getUTCFullYear());
fontoxpath.registerXQueryModule(
	`module namespace m = "urn:m";
	declare variable $m:root := /*;
	declare function m:text($text as xs:string) { $text };
	declare function m:all($nodes) { string-join($nodes) };
	declare %updating function m:delete($node) { delete node $node };
	declare %updating function m:change($a) {
		rename node $a as "z", replace value of node $a/@k with "2", replace value of node $a/c with "t",
		insert node (attribute n { 1 }, <d/>) as first into $a, replace node $a/b with <e/>
	};`,
	{ language: 'XQueryUpdate3.1' },
);
const IMPORT = 'import module namespace m = "urn:m"; ';

const ask = (query, xml = '<a/>') => serializeQuery(query, { contextItem: parseXmlDocument(xml) });

describe('no call is dropped, repeated or moved', () => {
	const WIDE = `<a>${'<b k="1"/>'.repeat(30)}</a>`;
	test.each([
		['(1 to 4)[h:next() mod 2 = 0]', '2 4', 4],
		['(1 to 4)[position() = h:next()]', '1 2 3 4', 4],
		['declare function local:f() { h:next() }; (1 to 4)[local:f() mod 2 = 0]', '2 4', 4],
		['let $f := h:next#0 return (1 to 4)[$f() mod 2 = 0]', '2 4', 4],
		['let $a := h:next(), $b := h:next(), $c := h:next() return ($b, $a)', '2 1', 3],
		['for $i in 1 to 3 return h:next()', '1 2 3', 3],
		['count(//b/parent::*[h:next()  > 0])', '1', 30],
		['count((/a/b[h:next() > 0])[2])', '1', 30],
		[
			'let $s := //b return count(for $i in 1 to 5, $b in $s where h:next() and $b/@k = 2 * $i return $b)',
			'0',
			150,
		],
		['let $s := //b return count(for $i in 1 to 5 return $s[h:next() and @k = 2 * $i])', '0', 150],
	])('%s', (query, expected, calls) => {
		expect([ask(query, WIDE), count]).toEqual([expected, calls]);
	});

	test.each([
		["for $i in 1 to 2 return if (/a/@seen) then 'dup' else h:set(/a)", 'new dup'],
		['let $a := /a for $i in 1 to 2 return (count($a/b), h:grow($a))', '30 31'],
		['let $before := count(//b) return (h:grow(/a), $before, count(//b))', '30 31'],
		[
			"let $s := //b for $i in 1 to 5 return (count($s[@seen = 'yes']), h:set($s[$i])[2])",
			'0 1 2 3 4',
		],
		['let $unread := 1 idiv 0 return h:next()', '1'],
	])('and nothing is kept past one: %s', (query, expected) =>
		expect(ask(query, WIDE)).toBe(expected),
	);
});

describe('text in pieces is not lost', () => {
	const XML = '<a>x<![CDATA[y]]>z</a>';
	test.each([
		['h:text(/a/text())', 'xyz'],
		['h:one(/a/text())', 'xyz'],
		['h:pieces(/a/text())', 'x y z'],
		['string-join(h:same(/a/text()))', 'xyz'],
		[`${IMPORT}m:text(/a/text()), m:all(/a/text())`, 'xyz xyz'],
	])('%s', (query, expected) => expect(ask(query, XML)).toBe(expected));

	test('in a result', () => {
		const contextItem = parseXmlDocument(XML);
		const query = compileQuery('/a/text()');
		for (const nodes of [
			query.evaluate({ contextItem }),
			fontoxpath.evaluateXPathToNodes(query.script, contextItem),
			evaluateXPathToNodes('/a/text()', contextItem),
		]) {
			expect(nodes.map((node) => contextItem.firstChild.childNodes.indexOf(node))).toEqual([
				0, 1, 2,
			]);
		}
		expect(evaluateXPathToString('/a/text()', contextItem)).toBe('xyz');
	});
});

test.each([
	['copy $c := <a><b/></a> modify m:delete($c/b) return $c', '<a/>'],
	[
		'copy $c := <a k="1"><b/><c/></a> modify m:change($c) return $c',
		'<z k="2" n="1"><d/><e/><c>t</c></z>',
	],
	['m:delete(/a/b)', '<a/>'],
	['name($m:root)', 'a'],
	['h:keys(map { "k": 1 })', 'k'],
	['h:year(xs:date("0050-01-01Z"))', '50'],
])("with a host's module and functions: %s", (query, expected) => {
	expect(ask(IMPORT + query, '<a><b/></a>')).toBe(expected);
});

test('a copy that a function has seen leaves as it has been changed', () => {
	const [node] = compileQuery(
		`${IMPORT}copy $c := <a><b/></a> modify m:delete($c/b) return $c`,
	).evaluate();
	expect(serialize(node)).toBe('<a/>');
});

test('a reference of a huge arity is an error', () =>
	expectError(() => ask('concat#4000000000'), 'FOAR0002'));

describe('a facade', () => {
	test('hides elements in its steps', () => {
		const shown = (node) => (node?.localName === 'secret' ? shown(node.nextSibling) : node);
		const domFacade = Object.assign(Object.create(fontoxpath.domFacade), {
			getFirstChild: (node) => shown(node.firstChild),
			getNextSibling: (node) => shown(node.nextSibling),
		});
		const contextItem = parseXmlDocument('<a><secret/><b/><secret/></a>');
		expect(serializeQuery('count(//*), /a', { contextItem, domFacade })).toBe('2<a><b/></a>');
	});

	test("is asked for the engine's buckets", () => {
		const bucketsOf = (evaluate) => {
			const buckets = new Set();
			const facade = Object.create(fontoxpath.domFacade);
			for (const name of ['getFirstChild', 'getNextSibling']) {
				facade[name] = (node, bucket) =>
					buckets.add(bucket) && fontoxpath.domFacade[name](node, bucket);
			}
			facade.getChildNodes = (node) => node.childNodes;
			const order = parseXmlDocument('<o><price>2</price><qty>3</qty><total/></o>');
			expect(evaluate('../price * ../qty', order.firstChild.lastChild, facade)).toBe('6');
			return [...buckets].sort();
		};
		expect(bucketsOf(evaluateXPathToString)).toEqual(['name-price', 'name-qty']);
	});
});

test('a resolver whose answer changes gives the present one', () => {
	let uri = 'urn:1';
	const namespaceResolver = (prefix) => (prefix === '' ? null : uri);
	const query = compileQuery('namespace-uri(<p:a/>), namespace-uri-from-QName(xs:QName($n))', {
		namespaceResolver,
		variables: { n: 'q:a' },
	});
	expect(query.serialize()).toBe('urn:1 urn:1');
	uri = 'urn:2';
	expect(query.serialize()).toBe('urn:2 urn:2');
});

describe("a script takes from the host's call", () => {
	const run = (query, options, node = null) =>
		fontoxpath.evaluateXPathToString(compileQuery(query).script, node, null, null, options);

	test('the resolvers and the imports', () => {
		expect(run('namespace-uri(<p:a/>)', { namespaceResolver: () => 'urn:p' })).toBe('urn:p');
		const functionNameResolver = ({ prefix, localName }) =>
			prefix === 'f' ? { localName, namespaceURI: 'http://www.w3.org/2005/xpath-functions' } : null;
		expect(run('f:upper-case("a")', { functionNameResolver })).toBe('A');
		expect(run('m:text("a")', { moduleImports: { m: 'urn:m' } })).toBe('a');
	});

	test('not the namespaces of the context node', () => {
		expect(run('count(/a)', {}, parseXmlDocument('<a xmlns="urn:a"/>'))).toBe('0');
	});

	test('the documentWriter', () => {
		const calls = [];
		const documentWriter = {
			insertBefore: (parent, child) => calls.push(child.nodeName) && parent.appendChild(child),
			setAttributeNS: (element, ...attribute) =>
				calls.push(attribute[1]) && element.setAttributeNS(...attribute),
		};
		const { script } = compileQuery('<a b="1"><c/></a>');
		const node = fontoxpath.evaluateXPathToFirstNode(script, parseXmlDocument('<r/>'), null, null, {
			documentWriter,
		});
		expect([serialize(node), calls]).toEqual(['<a b="1"><c/></a>', ['b', 'c']]);
	});

	test('that it wants updates, which a script has not', () => {
		const { script } = compileQuery('delete node //b');
		const document = parseXmlDocument('<a><b/></a>');
		expect(() => fontoxpath.evaluateUpdatingExpressionSync(script, document)).toThrow(
			/XUST0002.*evaluate/,
		);
		expect(
			serialize(fontoxpath.evaluateXPathToFirstNode(script, document, null, null, XQUERY)),
		).toBe('<a/>');
	});
});
