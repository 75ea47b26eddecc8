// The events of a parsed page.

import type { DefaultTreeAdapterTypes as Html, Token } from 'parse5';
import { hex, quote, XPathError } from '../../errors.js';
import { NON_XML_CHARACTER } from '../../model/characters.js';
import { isNCName, XHTML_NAMESPACE, XML_NAMESPACE, XMLNS_NAMESPACE } from '../../model/names.js';
import { sendText, type TreeHandler, type TreeSource } from '../../model/tree-events.js';
import type { Page } from './parse.js';

/** How what only HTML allows is put in the tree. */
export interface Mapping {
	/** Of the HTML elements. */
	readonly namespace: string;
	name(name: string): string;
	text(text: string): string;
	comment(text: string): string;
}

function xmlName(name: string): string {
	if (isNCName(name)) return name;
	const characters = Array.from(name, (one, index) =>
		isNCName(index === 0 ? one : `a${one}`) ? one : `U${hex(one.codePointAt(0) as number, 6)}`,
	);
	return characters.join('');
}

function xmlText(text: string): string {
	return text.replace(NON_XML_CHARACTER, (one) => (one === '\f' ? ' ' : '\uFFFD'));
}

/** HTML, 13.2.9: the tree can be written as XML. */
export const AS_XHTML: Mapping = {
	namespace: XHTML_NAMESPACE,
	name: xmlName,
	text: xmlText,
	comment: (text) => xmlText(text).replace(/-(?=-|$)/g, '- '),
};

/** For fail-on-error, which allows no name to be changed. */
export const AS_STRICT_XHTML: Mapping = {
	...AS_XHTML,
	name(name) {
		if (isNCName(name)) return name;
		throw new XPathError(
			'FODC0011',
			`The HTML has the name ${quote(name)}, which XML does not allow.`,
		);
	},
};

const unchanged = (text: string): string => text;

/** Paths need no prefix, and the html method writes the same names again. */
export const AS_WRITTEN: Mapping = {
	namespace: '',
	name: unchanged,
	text: unchanged,
	comment: unchanged,
};

type Span = readonly [start: number, end: number];

/**
 * Gives every node a place in the text, in the order of the tree. A tag that is left out, or that
 * the parser has moved or made again, is empty and stands where the node before it ends.
 */
class Places {
	private position = 0;
	/** Of the text since then, which may reach past end tags that have closed nothing yet. */
	private textEnd = 0;

	noteText(location: Token.Location | null | undefined, limit: number): void {
		if (location && location.startOffset >= this.position)
			this.textEnd = Math.min(location.endOffset, limit);
	}

	isAhead(location: Token.Location | null | undefined): location is Token.Location {
		return !!location && location.startOffset >= this.position;
	}

	take(location: Token.Location | null | undefined): Span {
		const start = this.isAhead(location)
			? location.startOffset
			: Math.max(this.position, this.textEnd);
		this.position = this.isAhead(location) ? location.endOffset : start;
		this.textEnd = 0;
		return [start, this.position];
	}
}

function sendStartTag(
	source: Html.Element,
	handler: TreeHandler,
	mapping: Mapping,
	places: Places,
): void {
	const { pool } = handler;
	const isHtml = source.namespaceURI === XHTML_NAMESPACE;
	const { startTag, attrs } = source.sourceCodeLocation ?? {};
	const written = places.isAhead(startTag) ? attrs : undefined;
	const element = pool.add(
		mapping.name(source.tagName),
		isHtml ? mapping.namespace : source.namespaceURI,
	);
	handler.startElement(element, ...places.take(startTag));
	for (const { name, value, namespace = '', prefix = '' } of source.attrs) {
		// In HTML these declare nothing.
		if (namespace === XMLNS_NAMESPACE || /^xmlns(?::|$)/.test(name)) continue;
		const pooled = /^xml:(?:lang|space|base|id)$/.test(name)
			? pool.add(name.slice('xml:'.length), XML_NAMESPACE, 'xml')
			: pool.add(mapping.name(name), namespace, prefix);
		const text = mapping.text(value);
		// As the tokenizer has it, which lowers only ASCII.
		const place =
			written?.[
				(prefix ? `${prefix}:${name}` : name).replace(/[A-Z]/g, (letter) => letter.toLowerCase())
			];
		handler.attribute(pooled, text, 0, text.length, place?.startOffset, place?.endOffset);
	}
}

interface Level {
	readonly endTag: Token.Location | undefined;
	/** Where the nearest end tag around it starts. */
	readonly limit: number;
	readonly rest: Iterator<Html.ChildNode>;
}

/** The content of a template becomes its children. */
export function pageTree(page: Page, mapping: Mapping): TreeSource {
	function send(handler: TreeHandler): void {
		const places = new Places();
		const open: Level[] = [
			{ endTag: undefined, limit: Number.POSITIVE_INFINITY, rest: page.childNodes.values() },
		];
		while (open.length > 0) {
			const { endTag, limit, rest } = open[open.length - 1];
			const { done, value: child } = rest.next();
			if (done) {
				if (open.pop() && open.length > 0) handler.endElement(...places.take(endTag));
			} else if ('tagName' in child) {
				sendStartTag(child, handler, mapping, places);
				const own = child.sourceCodeLocation?.endTag;
				const { childNodes } = 'content' in child ? child.content : child;
				open.push({ endTag: own, limit: own?.startOffset ?? limit, rest: childNodes.values() });
			} else if ('value' in child) {
				places.noteText(child.sourceCodeLocation, limit);
				sendText(handler, mapping.text(child.value));
			} else if ('data' in child) {
				handler.comment(mapping.comment(child.data), ...places.take(child.sourceCodeLocation));
			} else {
				const { publicId, systemId } = child;
				const declaration = {
					name: 'html',
					publicId,
					systemId,
					internalSubset: '',
					source: undefined,
				};
				handler.doctype(declaration, ...places.take(child.sourceCodeLocation));
			}
		}
	}
	return { root: 'document', send };
}
