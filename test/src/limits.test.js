import {
	registerFunctions,
	serialize,
	serializeQuery,
	serializeToBytes,
} from 'fontoxpath-serialize';
import { beforeAll, describe, expect, test } from 'vitest';
import { evaluate, expectError, runScript } from '../support/helpers.js';

registerFunctions();

const nestedJson = (depth) => `${'[{"a":'.repeat(depth / 2)}1${'}]'.repeat(depth / 2)}`;
const nestedXml = (depth) => `${'<div>'.repeat(depth)}a${'</div>'.repeat(depth)}`;
const withoutSpace = (text) => text.replace(/\s/g, '');

describe('10,000 levels', () => {
	const json = nestedJson(10_000);
	const xml = nestedXml(10_000);

	test.each([false, true])('work for JSON; indent: %s', (indent) => {
		for (const query of [
			"serialize(parse-json($json), map { 'method': 'json', 'indent': $indent })",
			"xml-to-json(json-to-xml($json), map { 'indent': $indent })",
		]) {
			expect(withoutSpace(evaluate(query, { json, indent })) === json).toBe(true);
		}
	});

	test.each(['xml', 'xhtml', 'html', 'adaptive'])('work for trees with the %s method', (method) => {
		for (const parser of ['parse-xml', 'parse-xml-fragment']) {
			const query = `serialize(${parser}($xml), map { 'method': $method, 'indent': true() })`;
			expect(withoutSpace(evaluate(query, { xml, method })) === xml).toBe(true);
		}
	});

	test('work for the other methods, and for JavaScript values', () => {
		const arrays = `${'['.repeat(10_000)}true${']'.repeat(10_000)}`;
		expect(evaluate("serialize(parse-xml($xml), map { 'method': 'text' })", { xml })).toBe('a');
		expect(evaluate('serialize(parse-json($arrays))', { arrays })).toBe('true');
		expect(
			evaluate("serialize(parse-json($arrays), map { 'method': 'adaptive' })", { arrays }),
		).toHaveLength(20_006);
		let value = 1;
		for (let level = 0; level < 5000; level++) value = [{ a: value }];
		expect(serialize(value, { method: 'json' }) === json).toBe(true);
		expectError(() => serialize([value], { method: 'json' }), 'XPDY0130', '10000 (limits.depth)');
	});
});

test('the limits can be set', () => {
	const limits = { depth: 2 };
	expectError(
		() => serializeQuery("parse-json('[[[]]]')", { limits }),
		'FOJS0001',
		'limit of 2 (limits.depth)',
	);
	expectError(
		() => serializeQuery("parse-xml('<a><a><a/></a></a>')", { limits }),
		'FODC0006',
		'limits.depth',
	);
	expectError(() => serializeQuery('<a><a><a/></a></a>', { limits }), 'XPDY0130', 'limits.depth');
	expectError(() => serializeQuery('[[[]]]', { limits }), 'XPDY0130', 'limits.depth');
	const arrays = 'xml-to-json(<fn:array><fn:array><fn:array/></fn:array></fn:array>)';
	expectError(() => serializeQuery(arrays, { limits }), 'XPDY0130', 'limits.depth');
	expectError(
		() => serializeToBytes('éé', {}, { limits: { resultLength: 3 } }),
		'XPDY0130',
		'limits.resultLength',
	);
	const deeper = {
		variables: { json: nestedJson(20_000) },
		limits: { depth: 20_000 },
		parameters: { method: 'json' },
	};
	expect(serializeQuery('parse-json($json)', deeper)).toHaveLength(80_001);
});

test('only open elements count as depth', () => {
	const xml = `<a><!--<a><a>--><b c="/" d='>'/><b></b><![CDATA[<a><a>]]><?p <a><a>?><b/></a>`;
	const options = { variables: { xml }, limits: { depth: 2 } };
	expect(serializeQuery('count(parse-xml($xml)//*)', options)).toBe('4');
});

test('a value may occur twice without being a cycle', () => {
	const shared = [1];
	expect(serialize([shared, [shared, shared]], { method: 'json' })).toBe('[[1],[[1],[1]]]');
});

test('predefined entities do not count as expansion', () => {
	const xml = `<a>${'&amp;'.repeat(1000)}</a>`;
	const options = { variables: { xml }, limits: { entityExpansion: 0 } };
	expect(serializeQuery('parse-xml($xml)', options)).toBe(xml);
});

describe('refusals within 64 MB of heap', () => {
	const entities = Array.from(
		{ length: 12 },
		(_, level) => `<!ENTITY e${level + 1} "${`&e${level};`.repeat(10)}">`,
	);
	const laughs = `<!DOCTYPE a [<!ENTITY e0 "ha">${entities.join('')}]>`;

	const cases = [
		['deep JSON', "query('parse-json($v)', '['.repeat(1e7))", /^FOJS0001.*limits\.depth/],
		['deep JSON as XML', "query('json-to-xml($v)', '['.repeat(1e7))", /^FOJS0001.*limits\.depth/],
		[
			'deep XML',
			"query('parse-xml($v)', '<a>'.repeat(2e6) + '</a>'.repeat(2e6))",
			/^FODC0006.*limits\.depth/,
		],
		[
			'entities in text',
			`query('parse-xml($v)', '${laughs}<a>&e12;</a>')`,
			/^FODC0006.*limits\.entityExpansion/,
		],
		[
			'entities in an attribute',
			`query('parse-xml($v)', '${laughs}<a b="&e12;"/>')`,
			/^FODC0006.*limits\.entityExpansion/,
		],
		[
			'a cycle',
			"const a = { text: 'x'.repeat(1e6) }; a.b = [{ a }]; serialize([[[a]]], { method: 'json' })",
			/^XPDY0130.*cyclic/,
		],
		[
			'a long result that is mostly escapes',
			"serialize(Array(200).fill('<é€'.repeat(5e5)))",
			/^XPDY0130.*limits\.resultLength/,
		],
		[
			'a long adaptive result',
			"serialize(Array(600).fill('x'.repeat(1e6)), { method: 'adaptive' })",
			/^XPDY0130.*limits\.resultLength/,
		],
		['a cycle of arrays', 'const a = [1]; a.push([a]); serialize(a)', /^XPDY0130.*cyclic/],
		[
			'a cyclic variable',
			'const a = {}; a.a = a; query(\'serialize($v, map { "method": "json" })\', a)',
			/^XPDY0130/,
		],
		[
			'a long result',
			"serialize(Array(600).fill('x'.repeat(1e6)))",
			/^XPDY0130.*limits\.resultLength/,
		],
	];
	let messages;

	beforeAll(() => {
		const attempts = cases.map(
			([, code]) => `try { ${code}; console.log(); } catch (error) { console.log(error.message); }`,
		);
		const script = `const query = (text, v) => serializeQuery(text, { variables: { v } }); ${attempts.join('')}`;
		const { status, stdout } = runScript(script, '--max-old-space-size=64');
		expect(status).toBe(0);
		messages = stdout.split('\n');
	});

	test.for(cases.map(([name, , message], index) => [name, message, index]))(
		'%s',
		([, message, index]) => {
			expect(messages[index]).toMatch(message);
		},
	);
});
