// The second layer, in whole queries and in a host's own calls.

import { createRequire } from 'node:module';
import fontoxpath from 'fontoxpath';
import { serializeQuery } from 'fontoxpath-serialize';
import { fileResolver } from 'fontoxpath-serialize/node';
import { registerStandardFunctions } from 'fontoxpath-serialize/standard';
import { describe, expect, test } from 'vitest';
import { evaluate, expectError, folderWith, XQUERY } from '../support/helpers.js';
import { SIGNATURES } from '../support/signatures.js';

const UCA = 'http://www.w3.org/2013/collation/UCA';

// A second copy of the engine, so that the default one never gets this layer here.
const require = createRequire(import.meta.url);
delete require.cache[require.resolve('fontoxpath')];
const engine = require('fontoxpath');
const registerOwn = (localName, signature) =>
	engine.registerCustomXPathFunction(
		{ namespaceURI: 'http://www.w3.org/2005/xpath-functions', localName },
		signature,
		'xs:string',
		() => 'own',
	);
registerOwn('escape-html-uri', ['xs:string']);
registerStandardFunctions({ engine });
const inHost = (query) => engine.evaluateXPathToStrings(query, null, null, {}, XQUERY).join(' ');

test.each(
	Object.entries({
		"replace('café au', '\\W', '_'), replace('a é', '\\p{L}', '_'), replace('😀😁', '[😀]', '_')":
			'café_au _ _ _😁',
		"matches('A', '^a$', 'i'), tokenize('a.b', '.', 'q'), replace('abe', '[a-e-[b]]', '')":
			'true a b b',
		"replace('a ab', '\\ba(?=b)', '_')": 'a _b',
		"analyze-string('a1', '(\\d)')//*:group/string()": '1',
		"serialize(max((xs:decimal('12345678901234567.89'), xs:decimal('12345678901234567.99'))))":
			'12345678901234567.99',
		"string(xs:hexBinary(collation-key('a&#9;b')))": '610962',
		"format-date(xs:date('2024-03-01'), '[FNn] [D1o] [MNn]'), format-integer(21, 'w;o')":
			'Friday 1st March twenty-first',
		"format-date(xs:date('2024-03-01'), '[MNn]', 'de', (), ())": 'März',
		"string(adjust-dateTime-to-timezone(parse-ietf-date('Wed, 06 Jun 1994 07:29:35 GMT'), xs:dayTimeDuration('PT2H')))":
			'1994-06-06T09:29:35+02:00',
		[`sort(('b', 'C', 'a')), sort(('b', 'C', 'a'), '${UCA}'), array:sort([2, 1])?*`]:
			'C a b a b C 1 2',
		"apply(concat#2, ['a', 'b']), map:find([map { 1: 2 }], 1)?1, contains-token('a b', 'b')":
			'ab 2 true',
		'map:keys(map:put(map:remove(map:merge((3, 1, 2) ! map:entry(., .)), 1), 3.0e0, 0))': '3 2',
		"resolve-uri('../c', 'http://example.org/a/b/'), normalize-unicode('e&#x301;')":
			'http://example.org/a/c é',
		"parse-csv('a,b&#10;1,\"2,3\"', map { 'header': true() })?get(1, 'b'), csv-to-arrays('a;b', map { 'separator': ';' })?2":
			'2,3 b',
		"element-to-map(<a b='c'><d>e</d></a>)?a?('@b', 'd')": 'c e',
	}),
)('%s', (query, expected) => {
	expect(serializeQuery(query)).toBe(expected);
	expect(inHost(query)).toBe(expected);
});

test('every signature of Functions and Operators 3.1 resolves', () => {
	const resolves = (run) => (signature) => {
		try {
			return run(`exists(${signature})`) === 'true';
		} catch {
			return false;
		}
	};
	expect(SIGNATURES.length).toBeGreaterThan(250);
	expect(SIGNATURES.filter(resolves(serializeQuery))).toEqual(SIGNATURES);
	expect(SIGNATURES.filter(resolves(inHost))).toEqual(SIGNATURES);
});

