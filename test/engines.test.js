import { createRequire } from 'node:module';
import { registerFunctions, serializeQuery } from 'fontoxpath-serialize';
import { describe, expect, test } from 'vitest';
import { ENGINE_CHECKS } from './support/engine-checks.js';
import { runNode, XQUERY } from './support/helpers.js';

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

	test('gets its constructors repaired', () => {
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
