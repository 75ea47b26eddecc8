import { execFileSync } from 'node:child_process';
import { serialize, serializeQuery, serializeToBytes } from 'fontoxpath-serialize';
import { parseXmlDocument } from 'slimdom';
import { beforeAll, expect, test } from 'vitest';
import { expectError, runCommand } from '../support/helpers.js';

// Each character that an encoding lacks makes its codec throw, and stack traces take most of the time.
const { stackTraceLimit } = Error;
beforeAll(() => {
	Error.stackTraceLimit = 0;
	return () => Object.assign(Error, { stackTraceLimit });
});

const text = (bytes) => Buffer.from(bytes).toString('latin1');

test.each([
	['①', 'EUC-JP'],
	['①', 'ISO-2022-JP'],
	['①', 'sjis'],
	['ń', 'GB2312'],
	['똠', 'csEUCKR'],
	['ø', 'Big5'],
	['ў', 'KOI8-U'],
	['\uff5e', 'Shift_JIS'],
	['\\', 'Shift_JIS'],
	['\u0301', 'windows-1258'],
	['😀', 'UCS-2'],
])('%s is a reference in %s', (character, encoding) => {
	const code = character.codePointAt(0).toString(16).toUpperCase();
	expect(serialize(character, { encoding })).toBe(`&#x${code};`);
});

const SAMPLE = Array.from({ length: 0xffde }, (_, index) => String.fromCharCode(0x20 + index))
	.join('')
	.replace(/[\ud800-\udfff]/g, '');

test.each(
	'TIS-620 KOI8-U macintosh windows-1255 windows-1258 Shift_JIS windows-31j EUC-JP ISO-2022-JP EUC-KR GB2312 GBK GB18030 Big5'.split(
		' ',
	),
)('iconv reads back all that is written in %s', (encoding) => {
	const input = serializeToBytes(SAMPLE, { encoding });
	const decoded = execFileSync('iconv', ['-f', encoding, '-t', 'UTF-8'], { input, maxBuffer: 1e8 });
	expect(parseXmlDocument(`<a>${decoded}</a>`).documentElement.textContent === SAMPLE).toBe(true);
});

test('bytes get the declaration that they need, unless it is turned off', () => {
	const node = parseXmlDocument('<a>é</a>');
	const declared = '<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>';
	const parameters = { encoding: 'ISO-8859-1' };
	expect(text(serializeToBytes(node, parameters))).toBe(declared);
	const args = ['-e', '<a>é</a>', '-p', 'encoding=ISO-8859-1'];
	expect(runCommand(args, { encoding: 'latin1' }).stdout).toBe(declared);
	expect(text(serializeToBytes(node, { ...parameters, 'omit-xml-declaration': true }))).toBe(
		'<a>é</a>',
	);
	expect(text(serializeToBytes(node, { encoding: 'US-ASCII' }))).toBe('<a>&#xE9;</a>');
	expect(serialize(node, parameters)).toBe('<a>é</a>');
});

test('any-character gives controls and lone surrogates back', () => {
	const content = '["\\u000F\\f\\u001B[0m\\uD800\\u0000"]';
	const options = {
		baseUri: 'file:///',
		resolveResource: () => ({ content }),
		parameters: { method: 'json' },
	};
	expect(serializeQuery("json-doc('a', map { 'any-character': true() })", options)).toBe(content);
	const both = "parse-json('1', map { 'any-character': true(), 'escape': true() })";
	expectError(() => serializeQuery(both), 'FOJS0005');
});
