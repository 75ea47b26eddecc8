// /evaluate in fontoxpath's place. The engine's own specs run on it too, from conformance/engine-specs.

import { createRequire } from 'node:module';
import { DOMParser } from '@xmldom/xmldom';
import fontoxpath from 'fontoxpath';
import { registerFunctions, serialize } from 'fontoxpath-serialize';
import standIn, * as named from 'fontoxpath-serialize/evaluate';
import { registerStandardFunctions } from 'fontoxpath-serialize/standard';
import { JSDOM } from 'jsdom';
import { Document, parseXmlDocument } from 'slimdom';
import { expect, onTestFinished, test } from 'vitest';
import { EXPECTED, observe, XML } from '../support/dom-checks.js';
import { expectError, runScript, XQUERY } from '../support/helpers.js';

const { evaluateXPath, evaluateXPathToString, evaluateXPathToFirstNode } = standIn;
const ask = (query, options, variables) =>
	evaluateXPathToString(query, null, null, variables, options);

test('has all the exports of the engine, as ESM and as CommonJS', () => {
	const required = createRequire(import.meta.url)('fontoxpath-serialize/evaluate');
	for (const module of [named, standIn, required, required.default]) {
		expect(Object.keys(fontoxpath).filter((name) => module[name] === undefined)).toEqual([]);
		expect(module.evaluateXPath('1.1 + 2.2 = 3.3')).toBe(true);
		expect(module.evaluateXPath.NODES_TYPE).toBe(7);
	}
});

const forwarding = Object.fromEntries(
	Object.getOwnPropertyNames(Object.getPrototypeOf(fontoxpath.domFacade)).map((name) => [
		name,
		(node) => fontoxpath.domFacade[name](node),
	]),
);

test.each([
	['slimdom', parseXmlDocument],
	['jsdom', (xml) => new JSDOM(xml, { contentType: 'application/xml' }).window.document],
	['xmldom', (xml) => new DOMParser().parseFromString(xml, 'text/xml')],
	['a facade', parseXmlDocument, forwarding],
])('reads %s as it is at each call', (_name, parse, facade) => {
	expect(observe(standIn, parse(XML), facade)).toEqual(EXPECTED);
});

test('XPath has its own literals, and no constructors', () => {
	expect([ask('"a &amp; b & c"'), ask('"&amp;"', XQUERY)]).toEqual(['a &amp; b & c', '&']);
	expectError(() => ask('<a/>'), 'XPST0003', 'language');
	expect(ask('() otherwise 1', { language: 'XPath4.0' })).toBe('1');
});

test('one expression follows the namespaces of each context node', () => {
	const count = (xml) => evaluateXPath('count(//a)', parseXmlDocument(xml));
	expect(['<a/>', '<a xmlns="urn:1"/>', '<a xmlns="urn:2"><a xmlns=""/></a>'].map(count)).toEqual([
		1, 1, 1,
	]);
});

test('takes typed values, a logger, a serializer and a factory', () => {
	const typed = standIn.createTypedValueFactory('xs:integer*')([1, 2], fontoxpath.domFacade);
	expect(ask('$n instance of xs:integer+', null, { n: typed })).toBe('true');
	const lines = [];
	const options = {
		...XQUERY,
		logger: { trace: (line) => lines.push(line) },
		xmlSerializer: { serializeToString: () => 'mine' },
	};
	ask('trace(<a/>, "label")', options);
	expect(lines).toEqual(['{type: element(), value: mine}\nlabel']);
	const nodesFactory = new Document();
	const node = evaluateXPathToFirstNode('<a/>', null, null, null, { ...XQUERY, nodesFactory });
	expect([node.ownerDocument === nodesFactory, serialize(node)]).toEqual([true, '<a/>']);
});

test('shows the place of an error under debug', () => {
	expectError(
		() => ask('1 + xs:integer("a")', { debug: true }),
		'FORG0001',
		/\n {2}1 \+ xs.*\n {6}\^/,
	);
});

test('runs under the registered settings', () => {
	onTestFinished(() => registerFunctions());
	expectError(() => ask('json-doc("file:///a")'), 'FOUT1170');
	registerFunctions({ resolveResource: () => ({ content: '2' }) });
	expect(ask('json-doc("file:///a")')).toBe('2');
});

test("its cache is bounded, and holds nothing of a run's", () => {
	const script = `import { evaluateXPath } from 'fontoxpath-serialize/evaluate';
		import { parseXmlDocument } from 'slimdom';
		fontoxpath.registerCustomXPathFunction('h:f', ['node()'], 'node()', (_, node) => node);
		const run = (node) => evaluateXPath('h:f(//a[$v]), xs:QName("a")', node, null, { v: node }, 14, { currentContext: node }) && new WeakRef(node);
		const reference = run(parseXmlDocument('<a/>'));
		const heapAfter = (start) => {
			for (let n = start; n < start + 6000; n++) evaluateXPath(n + ' + 1');
			gc();
			return process.memoryUsage().heapUsed;
		};
		await new Promise((resolve) => setTimeout(resolve));
		gc();
		console.log(reference.deref(), heapAfter(0) > heapAfter(6000) - 3e6);`;
	expect(runScript(script, '--expose-gc').stdout).toBe('undefined true\n');
});

test('the standard library takes nothing that the bare engine gives', () => {
	const pictures =
		`lowerGreek upperGreek arabicAbjadi arabicAbjadNumeral arabicAlifBaTa hebrewAlefBet
		hebrewNumeral arabicIndicNumeral persianNumeral`.split(/\s+/);
	const queries = [
		...pictures.map(
			(picture) => `(0 to 450, 999, 1000, 1999, 2000, 12345) ! format-integer(., '${picture}')`,
		),
		'-(xs:float("1.5")) instance of xs:float, -xs:integer("1") instance of xs:integer',
		'-string-length("a") instance of xs:integer',
		'xs:dateTimeStamp("2020-01-01T00:00:00Z") instance of xs:dateTimeStamp',
	];
	const resultsOf = (engine) => queries.map((query) => engine.evaluateXPathToString(query));
	const bare = resultsOf(fontoxpath);
	registerStandardFunctions();
	expect(resultsOf(fontoxpath)).toEqual(bare);
	expect(resultsOf(standIn)).toEqual(bare);
});
