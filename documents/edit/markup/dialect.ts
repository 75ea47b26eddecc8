// What differs between editing XML and editing a page.

import type { QueryNode } from '../../../query/nodes/node.js';
import { FORMATTED_ELEMENTS } from '../../../src/markup/html-facts.js';
import type { OutputOptions } from '../../../src/parameters/resolve.js';
import type { MarkupSource } from '../../input/markup.js';
import { Speller } from './spelling.js';

export interface Dialect {
	/** Namespaces need no declarations, tags may be left out, and not all whitespace makes a node. */
	readonly isHtml: boolean;
	/** Each element on the way to a change, or just before one, gets the end tag that it lacked. */
	readonly closesAll: boolean;
	/** `old` is how the text that it replaces was written. */
	text(value: string, old: string, parent: QueryNode): string;
	attribute(value: string, old: string, quote: string): string;
	/**
	 * What ends the start tag, and the end tag. `slash` is how the old start tag ended, and `endTag`
	 * what followed the name in the old end tag; each is undefined if there was no such tag.
	 */
	closings(
		element: QueryNode,
		name: string,
		slash: string | undefined,
		endTag: string | undefined,
	): [string, string];
}

export function xmlDialect(source: MarkupSource, options: OutputOptions): Dialect {
	const speller = new Speller(source.entityText, options);
	return {
		isHtml: false,
		closesAll: false,
		text: (value, old) => speller.text(value, old),
		attribute: (value, old, quote) => speller.attribute(value, old, quote),
		closings(element, name, slash = '/>', endTag) {
			if (endTag !== undefined) return [slash, `</${name}${endTag}`];
			// The space of "<a />" belongs to its slash.
			return element.parts.length === 0 ? [slash, ''] : ['>', `</${name}>`];
		},
	};
}

/** Of a page: whether the whitespace in an element is shown or run as it is. */
export function keepsSpace({ localName }: { readonly localName: string }): boolean {
	return localName !== 'title' && FORMATTED_ELEMENTS.has(localName);
}

export const OUTERMOST = /^(?:html|head|body)$/;
