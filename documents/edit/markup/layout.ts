// The whitespace around the children of an element that has a line for each.

import { ELEMENTS } from '../../../query/nodes/filters.js';
import { Span } from '../../../query/nodes/table/span.js';
import type { TableNode } from '../../../query/nodes/table/table-node.js';
import { TEXT_NODE } from '../../../src/model/tree.js';
import type { MarkupSource } from '../../input/markup.js';
import { hasLineBreak, marginOf } from '../../reformat/parts.js';

export interface Lines {
	readonly ending: string;
	/** The margin of one level; undefined if the file is not indented. */
	readonly unit: string | undefined;
}

/**
 * Gives the gap before each child, and the one after the last. `pairs` has the old index of each
 * child or -1, and `margin` is the element's own. A child that stays keeps the lines before it.
 */
export function layOut(
	pairs: readonly number[],
	oldGaps: readonly string[],
	margin: string,
	{ ending, unit = '' }: Lines,
): string[] {
	const closing = oldGaps[oldGaps.length - 1];
	const oldMargin = hasLineBreak(closing) ? marginOf(closing) : margin;
	// An element that has been moved takes its lines along to its new depth.
	const gaps = oldGaps.map((gap) => {
		const own = marginOf(gap);
		if (!hasLineBreak(gap) || !own.startsWith(oldMargin)) return gap;
		return gap.slice(0, gap.length - own.length) + margin + own.slice(oldMargin.length);
	});
	const sample = gaps.slice(0, -1).findLast(hasLineBreak);
	const newLine = ending + (sample === undefined ? margin + unit : marginOf(sample));
	const taken = new Set(pairs);
	let previous = -1;
	const before = pairs.map((paired, index) => {
		// A new child that stands where an old one stood takes its gap.
		const replaces = !taken.has(previous + 1) && previous + 2 < gaps.length;
		const old = paired < 0 && replaces ? previous + 1 : paired;
		if (old < 0) return newLine;
		const hasSameNeighbour =
			old === previous + 1 &&
			(index === 0 || pairs[index - 1] === previous || paired < 0 || !taken.has(previous));
		previous = old;
		return hasLineBreak(gaps[old]) || hasSameNeighbour ? gaps[old] : newLine;
	});
	return [...before, gaps.some(hasLineBreak) ? gaps[gaps.length - 1] : ending + margin];
}

/** That of the first element with a line of its own, beyond its parent's. */
export function indentUnitOf(source: MarkupSource): string | undefined {
	const { table, offsets, text } = source;
	const root = (source.document.child(ELEMENTS, false) as TableNode).row;
	const [first, end] = [table.contentOf(root), table.endOf(root)];
	if (new Span(table, first, end).survey(true).hasText) return undefined;
	const last = table.childBefore(
		root,
		table.kinds[end - 1] === TEXT_NODE && table.parents[end - 1] === root ? end - 1 : end,
	);
	const closing = text.slice(
		last < 0 ? offsets.contentStarts[root] : offsets.ends[last],
		offsets.contentEnds[root],
	);
	if (last < 0) return hasLineBreak(closing) ? '  ' : undefined;
	for (let row = first; row < last; row = table.endOf(row)) {
		const gap = table.kinds[row] === TEXT_NODE ? source.spellingOf(row) : undefined;
		if (gap !== undefined && hasLineBreak(gap)) return marginOf(gap).replace(marginOf(closing), '');
	}
	return undefined;
}

/** The order of the children, in which a comment at the end of a line comes before what is new there. */
export function withCommentsOnTheirLines(
	pairs: readonly number[],
	gaps: readonly string[],
	isComment: (old: number) => boolean,
): number[] {
	const order = [...pairs.keys()];
	for (let index = 1; index < pairs.length; index++) {
		const old = pairs[index];
		if (old < 1 || hasLineBreak(gaps[old]) || !isComment(old)) continue;
		let first = index;
		while (first > 0 && pairs[order[first - 1]] < 0) first--;
		if (first > 0 && pairs[order[first - 1]] === old - 1)
			order.splice(first, 0, ...order.splice(index, 1));
	}
	return order;
}
