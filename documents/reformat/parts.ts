import { requireRoom } from '../../src/heap.js';

/** Text, or the work that gives more parts. Trees are written in these, and so need no call stack. */
export type Part = string | (() => Iterable<Part>);

/** Small strings take several times their length, so they are joined as they come. */
const PARTS_PER_BLOCK = 0x4000;

export class TextBuilder {
	private readonly blocks: string[] = [];
	private texts: string[] = [];
	length = 0;

	add(text: string): void {
		this.length += text.length;
		if (this.texts.push(text) < PARTS_PER_BLOCK) return;
		requireRoom(2 * this.length);
		this.blocks.push(this.texts.join(''));
		this.texts = [];
	}

	finish(): string {
		if (this.length > PARTS_PER_BLOCK) requireRoom(2 * this.length);
		return this.blocks.concat(this.texts).join('');
	}
}

export function joinParts(first: Part): string {
	const result = new TextBuilder();
	const open: Iterator<Part>[] = [[first].values()];
	while (open.length > 0) {
		const { done, value } = open[open.length - 1].next();
		if (done) open.pop();
		else if (typeof value === 'string') result.add(value);
		else open.push(value()[Symbol.iterator]());
	}
	return result.finish();
}

export function hasLineBreak(gap: string): boolean {
	return gap.includes('\n') || gap.includes('\r');
}

/** What follows the last line break of a gap. */
export function marginOf(gap: string): string {
	return gap.slice(Math.max(gap.lastIndexOf('\n'), gap.lastIndexOf('\r')) + 1);
}
