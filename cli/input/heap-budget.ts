// A full heap is fatal, and the way there takes minutes. So an input is sized up before it is parsed.

import { LimitError } from '../../src/errors.js';
import { heapLimit } from '../../src/limits.js';
import type { Format } from '../arguments.js';

interface Cost {
	/** Heap bytes for each byte of the input. */
	readonly perByte: number;
	/** Heap bytes for each of the characters that stand for a node or a value. */
	readonly marks: Readonly<Record<string, number>>;
	readonly cure: string;
}

const MARKUP = {
	perByte: 2,
	marks: { '<': 380, '=': 200 },
	cure: 'split it into smaller files',
};

const COSTS: Readonly<Record<Format, Cost>> = {
	xml: MARKUP,
	html: { ...MARKUP, perByte: 16, marks: { '<': 600, '=': 400 } },
	json: {
		perByte: 1.5,
		marks: { '{': 130, '[': 70, ',': 25 },
		cure: 'give it as JSON Lines, which streams',
	},
	jsonl: {
		perByte: 2,
		marks: { '{': 130, '[': 70, ',': 25, '\n': 100 },
		cure: 'do without --slurp',
	},
	csv: {
		perByte: 2,
		marks: { ',': 120, ';': 120, '\t': 120, '|': 120, '\n': 400 },
		cure: 'do without --slurp',
	},
	text: { perByte: 2, marks: {}, cure: 'stream it with --input csv or jsonl' },
};

/** The collector needs the rest to work in. */
const USABLE = 0.85;

/** Counts all that is held at once. */
export class HeapBudget {
	private spent = 0;

	/** `size` is that of the whole input, if it is known. */
	spend(block: Uint8Array, format: Format, name: string, size = Number.POSITIVE_INFINITY): void {
		const { perByte, marks, cure } = COSTS[format];
		const heap = heapLimit() as number;
		const worst = size * (perByte + Math.max(0, ...Object.values(marks)));
		// Most inputs are so small that nothing needs counting.
		if (worst < heap / 1000) return;
		const costs = new Uint16Array(256);
		for (const [mark, cost] of Object.entries(marks)) costs[mark.charCodeAt(0)] = cost;
		let cost = block.length * perByte;
		for (let index = 0; index < block.length; index++) cost += costs[block[index]];
		this.spent += cost;
		if (this.spent < USABLE * heap) return;
		throw new LimitError(
			'XPDY0130',
			`${name} is too large for the heap of ${Math.round(heap / 2 ** 20)} MB; ${cure}, or give ` +
				'Node more with NODE_OPTIONS=--max-old-space-size=MEGABYTES.',
		);
	}
}
