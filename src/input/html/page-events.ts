// The events of a parsed page.

import { XHTML_NAMESPACE, XML_NAMESPACE, XMLNS_NAMESPACE } from '../../model/names.js';
import { COMMENT_NODE, ELEMENT_NODE, TEXT_NODE } from '../../model/tree.js';
import { sendText, type TreeHandler } from '../../model/tree-events.js';
import type { Mapping } from './mappings.js';
import {
	ATTRIBUTES,
	END_TAG_START,
	FIRST,
	KIND,
	NEXT,
	type PageColumns,
	START,
	TEXT,
} from './page-columns.js';

type Span = readonly [start: number, end: number];

function spanOf(page: PageColumns, row: number, column = START): Span | undefined {
	return page.get(row, column) === 0
		? undefined
		: [page.get(row, column) - 1, page.get(row, column + 1) - 1];
}

/**
 * Gives every node a place in the text, in the order of the tree. A tag that is left out, or that
 * the parser has moved or made again, is empty and stands where the node before it ends.
 */
class Places {
	private position = 0;
	/** Of the text since then, which may reach past end tags that have closed nothing yet. */
	private textEnd = 0;

	noteText(location: Span | undefined, limit: number): void {
		if (location && location[0] >= this.position) this.textEnd = Math.min(location[1], limit);
	}

	isAhead(location: Span | undefined): location is Span {
		return !!location && location[0] >= this.position;
	}

	take(location: Span | undefined): Span {
		const start = this.isAhead(location) ? location[0] : Math.max(this.position, this.textEnd);
		this.position = this.isAhead(location) ? location[1] : start;
		this.textEnd = 0;
		return [start, this.position];
	}
}

function sendStartTag(
	page: PageColumns,
	element: number,
	handler: TreeHandler,
	mapping: Mapping,
	places: Places,
): void {
	const { pool } = handler;
	const own = page.nameOf(element);
	const startTag = spanOf(page, element);
	const isWritten = places.isAhead(startTag);
	handler.startElement(
		pool.add(
			mapping.name(own.name),
			own.namespace === XHTML_NAMESPACE ? mapping.namespace : own.namespace,
		),
		...places.take(startTag),
	);
	for (const row of page.listFrom(element, ATTRIBUTES)) {
		const { name, namespace, prefix } = page.nameOf(row);
		// In HTML these declare nothing.
		if (namespace === XMLNS_NAMESPACE || /^xmlns(?::|$)/.test(name)) continue;
		const pooled = /^xml:(?:lang|space|base|id)$/.test(name)
			? pool.add(name.slice('xml:'.length), XML_NAMESPACE, 'xml')
			: pool.add(mapping.name(name), namespace, prefix);
		const text = mapping.text(page.textOf(row));
		const place = isWritten ? spanOf(page, row) : undefined;
		handler.attribute(pooled, text, 0, text.length, place?.[0], place?.[1]);
	}
}

interface Level {
	readonly endTag: Span | undefined;
	/** Where the nearest end tag around it starts. */
	readonly limit: number;
	next: number;
}

/** The content of a template becomes its children. */
export function sendPage(page: PageColumns, handler: TreeHandler, mapping: Mapping): void {
	const places = new Places();
	const open: Level[] = [
		{ endTag: undefined, limit: Number.POSITIVE_INFINITY, next: page.get(1, FIRST) },
	];
	while (open.length > 0) {
		const level = open[open.length - 1];
		const { endTag, limit, next: row } = level;
		const kind = page.get(row, KIND);
		level.next = page.get(row, NEXT);
		if (row === 0) {
			if (open.pop() && open.length > 0) handler.endElement(...places.take(endTag));
		} else if (kind === ELEMENT_NODE) {
			sendStartTag(page, row, handler, mapping, places);
			const own = spanOf(page, row, END_TAG_START);
			open.push({
				endTag: own,
				limit: own?.[0] ?? limit,
				next: page.get(page.get(row, TEXT) || row, FIRST),
			});
		} else if (kind === TEXT_NODE) {
			places.noteText(spanOf(page, row), limit);
			sendText(handler, mapping.text(page.textOf(row)));
		} else if (kind === COMMENT_NODE) {
			handler.comment(mapping.comment(page.textOf(row)), ...places.take(spanOf(page, row)));
		} else {
			handler.doctype(
				{ ...page.doctype, name: 'html', internalSubset: '', source: undefined },
				...places.take(spanOf(page, row)),
			);
		}
	}
}
