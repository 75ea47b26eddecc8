import type { Name } from '../model/names.js';
import type { DoctypeDeclaration } from '../model/source-form.js';
import type { Run } from '../output/character-expansion.js';

export interface TagAttribute extends Name {
	value: string;
	/** Set once the value has been through character expansion; then written in its place. */
	runs: readonly Run[] | undefined;
}

/** A namespace declaration. An empty namespace takes the prefix out of scope. */
export interface NamespaceBinding {
	prefix: string;
	namespaceURI: string;
}

/** Belongs to the pipeline: a filter may change it before passing it on. */
export interface StartTag extends Name {
	attributes: readonly TagAttribute[];
	namespaces: readonly NamespaceBinding[];
	/** It has child elements, and no text but whitespace. Worked out only for the XML indenter. */
	hasElementContent: boolean;
	/** Set by an indenter if the tag starts a line: the line feed and margin before it. */
	lineBreak: string | undefined;
	/** It comes from an HTML DOM and goes to HTML, where a parser needs no declarations. */
	isFromHtml: boolean;
}

/** Shared by all tags without attributes or declarations. */
export const NONE: readonly never[] = [];

export function startTag(
	name: Name,
	attributes: readonly TagAttribute[],
	namespaces: readonly NamespaceBinding[],
): StartTag {
	const { prefix, localName, namespaceURI } = name;
	return {
		prefix,
		localName,
		namespaceURI,
		attributes,
		namespaces,
		hasElementContent: false,
		lineBreak: undefined,
		isFromHtml: false,
	};
}

export function tagAttribute(name: Name, value: string): TagAttribute {
	const { prefix, localName, namespaceURI } = name;
	return { prefix, localName, namespaceURI, value, runs: undefined };
}

/** The events that pass between the stages of the markup pipeline. */
export interface MarkupHandler {
	/** `hasText` is true if text other than whitespace is known to lie outside all elements. */
	startDocument(hasText: boolean): void;
	/** A document's own declaration, under keep-doctype. */
	doctype(declaration: DoctypeDeclaration): void;
	startElement(tag: StartTag): void;
	endElement(): void;
	/** Never empty. One text node may arrive in several parts. */
	text(text: string): void;
	/** The text of a CDATA section, under keep-cdata. It may be empty. */
	cdata(text: string): void;
	/** Content that is not to be escaped. */
	rawText(text: string): void;
	/** What the pipeline itself adds, such as indentation: neither escaped nor checked. */
	layout(text: string): void;
	comment(text: string): void;
	processingInstruction(target: string, data: string): void;
	endDocument(): void;
}

/** An event that can be delivered later, or not at all. */
export type HeldEvent = (next: MarkupHandler) => void;
