// Random files of each format, spelt in all the ways that it allows. Each has the word OLD once.

import fc from 'fast-check';
import { utf16 } from './helpers.js';

const one = fc.constantFrom;
const joined = (...parts) => fc.tuple(...parts).map((texts) => texts.join(''));
const several = (part, maxLength = 4) =>
	fc.array(part, { maxLength }).map((texts) => texts.join(''));

const gap = one('', '\n', '\n  ', '\n\n\t', ' ');
const misc = one('<!---->', '<!-- <a> ?> \n -->', '<?p?>', '<?p a <?p  b ?>');
const attributes = fc
	.subarray([
		' b="é&quot;&#xA;>"',
		"\n   c = 'x\n\"y'",
		' xmlns="urn:a"',
		' p:d="&e;"',
		" xmlns:q='urn:q'",
	])
	.map((list) => list.join(''));
const text = one(
	'é',
	' ',
	'\n',
	'&amp;&#60;>',
	']',
	'<![CDATA[]]>',
	'<![CDATA[<&\n]]>',
	'&e;',
	'&m;',
);

const { element } = fc.letrec((tie) => ({
	content: fc.oneof(
		{ maxDepth: 3 },
		several(text),
		joined(several(joined(gap, fc.oneof({ weight: 3, arbitrary: tie('element') }, misc))), gap),
		several(fc.oneof(text, misc, tie('element'))),
	),
	element: fc
		.tuple(one('a', 'b', 'p:c'), attributes, one('', ' ', '\n'), tie('content'), fc.boolean())
		.map(([name, list, space, content, isShort]) =>
			content === '' && isShort
				? `<${name}${list}${space}/>`
				: `<${name}${list}${space}>${content}</${name}${space}>`,
		),
}));

const miscs = several(joined(misc, gap), 2);
const DOCTYPE =
	'<!DOCTYPE r [\n<!-- ]> -->\n<!ENTITY e "]é"><!ENTITY m "<b>&e;</b>x">\n<!ATTLIST b z CDATA "1">]>';
const children = several(joined(gap, element), 3);
const marked = one('<v>OLD</v>', "<v  w='OLD' />", '<v><![CDATA[OLD]]></v>', '<v>&e;OLD&#33;</v>');
const xml = joined(
	miscs,
	one(DOCTYPE),
	gap,
	one('<r xmlns:p="urn:p">'),
	children,
	gap,
	marked,
	children,
	gap,
	one('</r>'),
	gap,
	miscs,
);

const { value } = fc.letrec((tie) => {
	const list = (member) => fc.array(joined(gap, member, one('', '', ' ')), { maxLength: 3 });
	return {
		value: fc.oneof(
			{ maxDepth: 3 },
			one(
				'1.50',
				'-0.0',
				'1E2',
				'12345678901234567890',
				'null',
				'true',
				'"\\u00e9\\/é"',
				'"],\\"\\\\"',
			),
			fc.tuple(list(tie('value')), gap).map(([members, end]) => `[${members}${end}]`),
			fc
				.tuple(list(joined(one('"a"', '"\\u0062"', '"c"'), one(':', ' : '), tie('value'))), gap)
				.map(([members, end]) => `{${members}${end}}`),
		),
	};
});
const json = joined(
	one('{'),
	gap,
	one('"x":'),
	value,
	one(','),
	gap,
	one('"v": "OLD",'),
	gap,
	one('"y":'),
	value,
	gap,
	one('}'),
	gap,
);
const line = value.map((text) => `{"v": 1, "x":${text.replaceAll('\n', ' ')}}\n`);
const jsonl = joined(
	several(fc.oneof(line, one('\n'))),
	one('{ "v":"OLD"}\n'),
	several(line),
	one('', '{"v":2}'),
);

const csv = one(',', ';', '\t').chain((separator) => {
	const field = one('', 'é', '"a"', '"a""b"', `"${separator}"`, '"a\nb"', '5" disk', ' 1.50');
	const row = fc.oneof(joined(one(`x${separator}`), field, one('\n')), one('\n'));
	return joined(
		one(`"v"${separator}w\n`),
		several(row),
		one(`OLD${separator}`),
		field,
		one('\n'),
		several(row),
		one('', 'y'),
	);
});

export const FORMATS = { xml, json, jsonl, csv, txt: csv };

/** Each has the flags that the command needs for it. */
export const ENCODINGS = {
	'UTF-8': [[], (text) => Buffer.from(text)],
	'UTF-8 with a mark': [[], (text) => Buffer.from(`\ufeff${text}`)],
	'UTF-16LE with a mark': [[], (text) => utf16(`\ufeff${text}`, 'le')],
	'UTF-16BE': [[], (text) => utf16(text, 'be')],
	'windows-1252': [['--encoding', 'windows-1252'], (text) => Buffer.from(text, 'latin1')],
};
