import { requireRoom } from '../../src/heap.js';

/** Text, or the work that gives more parts. Trees are written in these, and so need no call stack. */
export type Part = string | (() => Iterable<Part>);

/** Small strings take several times their length, so they are joined as they come. */
const PARTS_PER_BLOCK = 0x4000;

export function joinParts(first: Part): string {
	const blocks: string[] = [];
	const texts: string[] = [];
	const open: Iterator<Part>[] = [[first].values()];
	let length = 0;
	while (open.length > 0) {
		const { done, value } = open[open.length - 1].next();
		if (done) open.pop();
		else if (typeof value !== 'string') open.push(value()[Symbol.iterator]());
		else {
			length += value.length;
			if (texts.push(value) < PARTS_PER_BLOCK) continue;
			requireRoom(2 * length);
			blocks.push(texts.splice(0).join(''));
		}
	}
	if (length > PARTS_PER_BLOCK) requireRoom(2 * length);
	return [...blocks, ...texts].join('');
}

export function hasLineBreak(gap: string): boolean {
	return gap.includes('\n') || gap.includes('\r');
}

/** What follows the last line break of a gap. */
export function marginOf(gap: string): string {
	return gap.slice(Math.max(gap.lastIndexOf('\n'), gap.lastIndexOf('\r')) + 1);
}
