import { createRequire } from 'node:module';
import { compileQuery, registerFunctions, serializeQuery } from 'fontoxpath-serialize';
import { describe, expect, test } from 'vitest';
import { assumptionsOf, queryAssumptionsOf } from '../../dist/engine/assumptions.js';
import { bind } from '../../dist/engine/binding.js';
import { ENGINE_CHECKS } from '../support/engine-checks.js';
import { expectError, runNode, XQUERY } from '../support/helpers.js';

const require = createRequire(import.meta.url);

describe.each([
	['fontoxpath-oldest', '3.29.1'],
	['fontoxpath', '3.34.0'],
])('%s, %s', (name, version) => {
	const engine = require(name);
	registerFunctions({ engine });

	test('is the version that the documentation names', () => {
		expect(require(`${name}/package.json`).version).toBe(version);
	});

	test.each(Object.entries(ENGINE_CHECKS))('%s', (query, expected) => {
		expect(engine.evaluateXPathToString(query, null, null, {}, XQUERY)).toBe(expected);
		expect(serializeQuery(query, { engine, parameters: { method: 'text' } })).toBe(expected);
	});

	test('runs what it lacks itself', () => {
		const query =
			'for $x in sort((2, 1)) group by $k := 1 return try { $x div 0 } catch * { map { 1: $x }?1 }';
		expect(serializeQuery(query, { engine })).toBe('1 2');
	});

	test("calls the host's modules, and keeps no run's data in them", () => {
		engine.registerXQueryModule(`module namespace m = "urn:m";
			declare variable $m:d := json-doc("urn:a"); declare %public function m:d() { $m:d };`);
		const query = `import module namespace m = "urn:m"; m:d(), $m:d,
			fontoxpath:evaluate('declare variable $d := json-doc("urn:a"); $d', map {})`;
		const runWith = (content) =>
			serializeQuery(query, { engine, resolveResource: () => ({ content }) });
		expect([runWith('1'), runWith('2')]).toEqual(['1 1 1', '2 2 2']);
	});

	test('takes a script', () => {
		const { script } = compileQuery('<a>{ $n + 0.1 + 0.2 }</a>', { engine, variables: { n: 0n } });
		expect(engine.evaluateXPathToFirstNode(script).outerHTML).toBe('<a>0.3</a>');
	});

	test.each(
		Object.entries({ ...assumptionsOf(bind(engine)), ...queryAssumptionsOf(bind(engine)) }),
	)('works as assumed in %s', (_file, holds) => {
		expect(holds()).toBe(true);
	});

	const evaluating = (change) => ({
		evaluateXPathToBoolean: (...all) =>
			change((more) => engine.evaluateXPathToBoolean(...all.slice(0, 4), { ...all[4], ...more })),
	});
	test.each([
		['createTypedValueFactory', { createTypedValueFactory: () => () => ({}) }],
		['compiledExpressionCache', evaluating((evaluate) => evaluate({ disableCache: true }))],
		['wrapExternalNodesFactory', evaluating((evaluate) => evaluate({ nodesFactory: {} }))],
		[
			'XPathErrors',
			evaluating((evaluate) => {
				try {
					return evaluate();
				} catch (error) {
					throw new Error(`It failed with ${error.message}`);
				}
			}),
		],
	])('is refused if its %s is different', (file, changes) => {
		const registerCustomXPathFunction = (...all) => engine.registerCustomXPathFunction(...all);
		const changed = { ...engine, registerCustomXPathFunction, ...changes };
		expectError(() => serializeQuery('1', { engine: changed }), 'FOER0000', `${file}.ts`);
	});

	test('keeps the namespaces of a constructor', () => {
		expect(serializeQuery('document { <a xmlns:u="urn:u"/> }', { engine })).toBe(
			'<a xmlns:u="urn:u"/>',
		);
	});
});

test('a CommonJS host can require the package', () => {
	const script = `const fontoxpath = require('fontoxpath');
		require('fontoxpath-serialize').registerFunctions({ engine: fontoxpath });
		const document = require('slimdom').parseXmlDocument('<a/>');
		process.stdout.write(fontoxpath.evaluateXPathToString('serialize((., 1))', document));`;
	expect(runNode(['--input-type=commonjs', '-e', script])).toMatchObject({
		status: 0,
		stdout: '<a/>1',
	});
});
