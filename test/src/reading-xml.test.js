import { registerFunctions, serializeQuery } from 'fontoxpath-serialize';
import { describe, expect, test } from 'vitest';
import { evaluate, expectError } from '../support/helpers.js';

registerFunctions();
const read = (xml, limits) => serializeQuery('parse-xml($xml)', { variables: { xml }, limits });
const XHTML = '<!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.0 Strict//EN" "x.dtd">';

test.each([
	[`${XHTML}<html a="&eacute;&LT;">&nbsp;&AMP;&Afr;</html>`, '<html a="é&lt;">\u00a0&amp;𝔄</html>'],
	[`${XHTML}<html>&agr;&OHgr;&ohacgr;&b.alpha;</html>`, '<html>αΩώ𝛂</html>'],
	[
		'<!DOCTYPE a SYSTEM "a" [<!ENTITY nbsp "own"><!ENTITY e "&copy;">]><a>&nbsp;&e;</a>',
		'<a>own©</a>',
	],
	[`<!DOCTYPE a [<!ENTITY % e "<!ATTLIST a b CDATA 'y'>">%e;]><a/>`, '<a b="y"/>'],
	[
		`<!DOCTYPE a [<!ENTITY % e "<!ENTITY g 'x'>"><!ENTITY % f "&#37;e;">%f;]><a>&g;</a>`,
		'<a>x</a>',
	],
	['<!DOCTYPE a [<!ATTLIST a b CDATA "&lt;">]><a/>', '<a b="&lt;"/>'],
	['<?xml version="1.1"?><a>\x85\r\x85\u2028</a>', '<a>\n\n\n</a>'],
])('reads %j', (xml, expected) => expect(read(xml)).toBe(expected));

test.each([
	[`${XHTML}<html>&own;</html>`, /&own; at line 1, column 72, which only its external DTD/],
	[
		'<!DOCTYPE a [<!ENTITY e SYSTEM "e">]><a>&e;</a>',
		/&e; at line 1, column 41, which is external/,
	],
	['<!DOCTYPE a [<!ENTITY % e "<![IGNORE[ ]]>">%e;]><a/>', /parameter entity %e;/],
	['<?xml version="1.1"?><a>&#x1;</a>', /XML 1\.1/],
	['<?xml version="1.1"?><a xmlns:p=""/>', /XML 1\.1/],
	['<p:a/>', /namespaces/],
])('refuses %j by its cause, as it is well-formed', (xml, cause) => {
	expectError(() => read(xml), 'FODC0006', cause);
	expect(() => read(xml)).not.toThrow(/well-formed/);
});

test.each([
	['<a>&nbsp;</a>', 'line 1, column 4'],
	[
		'<?xml version="1.0" standalone="yes"?><!DOCTYPE a SYSTEM "a"><a>&nbsp;</a>',
		'line 1, column 65',
	],
	['<!DOCTYPE a [<!ENTITY e SYSTEM "e">]><a>😀</b>', 'line 1, column 42'],
	['<!DOCTYPE a [<!ENTITY % e "&#10;&#10;">%e;]>\r\n<a></b>', 'line 2, column 4'],
	['\n\n<!DOCTYPE a [<!ENTITY e "<b></c>">]><a>&e;</a>', 'line 3, column 26'],
])("places the fault of %j in the user's text", (xml, place) => {
	expectError(() => read(xml), 'FODC0006', `not well-formed XML at ${place}:`);
});

describe('the limits hold', () => {
	test.each([
		'<!DOCTYPE a SYSTEM "<?"><a><a><a/></a></a>',
		'<!DOCTYPE a [<!ENTITY e "</a></a>">]><a><a><a/></a></a>',
		'<!DOCTYPE a [<!ENTITY e "&#60;b/>"><!ENTITY f "<b>&e;</b>">]><a>&f;</a>',
	])('on the depth of %s', (xml) => {
		expectError(() => read(xml, { depth: 2 }), 'FODC0006', 'limits.depth');
	});

	test('on attribute defaults', () => {
		const xml = `<!DOCTYPE a [<!ATTLIST b c CDATA "${'x'.repeat(5000)}">]><a>${'<b/>'.repeat(2000)}</a>`;
		expectError(() => read(xml), 'FODC0006', 'limits.entityExpansion');
	});

	test('on parameter entities', () => {
		const levels = Array.from(
			{ length: 9 },
			(_, n) => `<!ENTITY % e${n + 1} "${`&#37;e${n};`.repeat(10)}">`,
		);
		const xml = `<!DOCTYPE a [<!ENTITY % e0 "">${levels.join('')}%e9;]><a/>`;
		expectError(() => read(xml), 'FODC0006', 'limits.entityExpansion');
	});
});

test('parse-xml keeps the doctype and CDATA for serialize, and shows a query one text node', () => {
	const xml = '<!--c--><!DOCTYPE a [<!ENTITY e "f">]><a>b<![CDATA[<]]>c</a>';
	const keep = "map { 'keep-doctype': true(), 'keep-cdata': true() }";
	expect(evaluate(`serialize(parse-xml($xml), ${keep})`, { xml })).toBe(xml);
	expect(evaluate('serialize(parse-xml($xml))', { xml })).toBe('<!--c--><a>b&lt;c</a>');
	expect(evaluate('count(parse-xml($xml)/a/text())', { xml })).toBe('1');
	expect(() => evaluate(`serialize((<b/>, parse-xml($xml)), ${keep})`, { xml })).toThrow(
		'SEPM0004',
	);
});
