// A full heap is fatal, so a query that is about to fill it is ended first.

import { LimitError } from './errors.js';
import { heapLimit } from './limits.js';

/**
 * Of the heap: how full it may seem before garbage is collected, and may then still be. V8 aborts
 * when it has to collect often in a heap that is four fifths full.
 */
const SUSPECT = 0.8;
const FULL = 0.72;
const OBJECTS_PER_CHECK = 0x1fff;

/** V8 aborts on an array that is not much longer. */
const LONGEST_SEQUENCE = 75_000_000;
/** To grow, an array needs room for one and a half times its items. */
const BYTES_TO_GROW = 12;

export class HeapError extends LimitError {
	constructor() {
		const size = Math.round((heapLimit() as number) / 2 ** 20);
		super(
			'XPDY0130',
			`The query would fill the heap of ${size} MB; give Node more with NODE_OPTIONS=--max-old-space-size=MEGABYTES.`,
		);
	}
}

/** Only a collection tells garbage from data, and only a flag gives the means to ask for one. */
function collectGarbage(): void {
	const v8 = process.getBuiltinModule('node:v8');
	if (globalThis.gc !== undefined) {
		globalThis.gc();
		return;
	}
	v8.setFlagsFromString('--expose-gc');
	process.getBuiltinModule('node:vm').runInNewContext('gc')();
	v8.setFlagsFromString('--no-expose-gc');
}

/** Does nothing where the size of the heap is unknown, as in a browser. */
export function requireRoom(bytes: number): void {
	const limit = heapLimit();
	if (limit === undefined) return;
	const v8 = process.getBuiltinModule('node:v8');
	const share = (): number => (v8.getHeapStatistics().used_heap_size + bytes) / limit;
	if (share() < SUSPECT) return;
	collectGarbage();
	if (share() < FULL) return;
	throw new HeapError();
}

export function requireRoomForItems(count: number): void {
	if (count > LONGEST_SEQUENCE) {
		throw new LimitError('XPDY0130', `No more than ${LONGEST_SEQUENCE} items can be held at once.`);
	}
	requireRoom(count * BYTES_TO_GROW);
}

let objectCount = 0;

/** For a loop that keeps a few small objects at each turn. */
export function noteObject(): void {
	if ((++objectCount & OBJECTS_PER_CHECK) === 0) requireRoom(0);
}
