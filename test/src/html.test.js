import { serialize } from 'fontoxpath-serialize';
import { JSDOM } from 'jsdom';
import { parseXmlDocument } from 'slimdom';
import { expect, test } from 'vitest';
import { expectError } from '../support/helpers.js';

const html = (xml, parameters) =>
	serialize(parseXmlDocument(xml), { method: 'html', ...parameters });

test.each(['xmp', 'iframe', 'noembed', 'noframes'])(
	'the text of %s is raw, and stays inside',
	(name) => {
		const written = html(`<${name}>a&lt;b&amp;amp;</${name}>`);
		expect(new JSDOM(written).window.document.querySelector(name).textContent).toBe('a<b&amp;');
		expectError(() => html(`<${name}>&lt;/${name}>&lt;img></${name}>`), 'SERE0003');
		expect(html(`<svg><${name}>&lt;img></${name}></svg>`)).toContain('&lt;img&gt;');
	},
);

test.each([
	'<select><xmp>&lt;input></xmp></select>',
	'<select><style>&lt;input></style></select>',
	'<frameset><iframe>&lt;frame></iframe></frameset>',
])('raw text is refused where its start tag may be skipped: %s', (xml) => {
	expectError(() => html(xml), 'SERE0003');
});

test('the encoding is declared once', () => {
	const page = '<html><head><meta charset="windows-1252"/></head></html>';
	expect(html(page, { 'media-type': 'text/html; charset=UTF-8' })).toBe(
		'<!DOCTYPE html><html><head><meta http-equiv="Content-Type" content="text/html; charset=UTF-8"></head></html>',
	);
});

test.each([
	'<div><svg viewBox="0 0 1 1"><use xlink:href="#a"></use><foreignObject><p>b</p></foreignObject></svg></div>',
	'<a title="a"">x</a>',
	`<a<b c'="" d<e="f" checked="checked" =g="h">x</a<b>`,
	'<o:p xmlns:o="urn:o" o:a="b">x</o:p>',
])('an HTML DOM of %s reads back the same, and gains no xmlns', (source) => {
	const node = JSDOM.fragment(source).firstChild;
	const written = serialize(node, { method: 'html' });
	expect(JSDOM.fragment(written).firstChild.outerHTML).toBe(node.outerHTML);
});

test("keep-doctype writes an HTML document's own", () => {
	const doctype = '<!DOCTYPE html PUBLIC "-//W3C//DTD HTML 4.01 Transitional//EN">';
	const { document } = new JSDOM(doctype).window;
	const parameters = { method: 'html', 'keep-doctype': true, 'include-content-type': false };
	expect(serialize(document, parameters)).toBe(`${doctype}<html><head></head><body></body></html>`);
});
