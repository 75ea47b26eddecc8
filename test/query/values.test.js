// Values on their way between a host and a query.

import fontoxpath from 'fontoxpath';
import { compileQuery, serialize, serializeQuery } from 'fontoxpath-serialize';
import { registerStandardFunctions } from 'fontoxpath-serialize/standard';
import { Element, parseXmlDocument } from 'slimdom';
import { describe, expect, test } from 'vitest';
import { expectError } from '../support/helpers.js';
import { HOST_PROLOG, hostFunction } from '../support/host.js';

const JSON_LINES = { method: 'json', 'json-lines': true };
const asJson = (v) => serializeQuery('$v', { variables: { v }, parameters: JSON_LINES });
const thrownBy = (action) => {
	try {
		action();
	} catch (error) {
		return error;
	}
};

test('functions have the types of their signatures', () => {
	const query = `matches#2 instance of function(xs:string?, xs:string) as xs:boolean,
		parse-json#1 instance of function(node()) as item()*,
		for-each#2 instance of function(item()*, function(item()) as item()*) as item()*`;
	expect(serializeQuery(query)).toBe('true false true');
});

describe('a variable', () => {
	function* letters() {
		yield* 'ab';
	}

	test.each([
		['Map', () => new Map([['a', 'b']])],
		['Set', () => new Set(['a', 'b'])],
		['generator', letters],
		['URL', () => new URL('http://a/b')],
		['Buffer', () => Buffer.from('abc')],
		['member of these kinds', () => ({ a: new Set(['a']), b: new Map([['c', letters()]]) })],
		['key named nodeType', () => ({ child: { nodeType: 'leaf', v: 'a' }, other: { nodeType: 1 } })],
		['lone nodeType', () => ({ nodeType: 1 })],
	])('that is a %s is what /core makes of it', (_, make) => {
		expect(asJson(make())).toBe(serialize(make(), JSON_LINES));
	});

	test.each([
		[Promise.resolve(1), 'Promise'],
		[Object.assign(new Error('a'), { code: 1 }), 'Error'],
		[{ a: [new WeakMap()] }, 'WeakMap'],
		[() => 1, 'function'],
	])('that cannot be converted is named, with its type', (value, type) => {
		expectError(() => asJson(value), 'XPTY0004', new RegExp(`\\$v has .*${type}`));
	});

	test('with keys of its own is their map, as in fontoxpath', () => {
		expect(asJson(Object.assign(Object.create({ toJSON: () => 'other' }), { a: 'b' }))).toBe(
			'{"a":"b"}',
		);
	});

	test('that is a generator serves each run', () => {
		const query = compileQuery('$v', { variables: { v: letters() } });
		expect([query.serialize(), query.serialize()]).toEqual(['a b', 'a b']);
	});

	test('takes back a result', () => {
		const elements = compileQuery('//b').evaluate({
			contextItem: parseXmlDocument('<a><b/><b/></a>'),
		});
		const count = (type, v) =>
			serializeQuery(`declare variable $v as ${type} external; count($v)`, { variables: { v } });
		expect([
			count('element()*', elements),
			count('map(*)*', [{}, {}, {}]),
			count('item()*', [1, 2]),
		]).toEqual(['2', '3', '1']);
	});

	test('has the error of its getter', () => {
		const error = new RangeError('Invalid array length');
		const fail = {
			get: () => {
				throw error;
			},
			enumerable: true,
		};
		expect(thrownBy(() => asJson(Object.defineProperty({}, 'a', fail)))).toBe(error);
		expect(
			thrownBy(() => serializeQuery('$v', { variables: Object.defineProperty({}, 'v', fail) })),
		).toBe(error);
	});
});

describe('a function of the host', () => {
	hostFunction('next', ['xs:integer'], 'xs:integer', (n) =>
		typeof n === 'bigint' ? n + 1n : n + 1,
	);
	hostFunction('echo', ['item()*'], 'item()*', (items) => items);
	hostFunction('sets', [], 'map(*)', () => new Map([['a', new Set([1n])]]));
	hostFunction(
		'set',
		['element()'],
		'xs:string?',
		(element) => element.setAttribute('k', 'v') ?? null,
	);
	const run = (query) => serializeQuery(HOST_PROLOG + query);

	test('takes and gives integers of any size', () => {
		expect(run('h:next(9007199254740993), h:next(4294967296), h:echo([9007199254740993])?1')).toBe(
			'9007199254740994 4294967297 9007199254740993',
		);
	});

	test('gives what a variable can be', () => expect(run('h:sets()?a?1')).toBe('1'));

	test('may change a tree that the query has parsed', () => {
		expect(run("let $a := parse-xml('<a/>')/a return (h:set($a), string($a/@k))")).toBe('v');
	});
});

test('evaluate gives a duration as its string', () => {
	expect(compileQuery('xs:dayTimeDuration("PT60S"), [xs:duration("P1Y")]').evaluate()).toEqual([
		'PT1M',
		['P1Y'],
	]);
});

test("fn:error carries JavaScript's values", () => {
	const query = "error(QName('u', 'p:e'), 'd', (1, map { 'a': (1, 2) }, parse-xml('<a/>')/a))";
	registerStandardFunctions();
	for (const run of [serializeQuery, fontoxpath.evaluateXPathToString]) {
		const { value, description, qname } = thrownBy(() => run(query));
		expect([value[0], value[1], description, qname.namespaceURI]).toEqual([
			1,
			{ a: [1, 2] },
			'd',
			'u',
		]);
		expect(value[2].outerHTML).toBe('<a/>');
		expect(value[2].constructor.name).toBe(Element.name);
	}
});

test('an xs:dateTimeStamp leaves the engine as a Date', () => {
	registerStandardFunctions();
	const stamp = "xs:dateTimeStamp('2020-01-31T00:00:00Z')";
	const query = `let $s := ${stamp} return ($s + xs:dayTimeDuration('P1D'), $s, $s eq $s)`;
	const [next, date, isSame] = fontoxpath.evaluateXPath(
		query,
		null,
		null,
		null,
		fontoxpath.evaluateXPath.ALL_RESULTS_TYPE,
	);
	expect([next, date, date.getUTCMonth(), isSame]).toEqual([
		new Date('2020-02-01'),
		new Date('2020-01-31'),
		0,
		true,
	]);
});
