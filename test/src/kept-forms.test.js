// A doctype, CDATA and raw text pass through every stage.

import { createSaxBridge, createSerializer, serialize } from 'fontoxpath-serialize/core';
import { parseXmlDocument } from 'slimdom';
import { expect, test } from 'vitest';
import { expectError } from '../support/helpers.js';

const PAGE = '<!DOCTYPE html SYSTEM "a"><html><head><title><![CDATA[<]]></title></head></html>';
const KEEP = { 'keep-doctype': true, 'keep-cdata': true, 'include-content-type': false };
const INDENTED = (text) =>
	`<!DOCTYPE html SYSTEM "a">\n<html>\n  <head>\n    <title>${text}</title>\n  </head>\n</html>`;

function pushed(parameters, send, settings) {
	let text = '';
	const receiver = createSerializer(
		parameters,
		{
			writeText: (part) => {
				text += part;
			},
		},
		settings,
	);
	receiver.startDocument();
	send(receiver);
	receiver.endDocument();
	return text;
}

test.each([
	['xml', INDENTED('<![CDATA[<]]>')],
	['html', INDENTED('&lt;')],
])('indented as %s, whether given whole or pushed', (method, expected) => {
	const parameters = { ...KEEP, method, indent: true };
	const document = parseXmlDocument(PAGE);
	expect(serialize(document, parameters)).toBe(expected);
	expect(pushed(parameters, (receiver) => receiver.append(document))).toBe(expected);
});

test('a doctype that would end early is refused', () => {
	const parameters = { method: 'html', 'doctype-system': 'a>b' };
	expectError(() => serialize(parseXmlDocument('<html/>'), parameters), 'SERE0003');
});

function sendRawText(receiver) {
	receiver.startElement({ localName: 'p' });
	receiver.processingInstruction('a', 'b');
	receiver.rawText('<br>');
	receiver.endElement();
}

test.each([
	['xml', '<p><?a b?><br></p>'],
	['html', '<p><?a b><br></p>'],
])('raw text passes a filter and the %s indenter', (method, expected) => {
	expect(pushed({ method, indent: true }, sendRawText, { filters: [() => ({})] })).toBe(expected);
});

test("the SAX bridge puts raw text between JAXP's instructions", () => {
	const calls = [];
	const note = (first) => calls.push(first);
	const receiver = createSaxBridge({ processingInstruction: note, characters: note });
	receiver.startDocument();
	sendRawText(receiver);
	receiver.endDocument();
	expect(calls).toEqual([
		'a',
		'javax.xml.transform.disable-output-escaping',
		'<br>',
		'javax.xml.transform.enable-output-escaping',
	]);
});
