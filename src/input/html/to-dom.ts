// Makes a slimdom document of a parsed page.

import type { DefaultTreeAdapterTypes as Html } from 'parse5';
import {
	Document,
	type Element,
	type Node,
	unsafeAppendAttribute,
	unsafeCreateAttribute,
	unsafeCreateElement,
} from 'slimdom';
import { hex, quote, XPathError } from '../../errors.js';
import { NON_XML_CHARACTER } from '../../model/characters.js';
import { isNCName, XHTML_NAMESPACE, XML_NAMESPACE, XMLNS_NAMESPACE } from '../../model/names.js';
import type { Page } from './parse.js';

/** How what only HTML allows is put in the tree. */
export interface Mapping {
	/** Of the HTML elements. */
	readonly namespace: string | null;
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
	namespace: null,
	name: unchanged,
	text: unchanged,
	comment: unchanged,
};

function toElement(source: Html.Element, document: Document, mapping: Mapping): Element {
	const isHtml = source.namespaceURI === XHTML_NAMESPACE;
	const namespaceURI = isHtml ? mapping.namespace : source.namespaceURI;
	const element = unsafeCreateElement(document, mapping.name(source.tagName), namespaceURI, null);
	for (const { name, value, namespace = null, prefix = null } of source.attrs) {
		// In HTML these declare nothing.
		if (namespace === XMLNS_NAMESPACE || /^xmlns(?::|$)/.test(name)) continue;
		const [uri, ownPrefix, localName] = /^xml:(?:lang|space|base|id)$/.test(name)
			? [XML_NAMESPACE, 'xml', name.slice('xml:'.length)]
			: [namespace, prefix, mapping.name(name)];
		const attribute = unsafeCreateAttribute(
			uri,
			ownPrefix,
			localName,
			mapping.text(value),
			element,
		);
		unsafeAppendAttribute(attribute, element);
	}
	return element;
}

function toNode(source: Html.ChildNode, document: Document, mapping: Mapping): Node {
	if ('tagName' in source) return toElement(source, document, mapping);
	if ('value' in source) return document.createTextNode(mapping.text(source.value));
	if ('data' in source) return document.createComment(mapping.comment(source.data));
	return document.implementation.createDocumentType('html', source.publicId, source.systemId);
}

/** The content of a template becomes its children. */
export function toDom(page: Page, mapping: Mapping): Document {
	const document = new Document();
	const pending: [Html.ParentNode, Node][] = [[page, document]];
	for (let pair = pending.pop(); pair !== undefined; pair = pending.pop()) {
		const [source, parent] = pair;
		for (const child of ('content' in source ? source.content : source).childNodes) {
			const node = parent.appendChild(toNode(child, document, mapping));
			if ('tagName' in child) pending.push([child, node]);
		}
	}
	return document;
}
