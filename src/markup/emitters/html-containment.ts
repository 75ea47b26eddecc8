// An HTML parser ends some elements at the first thing that looks like their end tag. The
// specification would write such content anyway; it is refused here, so that text stays text.

import { quote, XPathError } from '../../errors.js';

/** `name` is the lower-case name of the element that `content` is written in. */
export function checkContained(content: string, name: string): void {
	if (!content.includes('<')) return;
	if (new RegExp(`</${name}[\\t\\n\\f\\r />]`, 'i').test(content)) {
		throw new XPathError(
			'SERE0003',
			`The content of ${name} contains "</${name}", which would close the element; ` +
				`in JavaScript, JSON or CSS write "<\\/${name}".`,
		);
	}
	if (name === 'script' && hidesEndTag(content)) {
		throw new XPathError(
			'SERE0003',
			'The content of script has "<!--" and then "<script" without "-->", which would keep ' +
				'the element open; write the "<" as "\\u003C".',
		);
	}
}

/** In `select`, and from a `frameset` on, a parser may skip a start tag and read on as markup. */
export function checkIgnorable(content: string, name: string, container: string): void {
	if (!/<[!/?A-Za-z]/.test(content)) return;
	throw new XPathError(
		'SERE0003',
		`The content of ${name} looks like markup, and with ${container} it may be read as that.`,
	);
}

/** Whether the script ends in the tokenizer's "double escaped" state. */
function hidesEndTag(script: string): boolean {
	const afterLastClose = script.slice(script.lastIndexOf('-->') + 1);
	const opening = afterLastClose.indexOf('<!--');
	return opening >= 0 && /<script[\t\n\f\r />]/i.test(afterLastClose.slice(opening));
}

/** HTML allows `--` in a comment, but has more ways to end one than XML. */
export function checkHtmlComment(text: string): void {
	if (!/^-?>|--!?>/.test(text)) return;
	throw new XPathError('SERE0003', `The comment ${quote(text)} would end early in HTML.`);
}
