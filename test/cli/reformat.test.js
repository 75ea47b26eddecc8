// The command without a query.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { parseXmlDocument } from 'slimdom';
import { expect, test } from 'vitest';
import { run } from '../support/command.js';
import { folderWith, utf16 } from '../support/helpers.js';

async function reformat(content, ...parameters) {
	const cwd = folderWith({ 't.xml': content });
	const flags = parameters.flatMap((parameter) => ['-p', parameter]);
	expect((await run([...flags, 't.xml', '-o', 't.xml'], { cwd })).stderr).toBe('');
	return readFileSync(join(cwd, 't.xml'));
}

const FILE = '<?xml version="1.0"?>\n<!DOCTYPE t SYSTEM "t.dtd">\n<t><![CDATA[a<b]]></t>\n';

test('indenting leaves a file that needs none as it was', async () => {
	expect((await reformat(FILE, 'indent=yes')).toString()).toBe(FILE);
});

test('indents with the line ending of the file, and a second run changes nothing', async () => {
	const once = await reformat(
		'<!--c--><!DOCTYPE a [\r\n]>\r\n\r\n<a><b/><c><![CDATA[ ]]><d/></c></a>\r\n',
		'indent=yes',
	);
	expect(once.toString()).toBe(
		'<!--c-->\r\n<!DOCTYPE a [\r\n]>\r\n\r\n<a>\r\n  <b/>\r\n  <c><![CDATA[ ]]><d/></c>\r\n</a>\r\n',
	);
	expect(await reformat(once, 'indent=yes')).toEqual(once);
});

test.each([
	['omit-xml-declaration=yes', FILE.slice(FILE.indexOf('<!DOC'))],
	['keep-doctype=no', FILE.replace(/<!DOC.*\n/, '')],
	['keep-cdata=no', FILE.replace('<![CDATA[a<b]]>', 'a&lt;b')],
	['encoding=ISO-8859-1', FILE.replace('?>', ' encoding="ISO-8859-1"?>')],
	['doctype-system=u.dtd', FILE.replace('t.dtd', 'u.dtd')],
	['line-ending=\\r\\n', FILE.replaceAll('\n', '\r\n')],
	['canonical=yes', '<t>a&lt;b</t>'],
	['method=text', 'a<b'],
])('-p %s has its way', async (parameter, expected) => {
	expect((await reformat(FILE, parameter)).toString()).toBe(expected);
});

test('the prolog comes back byte for byte, also from the serializer', async () => {
	const one = (...texts) => fc.constantFrom(...texts);
	const joined = (part) => fc.array(part, { maxLength: 4 }).map((parts) => parts.join(''));
	const gap = one('', '\n', '\n\n', ' \n\t');
	const misc = one('<!---->', '<!-- <a> ?> \n -->', '<?p?>', '<?p a <?p  b ?>');
	const miscs = joined(fc.tuple(misc, gap).map((parts) => parts.join('')));
	const text = one('é', ' ', '\n', '&amp;&lt;&gt;', '<![CDATA[]]>', '<![CDATA[<&\n]]>');
	const element = fc
		.tuple(
			one('', ' b="é&quot;&#xA;"', ' xmlns="urn:a"'),
			joined(fc.oneof(text, misc, one('<c/>'))),
		)
		.map(([attributes, content]) => `<a${attributes}>${content}.</a>`);
	const doctype = one(
		'',
		'<!DOCTYPE a>',
		"<!DOCTYPE a\n  PUBLIC '-//A//EN'\n  'a>.dtd' >",
		'<!DOCTYPE a [\n<!-- ]> -->\n<!ENTITY e "]>é">\n<!ENTITY % p SYSTEM "p">%p;\n]>',
	);
	const forms = one(
		['', (xml) => Buffer.from(xml)],
		['<?xml version="1.0"?>', (xml) => Buffer.from(`\ufeff${xml}`)],
		[
			"<?xml version='1.0' encoding='latin1' standalone='no' ?>",
			(xml) => Buffer.from(xml, 'latin1'),
		],
		['<?xml version="1.0" encoding="UTF-16"?>', (xml) => utf16(`\ufeff${xml}`, 'le')],
		['<?xml version="1.1" encoding="UTF-16BE"?>', (xml) => utf16(xml, 'be')],
	);
	const body = fc.tuple(gap, miscs, doctype, gap, miscs, element, gap, miscs);
	const property = fc.asyncProperty(
		forms,
		body,
		one('\n', '\r\n'),
		async ([head, encode], parts, ending) => {
			const xml = (head + parts.join('')).replaceAll('\n', ending);
			parseXmlDocument(xml);
			expect((await reformat(encode(xml), 'undeclare-prefixes=no')).toString('latin1')).toBe(
				encode(xml).toString('latin1'),
			);
		},
	);
	await fc.assert(property, { seed: 8, numRuns: 30 });
});
