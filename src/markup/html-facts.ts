// What the HTML standards say about elements and attributes. Names are in lower case.

import { type Name, XHTML_NAMESPACE } from '../model/names.js';
import type { OutputOptions } from '../parameters/resolve.js';

function names(list: string): ReadonlySet<string> {
	return new Set(list.split(/\s+/));
}

const ALWAYS_VOID = 'area base br col embed hr img input link meta param';
const VOID_IN_HTML4 = names(`${ALWAYS_VOID} basefont frame isindex`);
const VOID_IN_HTML5 = names(`${ALWAYS_VOID} keygen source track wbr`);

/** Whitespace between two of these is never rendered. */
export const BLOCK_ELEMENTS = names(`address article aside blockquote body caption center col
	colgroup dd details dir div dl dt fieldset figcaption figure footer form frame frameset h1 h2 h3
	h4 h5 h6 head header hgroup hr html legend li listing main menu nav ol p plaintext pre search
	section summary table tbody td tfoot th thead tr ul xmp`);

const OTHER_ELEMENTS = names(`a abbr area audio b base bdi bdo br button canvas cite code data
	datalist del dfn dialog em embed i iframe img input ins kbd keygen label link map mark math meta
	meter noscript object optgroup option output param picture progress q rb rp rt rtc ruby s samp
	script select slot small source span strong style sub sup svg template textarea time title track u
	var video wbr`);

/** Whitespace in these is content. */
export const FORMATTED_ELEMENTS = names('listing plaintext pre script style textarea title xmp');

/** A parser drops a line feed that directly follows the start tag of these. */
export const NEWLINE_DROPPING_ELEMENTS = names('listing pre textarea');

/** Nothing in these is escaped. */
export const RAW_TEXT_ELEMENTS = names('script style');

/** Nor is the text of these, but the markup in them is kept for a parser that falls back on it. */
export const LITERAL_TEXT_ELEMENTS = names('iframe noembed noframes plaintext xmp');

/** A parser sees no markup in these but their own end tag. */
export const UNPARSED_ELEMENTS = names(
	'iframe noembed noframes noscript plaintext textarea title xmp',
);

/** In these a parser reads even `script` and `style` as markup. */
export const FOREIGN_ROOTS = names('math svg');

export const BOOLEAN_ATTRIBUTES = names(`allowfullscreen async autofocus autoplay checked compact
	controls declare default defer disabled formnovalidate hidden inert ismap itemscope loop multiple
	muted nohref nomodule noresize noshade novalidate nowrap open playsinline readonly required
	reversed scoped seamless selected typemustmatch`);

/** The elements on which each attribute holds a URI (Serialization, appendix D). */
export const URI_ATTRIBUTES: ReadonlyMap<string, ReadonlySet<string>> = new Map(
	Object.entries({
		action: 'form',
		archive: 'object',
		background: 'body',
		cite: 'blockquote del ins q',
		classid: 'object',
		codebase: 'applet object',
		data: 'object',
		datasrc: 'button div input object select span table textarea',
		for: 'script',
		formaction: 'button input',
		href: 'a area base link',
		icon: 'command',
		longdesc: 'frame iframe img',
		manifest: 'html',
		name: 'a',
		poster: 'video',
		profile: 'head',
		src: 'audio embed frame iframe img input script source track video',
		usemap: 'img input object',
		value: 'input',
	}).map(([attribute, elements]) => [attribute, names(elements)]),
);

export function isKnownElement(name: string): boolean {
	return BLOCK_ELEMENTS.has(name) || OTHER_ELEMENTS.has(name);
}

export function isVoidElement(name: string, html5: boolean): boolean {
	return (html5 ? VOID_IN_HTML5 : VOID_IN_HTML4).has(name);
}

/** Whether the html or xhtml method takes an element for an HTML one (Serialization, 6 and 7.1). */
export function isHtmlElement(name: Name, { method, html5 }: OutputOptions): boolean {
	if (name.namespaceURI === '') {
		return method === 'html' || (html5 && isKnownElement(name.localName.toLowerCase()));
	}
	return name.namespaceURI === XHTML_NAMESPACE && (html5 || method === 'xhtml');
}

/** `expected` is in lower case. */
export function isHtmlElementNamed(name: Name, expected: string, options: OutputOptions): boolean {
	return (
		name.localName.length === expected.length &&
		// The first letter rules out most names, and is much cheaper than a lower-case copy.
		(name.localName.charCodeAt(0) | 0x20) === expected.charCodeAt(0) &&
		name.localName.toLowerCase() === expected &&
		isHtmlElement(name, options)
	);
}
