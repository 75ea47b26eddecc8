import { serializeQuery } from 'fontoxpath-serialize';
import { expect, test } from 'vitest';
import { expectError, utf16 } from '../support/helpers.js';

const textOf = (content, encoding) =>
	serializeQuery('string(html-doc("urn:page")//*:p)', {
		resolveResource: () => ({ content, encoding }),
	});
const latin1 = (text) => Buffer.from(text, 'latin1');

test.each([
	['UTF-8, where it is that', Buffer.from('<p>é€'), undefined],
	['else windows-1252', latin1('<p>\xe9\x80'), undefined],
	['a mark before all else', utf16('\ufeff<meta charset=koi8-r><p>é€', 'le'), 'latin1'],
	['the source before the page', latin1('<meta charset=koi8-r><p>\xe9\x80'), 'latin1'],
	[
		'a late meta',
		latin1(
			`<!--${' '.repeat(2000)}--><meta http-equiv=Content-Type content="text/html; charset=iso-8859-15"><p>\xe9\xa4`,
		),
		undefined,
	],
	['no meta in a comment', Buffer.from('<!-- <meta charset=koi8-r> --><p>é€'), undefined],
])('the encoding is %s', (_name, content, encoding) =>
	expect(textOf(content, encoding)).toBe('é€'),
);

test('a bad byte becomes U+FFFD', () =>
	expect(textOf(latin1('<meta charset=utf-8><p>\xe9!'))).toBe('\ufffd!'));

test('the tree can be written as XML', () => {
	const html =
		'<o:p @a=1 xml:lang=en xmlns:o=x><!--a--b--><template><svg><a xlink:href=u></svg></template>';
	expect(serializeQuery('parse-html($html)//*:body/*', { variables: { html } })).toBe(
		'<oU00003Ap xmlns="http://www.w3.org/1999/xhtml" U000040a="1" xml:lang="en"><!--a- -b--><template>' +
			'<svg xmlns="http://www.w3.org/2000/svg"><a xmlns:xlink="http://www.w3.org/1999/xlink" xlink:href="u"/></svg></template></oU00003Ap>',
	);
});

const strictly = (html) =>
	serializeQuery('count(parse-html($html, map { "fail-on-error": true() })//*)', {
		variables: { html: `<!DOCTYPE html>${html}` },
	});

test('fail-on-error allows the tags that may be left out', () => {
	expect(strictly('<title>a</title><ul><li>a<li><p>b</ul><table><tr><td></table></body>')).toBe(
		'12',
	);
});

test.each([
	['<p>a</q>', 'unmatched </q> at line 1'],
	['<b><i></b></i>', 'unmatched </b>'],
	['<div>', 'no </div>'],
	['<p a a>', 'duplicate-attribute'],
])('fail-on-error refuses %s', (html, message) =>
	expectError(() => strictly(html), 'FODC0011', message),
);

test('deep nesting ends at the limit, which try does not catch', () => {
	const query = 'try { parse-html(string-join((1 to 100000) ! "<div>")) } catch * { 1 }';
	expectError(() => serializeQuery(query, { limits: { depth: 500 } }), 'FODC0011', 'limits.depth');
});
