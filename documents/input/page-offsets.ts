// Moves the offsets of a page's elements to where a person sees their tags end.

import type { Offsets } from '../../query/nodes/table/table.js';
import type { TableNode } from '../../query/nodes/table/table-node.js';
import { NEWLINE_DROPPING_ELEMENTS } from '../../src/markup/html-facts.js';
import { ELEMENT_NODE, TEXT_NODE } from '../../src/model/tree.js';
import { keepsSpace, OUTERMOST } from '../edit/markup/dialect.js';
import { hasLineBreak } from '../reformat/parts.js';

const TRAILING_SPACE = /[ \t\r\n]/;

export function withTagsAsSeen(document: TableNode): TableNode {
	const { table } = document;
	const { source: text } = table;
	const { starts, ends, contentStarts, contentEnds } = table.offsets as Offsets;
	let exactUntil = 0;
	for (let row = 1; row < table.count; row++) {
		if (table.kinds[row] !== ELEMENT_NODE) continue;
		const name = table.nameOf(row);
		// A browser drops this line break, so it is a part of the tag.
		if (NEWLINE_DROPPING_ELEMENTS.has(name.localName) && contentStarts[row] > starts[row]) {
			const start = text.slice(
				contentStarts[row],
				Math.min(contentStarts[row] + 2, contentEnds[row]),
			);
			contentStarts[row] += /^\r\n?|^\n/.exec(start)?.[0].length ?? 0;
		}
		if (keepsSpace(name) || name.localName === 'title')
			exactUntil = Math.max(exactUntil, table.endOf(row));
		if (
			row < exactUntil ||
			contentEnds[row] < ends[row] ||
			OUTERMOST.test(name.localName) ||
			starts[row] === contentStarts[row]
		)
			continue;
		// Without an end tag, the line that follows an element is layout, though it is in its text.
		const last = table.endOf(row) - 1;
		if (
			table.kinds[last] !== TEXT_NODE ||
			last < exactUntil ||
			keepsSpace(table.nameOf(table.parents[last]))
		)
			continue;
		let end = ends[row];
		while (end > contentStarts[row] && TRAILING_SPACE.test(text[end - 1])) end--;
		if (hasLineBreak(text.slice(end, ends[row]))) ends[row] = contentEnds[row] = end;
	}
	return document;
}
