/** Text, or the work that gives more parts. Trees are written in these, and so need no call stack. */
export type Part = string | (() => readonly Part[]);

export function joinParts(first: Part): string {
	const texts: string[] = [];
	const pending = [first];
	for (let part = pending.pop(); part !== undefined; part = pending.pop()) {
		if (typeof part === 'string') texts.push(part);
		else for (const inner of part().toReversed()) pending.push(inner);
	}
	return texts.join('');
}

export function hasLineBreak(gap: string): boolean {
	return gap.includes('\n') || gap.includes('\r');
}

/** What follows the last line break of a gap. */
export function marginOf(gap: string): string {
	return gap.slice(Math.max(gap.lastIndexOf('\n'), gap.lastIndexOf('\r')) + 1);
}
