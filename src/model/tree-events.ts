// The events between a source of a tree (XML, HTML, JSON, a function) and what is built of it.

import type { Name } from './names.js';
import type { DoctypeDeclaration, Section } from './source-form.js';

export interface PooledName extends Readonly<Name> {
	/** Its index in its pool. */
	readonly code: number;
}

/** The one copy of a string that property names share. Two of those are compared by address. */
export function interned(text: string): string {
	return Object.keys({ [text]: true })[0];
}

/** A short part of a text is copied, since V8 would keep all of the text for it. */
export function detached(part: string): string {
	return part.length > 12 && part.length < 99 ? ` ${part}`.slice(1) : part;
}

export class NamePool {
	readonly names: PooledName[] = [];
	private readonly known = new Map<string, PooledName>();

	add(localName: string, namespaceURI = '', prefix = ''): PooledName {
		const key = `${prefix} ${localName} ${namespaceURI}`;
		let name = this.known.get(key);
		if (name === undefined) {
			name = {
				prefix: interned(prefix),
				localName: interned(localName),
				namespaceURI: interned(namespaceURI),
				code: this.names.length,
			};
			this.names.push(name);
			this.known.set(key, name);
		}
		return name;
	}
}

/**
 * Characters come as a range of a longer text, so that they need not be copied. `start` and `end`
 * tell where the markup stands in the document; they are -1, or absent, if it is not written there.
 */
export interface TreeHandler {
	/** The names of the events come from here. */
	readonly pool: NamePool;
	startElement(name: PooledName, start?: number, end?: number): void;
	/** Follows its element; a namespace declaration is one too. `sections` if a part is unread. */
	attribute(
		name: PooledName,
		text: string,
		from: number,
		to: number,
		start?: number,
		end?: number,
		sections?: readonly Section[],
	): void;
	/** Without an end tag, both offsets are where the element ends. */
	endElement(start?: number, end?: number): void;
	/** Never empty. One text node may arrive in several parts. */
	text(text: string, from: number, to: number): void;
	/** A part of a text node that is CDATA, or a reference that is kept. */
	section(section: Section): void;
	comment(text: string, start?: number, end?: number): void;
	processingInstruction(target: string, data: string, start?: number, end?: number): void;
	doctype(declaration: DoctypeDeclaration, start?: number, end?: number): void;
	/** Around the events of an entity whose reference stands in the document itself. */
	startEntity?(): void;
	endEntity?(start: number, end: number, isExternal: boolean): void;
}

export function sendAttribute(handler: TreeHandler, name: PooledName, value: string): void {
	handler.attribute(name, value, 0, value.length);
}

export function sendText(handler: TreeHandler, text: string): void {
	if (text !== '') handler.text(text, 0, text.length);
}

/** Makes a tree by sending its events. `source` is the text that most of their ranges are of. */
export interface TreeSource {
	/** A fragment is a document that may have text, or several elements. */
	readonly root: 'document' | 'fragment' | 'element';
	readonly source?: string;
	send(handler: TreeHandler): void;
}
