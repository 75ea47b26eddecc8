import { DOMParser } from '@xmldom/xmldom';
import { registerFunctions, serialize } from 'fontoxpath-serialize';
import { Window } from 'happy-dom';
import { JSDOM } from 'jsdom';
import { DOMParser as LinkedomParser } from 'linkedom';
import { Document, parseXmlDocument } from 'slimdom';
import { describe, expect, test } from 'vitest';
import { evaluate, expectError } from '../support/helpers.js';

const XMLNS = 'http://www.w3.org/2000/xmlns/';
registerFunctions();

describe.each([
	['slimdom', parseXmlDocument],
	['jsdom', (xml) => new JSDOM(xml, { contentType: 'application/xml' }).window.document],
	['xmldom', (xml) => new DOMParser().parseFromString(xml, 'application/xml')],
])('%s', (_name, parse) => {
	const document = parse(
		'<?xml version="1.0"?>\n<!DOCTYPE a>\n<a xmlns="urn:a" xmlns:u="urn:u"><b u:c="&lt;" xml:lang="en">d<![CDATA[&]]></b><!--e--><?f g?></a>\n',
	);

	test('a document', () => {
		const expected =
			'<a xmlns="urn:a" xmlns:u="urn:u"><b u:c="&lt;" xml:lang="en">d&amp;</b><!--e--><?f g?></a>';
		expect(serialize(document)).toBe(expected);
		expect(evaluate('serialize(.)', {}, document)).toBe(expected);
	});

	test('its doctype and CDATA sections, on request', () => {
		expect(serialize(document, { 'keep-doctype': true, 'keep-cdata': true })).toMatch(
			/^<!DOCTYPE a><a .*>d<!\[CDATA\[&]]><\/b>/,
		);
	});

	test('a list of nodes, with their inherited namespaces', () => {
		expect(serialize(document.documentElement.childNodes)).toBe(
			'<b xmlns="urn:a" xmlns:u="urn:u" u:c="&lt;" xml:lang="en">d&amp;</b><!--e--><?f g?>',
		);
	});

	test('xml-to-json', () => {
		const json = parse(
			'<?xml version="1.0"?>\n<map xmlns="http://www.w3.org/2005/xpath-functions"> <null key="a"/></map>',
		);
		expect(evaluate('xml-to-json(.)', {}, json)).toBe('{"a":null}');
	});

	test('attributes set without their namespace', () => {
		const element = parse('<a/>').documentElement;
		element.setAttribute('xmlns:u', 'urn:u');
		element.setAttribute('xml:lang', 'en');
		expect(serialize(element)).toBe('<a xmlns:u="urn:u" xml:lang="en"/>');
	});
});

test("jsdom's HTML, with templates and names that XML lacks", () => {
	const { body } = new JSDOM('<p @click="a">b<br><template><i>c</i></template>').window.document;
	expect(serialize(body.firstChild, { method: 'html' })).toBe(
		'<p @click="a">b<br><template><i>c</i></template></p>',
	);
	expectError(() => serialize(body), 'SERE0005', '@click');
});

describe('a DOM built by hand', () => {
	const document = new Document();

	test('gets the declarations and prefixes that it lacks', () => {
		const root = document.createElementNS('urn:a', 'p:root');
		root.setAttributeNS('urn:b', 'p:clash', '1');
		root.setAttributeNS('urn:a', 'bare', '2');
		root
			.appendChild(document.createElementNS('urn:c', 'c'))
			.appendChild(document.createElementNS(null, 'd'));
		expect(serialize(root)).toBe(
			'<p:root xmlns:p="urn:a" xmlns:ns1="urn:b" ns1:clash="1" p:bare="2"><c xmlns="urn:c"><d xmlns=""/></c></p:root>',
		);
	});

	test("keeps an element's namespace against a declaration that contradicts it", () => {
		const root = document.createElementNS('urn:a', 'a');
		root.setAttributeNS(XMLNS, 'xmlns', 'urn:b');
		expect(serialize(root)).toBe('<a xmlns="urn:a"/>');
	});

	test('is refused where it cannot be well-formed', () => {
		const instruction = document.createProcessingInstruction('a', '');
		instruction.data = '?><b/>';
		expectError(() => serialize(instruction), 'SERE0003');
		expectError(() => serialize(document.createComment('a-')), 'SERE0003');
		expectError(() => serialize(document.createElement('a:b')), 'SERE0005');
		expectError(() => serialize(document.createElementNS(XMLNS, 'xmlns:a')), 'SERE0003');
		for (const text of ['\0', '\x01', '\ud800', '\uffff']) {
			expectError(() => serialize(document.createTextNode(text)), 'SERE0006');
		}
		expect(serialize('\x01', { version: '1.1' })).toBe('&#x1;');
		expectError(() => serialize(document.createComment('\x80'), { version: '1.1' }), 'SERE0006');
	});
});

describe.each([
	['linkedom', (xml) => new LinkedomParser().parseFromString(xml, 'text/xml')],
	['happy-dom', (xml) => new new Window().DOMParser().parseFromString(xml, 'text/xml')],
])('%s', (_name, parse) => {
	test.each([
		'<r xmlns="urn:r" xmlns:p="urn:p" p:x="1"><p:a p:y="2"/><b/></r>',
		'<r xmlns:p="urn:p"><p:a/><b/></r>',
	])('writes %s', (xml) => expect(serialize(parse(xml))).toBe(xml));

	test('gives a part the namespaces that it inherits', () => {
		const { firstChild } = parse(
			'<r xmlns="urn:r" xmlns:p="urn:p"><b p:y="2"/></r>',
		).documentElement;
		expect(serialize(firstChild)).toBe('<b xmlns="urn:r" xmlns:p="urn:p" p:y="2"/>');
	});
});

test('declarations made with setAttribute are honoured', () => {
	const document = parseXmlDocument('<urlset><url/></urlset>');
	const root = document.documentElement;
	root.setAttribute('xmlns', 'urn:s');
	root.setAttribute('xmlns:xsi', 'urn:xsi');
	root.firstChild.setAttribute('xsi:type', 't');
	expect(serialize(document)).toBe(
		'<urlset xmlns="urn:s" xmlns:xsi="urn:xsi"><url xsi:type="t"/></urlset>',
	);
});

test('an error says where its node is', () => {
	const document = parseXmlDocument('<a><b/><b><c/>x</b></a>');
	const second = document.documentElement.lastChild;
	second.firstChild.setAttribute('d', '\0');
	expectError(() => serialize(document), 'SERE0006', /It is at \/a\/b\[2\]\/c\.$/);
	second.firstChild.remove();
	second.firstChild.data = `${'x'.repeat(50_000)}\0`;
	expectError(() => serialize(second), 'SERE0006', /It is at \/a\/b\[2\]\/text\(\)\.$/);
});
