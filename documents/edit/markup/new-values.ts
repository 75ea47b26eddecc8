// Updates that only replace values need no new tree: each is a change in one place of the text.

import { TableNode } from '../../../query/nodes/table/table-node.js';
import type { Update } from '../../../query/updates/primitives.js';
import { isWhitespace } from '../../../src/model/characters.js';
import { ATTRIBUTE_NODE, ELEMENT_NODE, TEXT_NODE } from '../../../src/model/tree.js';
import type { MarkupSource } from '../../input/markup.js';
import { joinParts } from '../../reformat/parts.js';
import type { Span } from '../json-source.js';
import type { Dialect } from './dialect.js';

const VALUE = /=\s*(["'])/g;

/** Where the value of a row is written. Undefined unless it is an attribute or an element of mere text. */
function placeOf(
	row: number,
	{ table, offsets, text }: MarkupSource,
): [start: number, end: number] | undefined {
	if (offsets.starts[row] < 0) return undefined;
	if (table.kinds[row] === ATTRIBUTE_NODE) {
		VALUE.lastIndex = offsets.starts[row];
		VALUE.test(text);
		return table.sectionsOf(row) ? undefined : [VALUE.lastIndex, offsets.ends[row] - 1];
	}
	const last = table.endOf(row) - 1;
	const hasOnlyText =
		table.kinds[row] === ELEMENT_NODE &&
		last === table.contentOf(row) &&
		table.kinds[last] === TEXT_NODE;
	return hasOnlyText ? [offsets.contentStarts[row], offsets.contentEnds[row]] : undefined;
}

/** The new text of a stretch; undefined if any update is of another kind, or is outside it. */
export function withNewValues(
	updates: readonly Update[],
	source: MarkupSource,
	dialect: Dialect,
	{ start, end }: Span,
): string | undefined {
	const { text, document } = source;
	const isValue = (update: Update): update is Update & { text: string; target: TableNode } =>
		update.action === 'value' &&
		update.target instanceof TableNode &&
		update.target.nodes === document.nodes;
	if (!updates.every(isValue)) return undefined;
	const isSorted = updates.every(
		({ target }, index) => index === 0 || updates[index - 1].target.row < target.row,
	);
	let [position, isPlain] = [start, true];
	const result = joinParts(function* () {
		for (const { target, text: value } of isSorted
			? updates
			: updates.toSorted((one, other) => one.target.row - other.target.row)) {
			const [from, to] = placeOf(target.row, source) ?? [-1, -1];
			const isElement = target.kind === ELEMENT_NODE;
			// Layout, and two updates of one node, are for the editor and the query to see to.
			isPlain = from > position && to < end && !(isElement && isWhitespace(value));
			if (!isPlain) return;
			const old = text.slice(from, to);
			yield text.slice(position, from) +
				(isElement ? dialect.text(value, old, target) : dialect.attribute(value, old, text[to]));
			position = to;
		}
		yield text.slice(position, end);
	});
	return isPlain ? result : undefined;
}
