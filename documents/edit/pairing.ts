// Finds the part of a file that each part of a result stands for. Any pairing gives a right result,
// since each pair is then compared; a good one gives a small edit.

import { noteObject, requireRoom } from '../../src/heap.js';

/** What a new part and an old one have in common if they belong together. Undefined matches nothing. */
export type Likeness<New, Old> = readonly [
	ofNew: (part: New) => unknown,
	ofOld: (part: Old) => unknown,
];

const MANY = 1000;
/** What pairing a part, and then laying it out, may take. */
const BYTES_PER_PART = 300;

/** For each new part, the index of its old one or else -1. The strongest likeness comes first. */
export function pairUp<New, Old>(
	news: readonly New[],
	olds: readonly Old[],
	likenesses: readonly Likeness<New, Old>[],
): number[] {
	if (news.length + olds.length > MANY) requireRoom(BYTES_PER_PART * (news.length + olds.length));
	const pairs = news.map(() => -1);
	const free = new Set(olds.keys());
	for (const [ofNew, ofOld] of likenesses) {
		if (free.size === 0 || !pairs.includes(-1)) break;
		const waiting = new Map<unknown, number[]>();
		for (const index of [...free].reverse()) {
			noteObject();
			const key = ofOld(olds[index]);
			if (key !== undefined && !waiting.get(key)?.push(index)) waiting.set(key, [index]);
		}
		for (const [at, part] of news.entries()) {
			if (pairs[at] < 0) pairs[at] = waiting.get(ofNew(part))?.pop() ?? -1;
			free.delete(pairs[at]);
		}
	}
	return pairs;
}
