// The whitespace around the children of an element that has a line for each.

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
