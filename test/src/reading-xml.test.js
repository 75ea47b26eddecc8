import { registerFunctions, serializeQuery } from 'fontoxpath-serialize';
import { fileResolver } from 'fontoxpath-serialize/node';
import { parseXmlDocument } from 'slimdom';
import { describe, expect, test } from 'vitest';
import { evaluate, expectError, folderWith } from '../support/helpers.js';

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

test.each([
	['<r>Fish & Chips</r>', /line 1, column 9: "&" .*&amp;/],
	['<r>1 < 2</r>', /line 1, column 6: "<" .*&lt;/],
	['<r>\v</r>', /line 1, column 4: .*U\+000B/],
	['\n<?xml version="1.0"?><r/>', /line 2, column 1: the XML declaration must come first/],
	['<!--c--><?xml version="1.0"?><r/>', /the XML declaration must come first/],
	['<r>\n<a>\n\n</b></r>', /line 4, column 1: <\/b> does not close <a> of line 2/],
	['<a>&nbsp;</a>', /&nbsp; is not declared; write it as &#xA0;/],
])('names the cause and the cure in %j, in every layer', (xml, message) => {
	expectError(() => read(xml), 'FODC0006', message);
	expect(() => evaluate('parse-xml($xml)', { xml })).toThrow(message);
});

test('an entity that only validity needs declared is an error where its text is read', () => {
	const xml = '<!DOCTYPE a [<!ENTITY % p "">%p;]><a><b>&e;</b><c d="&e;"/></a>';
	const ask = (path) => serializeQuery(`parse-xml($xml)${path}`, { variables: { xml } });
	expect(ask('/count(//*)')).toBe('3');
	for (const path of ['', '/string()', '//@d/string()'])
		expectError(() => ask(path), 'FODC0006', '&e;');
	expect(() => evaluate('parse-xml($xml)', { xml })).toThrow('&e;');
});

test('100,000 attributes and 100,000 levels are read', () => {
	const many = (make) => Array.from({ length: 100_000 }, (_, index) => make(index)).join('');
	const count = (xml) =>
		serializeQuery('count(parse-xml($xml)//(*, @*))', {
			variables: { xml },
			limits: { depth: 100_000 },
		});
	expect(count(`<a${many((index) => ` a${index}=""`)}/>`)).toBe('100001');
	expect(count(`<a${many((index) => ` xmlns:p${index}="u${index}" p${index}:a=""`)}/>`)).toBe(
		'100001',
	);
	expect(count(many(() => '<a>') + many(() => '</a>'))).toBe('100000');
});

describe('external DTDs and entities', () => {
	const FILES = {
		'a.xml': '<!DOCTYPE a SYSTEM "dtd/x.dtd"><a>&prod;&one;</a>',
		'dtd/x.dtd': `<!ENTITY % on "INCLUDE"><![%on;[<!ENTITY prod "Widget">]]><!ENTITY prod "no">
			<!ATTLIST a v CDATA "1"><!ENTITY one SYSTEM "one.xml">`,
		'dtd/one.xml': Buffer.from('<?xml encoding="ISO-8859-1"?><c>\xe9</c>', 'latin1'),
		'lost.xml': '<!DOCTYPE a SYSTEM "none.dtd" [<!ENTITY e SYSTEM "none.xml">]><a>&e;</a>',
		'unread.xml': '<!DOCTYPE a SYSTEM "none.dtd"><a/>',
		'big.xml': `<!DOCTYPE a [<!ENTITY e SYSTEM "e">]><a>${'&e;'.repeat(100)}</a>`,
		e: 'x'.repeat(20_000),
	};
	const load = (name, externalEntities) =>
		serializeQuery(`doc("${name}")`, {
			resolveResource: fileResolver(folderWith(FILES)),
			externalEntities,
		});

	test('give what the files declare', () => {
		expect(load('a.xml', true)).toBe('<a v="1">Widget<c>é</c></a>');
		expect(load('unread.xml', true)).toBe('<a/>');
	});

	test.each([
		['a.xml', false, /&one;.*--external-entities/],
		['lost.xml', true, /&e;.*none\.xml/],
		['big.xml', true, /limits\.entityExpansion/],
	])('%s is refused under %s', (name, setting, message) =>
		expectError(() => load(name, setting), 'FODC0002', message),
	);
});

test('id() sees the IDs that an update has set', () => {
	const query = `copy $c := parse-xml('<r><a xml:id="x"/></r>')
		modify replace value of node id("x", $c)/@xml:id with "y"
		return (count(id("x", $c)), count(id("y", $c)))`;
	expect(serializeQuery(query)).toBe('0 1');
});

test("generate-id tells the nodes of two runs apart, and knows a host's node again", () => {
	const idOf = (contextItem) => serializeQuery('generate-id(*)', { contextItem });
	const [one, other] = [parseXmlDocument('<a/>'), parseXmlDocument('<a/>')];
	expect(new Set([idOf(one), idOf(other), idOf(one)]).size).toBe(2);
	const parsed = () => serializeQuery('generate-id(parse-xml("<a/>"))');
	expect(parsed()).not.toBe(parsed());
});
