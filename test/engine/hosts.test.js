// What a host that extends the engine meets: its own DOM, facade, functions and mistakes.

import { createRequire } from 'node:module';
import fontoxpath from 'fontoxpath';
import {
	createSerializer,
	registerFunctions,
	serialize,
	serializeQuery,
} from 'fontoxpath-serialize';
import { JSDOM } from 'jsdom';
import { Document, parseXmlDocument } from 'slimdom';
import { beforeEach, describe, expect, test } from 'vitest';
import { evaluate, expectError, runScript, XQUERY } from '../support/helpers.js';

const require = createRequire(import.meta.url);

function hostFunction(localName, signature, returns, callback) {
	fontoxpath.registerCustomXPathFunction(
		{ namespaceURI: 'urn:h', localName },
		signature,
		returns,
		callback,
	);
}

beforeEach(() => registerFunctions());

describe.each([
	['slimdom', parseXmlDocument],
	["slimdom's CommonJS build", require('slimdom').parseXmlDocument],
	['jsdom', (xml) => new JSDOM(xml, { contentType: 'application/xml' }).window.document],
])('%s', (_name, parse) => {
	test.each([
		['json-to-xml("[1]")/*/*', '<number xmlns="http://www.w3.org/2005/xpath-functions">1</number>'],
		['parse-xml("<b c=\'d\'><!--e--></b>")/*', '<b c="d"><!--e--></b>'],
		['parse-xml-fragment("b")/node()', 'b'],
	])('takes %s', (query, expected) => {
		const document = parse('<a/>');
		document.documentElement.appendChild(fontoxpath.evaluateXPathToFirstNode(query, document));
		expect(serialize(document)).toBe(`<a>${expected}</a>`);
	});
});

describe('a DOM facade', () => {
	test('made with Object.create hides nodes from serialize', () => {
		const domFacade = Object.create(fontoxpath.domFacade);
		domFacade.getChildNodes = (node) =>
			node.childNodes.filter((child) => child.localName !== 'secret');
		const contextItem = parseXmlDocument('<a><secret/>b</a>');
		const query = 'serialize((., <c>{ /a }</c>))';
		expect(fontoxpath.evaluateXPathToString(query, contextItem, domFacade, {}, XQUERY)).toBe(
			'<a>b</a><c><a>b</a></c>',
		);
		expect(serializeQuery('., <c>{ /a }</c>', { contextItem, domFacade })).toBe(
			'<a>b</a><c><a>b</a></c>',
		);
	});

	test('over plain objects still lets our nodes be walked', () => {
		const domFacade = {
			getAllAttributes: () => [],
			getAttribute: () => null,
			getChildNodes: (node) => node.kids ?? [],
			getData: (node) => node.text,
			getFirstChild: (node) => node.kids?.[0] ?? null,
			getLastChild: (node) => node.kids?.at(-1) ?? null,
			getNextSibling: () => null,
			getParentNode: () => null,
			getPreviousSibling: () => null,
		};
		const node = { nodeType: 1, nodeName: 'a', localName: 'a', kids: [{ nodeType: 3, text: 'b' }] };
		const query = `let $xml := json-to-xml('{"k":[1,2]}')
			return (count($xml//*), $xml//*[. = '2']/../@key, serialize(.))`;
		expect(fontoxpath.evaluateXPathToStrings(query, node, domFacade)).toEqual([
			'4',
			'k',
			'<a>b</a>',
		]);
	});
});