test("a query leaves the host's own calls as they were", () => {
	const query = "replace('é', '\\W', '_')";
	expect(serializeQuery(`${query}, sort(1)`)).toBe('é 1');
	expect(evaluate(query)).toBe('_');
	expect(() => fontoxpath.evaluateXPath('sort(1)')).toThrow('XPST0017');
});

test("a host's own function wins, whenever it is registered", () => {
	registerOwn('nilled', ['item()']);
	expect(inHost("escape-html-uri('a'), nilled(1)")).toBe('own own');
	expect(serializeQuery("escape-html-uri('a'), nilled(1)", { engine })).toBe('own own');
});

describe('resources', () => {
	function run(query) {
		const folder = folderWith({
			'root/a.xml': '<a/>',
			'root/b.json': '[1]',
			'root/deep/c.xml': '<c/>',
			'root/excel.csv': '\uFEFFname,note\r\nZoë,"two\r\nlines"\r\n',
			'root/semicolons.csv': 'a;b\r\n1,5;2\r\n',
			'root/latin.csv': Buffer.from('Zoë', 'latin1'),
			'outside.xml': '<o/>',
		});
		return serializeQuery(query, { resolveResource: fileResolver(`${folder}/root`) });
	}

	test('doc is stable, and knows its URI', () => {
		expect(
			run(
				"doc('a.xml') is doc('./a.xml'), ends-with(base-uri(doc('a.xml')/a), '/a.xml'), doc-available('b.json')",
			),
		).toBe('true true false');
	});

	test('collection lists a folder, inside the root', () => {
		expect(run("collection('.?select=*.xml')")).toBe('<a/>');
		expect(run("collection('.?select=*.xml;recurse=yes')")).toBe('<a/><c/>');
		expectError(() => run("uri-collection('..')"), 'FODC0002');
	});

	test('CSV from a spreadsheet is read right, or refused by cause', () => {
		expect(run("csv-doc('excel.csv', map { 'header': true() }) ! (?columns, ?rows)")).toBe(
			'name note Zoë two\nlines',
		);
		expectError(() => run("csv-doc('semicolons.csv')"), 'FOCV0001', 'separator');
		expectError(() => run("csv-doc('latin.csv')"), 'FOUT1200', /UTF-8/);
	});

	test('nothing is read or seen unless the host hands it over', () => {
		expectError(() => serializeQuery("doc('file:///a.xml')"), 'FODC0002', 'resolveResource');
		const query = "available-environment-variables(), environment-variable('PATH')";
		expect(serializeQuery(query)).toBe('');
		expect(serializeQuery(query, { environmentVariables: { PATH: 'p' } })).toBe('PATH p');
	});
});

test('xml-to-json points to element-to-map for other XML', () => {
	expectError(() => serializeQuery('xml-to-json(<a/>)'), 'FOJS0006', 'element-to-map');
});

test.each(
	Object.entries({
		'round(1.005, 2), round-half-to-even(2.345, 2)': '1.01 2.34',
		'sum((10.10, 20.20)), avg((0.1, 0.2, 0.3))': '30.3 0.2',
		"xs:integer('12345678901234567890') ! (serialize(.), serialize(abs(.)))":
			'12345678901234567890 12345678901234567890',
		"max(('9007199254740993', '9007199254740992') ! xs:integer(.)) => serialize()":
			'9007199254740993',
		"normalize-space(' a&#160;b ')": 'a\u00a0b',
		'parse-xml(\'<r><g xml:id="b"/></r>\')/id("b") ! name()': 'g',
		"serialize(xs:dateTime('2024-12-31T24:00:00'))": '2025-01-01T00:00:00',
	}),
)("a host's own call of %s is exact", (query, expected) => expect(inHost(query)).toBe(expected));