describe('a whole query', () => {
	test('can copy and modify a document', () => {
		const contextItem = parseXmlDocument('<a><b/>c</a>');
		expect(serializeQuery('copy $c := . modify delete node $c//b return $c', { contextItem })).toBe(
			'<a>c</a>',
		);
		expect(serialize(contextItem)).toBe('<a><b/>c</a>');
	});

	test("hands constructed nodes, and the host's currentContext, to a host's function", () => {
		const seen = [];
		hostFunction('see', ['node()'], 'xs:integer', ({ currentContext }, node) =>
			seen.push([currentContext, node.nodeName, node.firstChild.nodeName]),
		);
		serializeQuery('document { <a><b/></a> } ! (., *) ! Q{urn:h}see(.)', {
			currentContext: 'mine',
		});
		expect(seen).toEqual([
			['mine', '#document', 'a'],
			['mine', 'a', 'b'],
		]);
	});

	test('takes a nodesFactory and a namespaceResolver', () => {
		const nodesFactory = new Document();
		hostFunction(
			'owned',
			['node()'],
			'xs:boolean',
			(_context, node) => node.ownerDocument === nodesFactory,
		);
		const namespaceResolver = (prefix) => (prefix === 'h' ? 'urn:h' : null);
		expect(serializeQuery('h:owned(<a/>)', { nodesFactory, namespaceResolver })).toBe('true');
		expect(serializeQuery('h:owned(<a/>)', { namespaceResolver })).toBe('false');
	});
});

describe("a host's mistake", () => {
	test('XML text as the context item', () => {
		expectError(() => serializeQuery('/a', { contextItem: '<a/>' }), 'XPTY0020', /parse/);
	});

	test('a later registration without the resolver, with the cache on', () => {
		const query = "declare variable $d := json-doc('a'); $d";
		const serving = (content) => ({ baseUri: 'file:///', resolveResource: () => ({ content }) });
		registerFunctions(serving('1'));
		expect(evaluate(query)).toBe('1');
		registerFunctions(serving('2'));
		expect(evaluate(query)).toBe('2');
		registerFunctions();
		expect(() => evaluate(query)).toThrow(/^FOUT1170.*later call of registerFunctions/);
	});

	test('registering after a query has run', () => {
		const script = `const run = () => fontoxpath.evaluateXPathToString('parse-json(\\'{"a":1,"a":2}\\')?a');
			console.log(run(), (registerFunctions(), run()));`;
		expect(runScript(script).stdout).toBe('2 1\n');
	});

	test('frozen intrinsics', () => {
		const { stderr } = runScript('registerFunctions()', '--frozen-intrinsics');
		expect(stderr).toMatch(/FOER0000: .*frozen/);
	});
});

describe('xsl:output', () => {
	const value = parseXmlDocument('<q:c xmlns:q="urn:p">&lt;</q:c>');
	const expected = '<q:c xmlns:q="urn:p"><![CDATA[<]]></q:c>';

	test('as an object with prefixes', () => {
		const settings = { namespaceResolver: (prefix) => ({ p: 'urn:p' })[prefix] };
		expect(serialize(value, { 'cdata-section-elements': 'p:c' }, settings)).toBe(expected);
		expectError(
			() => serialize(value, { 'cdata-section-elements': 'p:c' }),
			'SEPM0016',
			'declared prefix',
		);
	});

	test('with standalone alone', () => {
		expect(serialize(value, { standalone: 'yes' })).toMatch(/^<\?xml [^>]*standalone="yes"/);
	});

	test.each([
		`<output xmlns="http://www.w3.org/1999/XSL/Transform" xmlns:p="urn:p" name="main"
			omit-xml-declaration="yes" cdata-section-elements="p:c"/>`,
		`<serialization-parameters xmlns="http://www.w3.org/2010/xslt-xquery-serialization">
			<cdata-section-elements xmlns:p="urn:p" value="p:c"/></serialization-parameters>`,
	])('as an element %#', (xml) => {
		const parameters = parseXmlDocument(xml).documentElement;
		expect(serialize(value, parameters)).toBe(expected);

		let output = '';
		const receiver = createSerializer(parameters, (bytes) => {
			output += Buffer.from(bytes);
		});
		receiver.startDocument();
		receiver.startElement({ prefix: 'q', localName: 'c', namespaceURI: 'urn:p' });
		receiver.text('<');
		receiver.endElement();
		receiver.endDocument();
		expect(output).toBe(expected);
	});
});
