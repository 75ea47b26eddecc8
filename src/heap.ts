// A full heap is fatal, so a run that is about to fill it is ended first.

import { LimitError, type XPathError } from './errors.js';
import { describeLimit, HEAP_BYTES, type Limits } from './limits.js';

/** V8 aborts when it has to collect often in a heap that is four fifths full. */
const FULL = 0.72;
/** Garbage is collected when a run seems to have this many times its room. */
const SUSPECT = 1.11;
/** Young objects may all survive, and then need room among the old. */
const BRIMFUL = 0.85;
const OBJECTS_PER_CHECK = 0x1fff;

/** V8 aborts on an array that is not much longer. */
const LONGEST_SEQUENCE = 75_000_000;
/** To grow, an array needs room for one and a half times its items. */
const BYTES_TO_GROW = 12;

export class HeapError extends LimitError {
	override reason: XPathError['reason'] = 'too large';
}

let oldBytes: number | undefined;

/** V8 counts its room for new objects, in which nothing can stay, as a part of the heap. */
function heapLimit(total: number): number {
	if (oldBytes === undefined) {
		const flags = `${process.env.NODE_OPTIONS} ${process.execArgv.join(' ')}`;
		const megabytes =
			/.*max.old.space.size[= ](\d+)/.exec(flags)?.[1] ??
			process.getBuiltinModule('node:worker_threads').resourceLimits.maxOldGenerationSizeMb;
		const stated = Number(megabytes) * 2 ** 20;
		oldBytes = stated < total ? stated : 0.9 * total;
	}
	return oldBytes;
}

function usedBytes(): { old: number; all: number } {
	const used = { old: 0, all: 0 };
	for (const space of process.getBuiltinModule('node:v8').getHeapSpaceStatistics()) {
		used.all += space.space_used_size;
		if (space.space_name !== 'new_space') used.old += space.space_used_size;
	}
	return used;
}

/** Without a flag, V8 collects when buffers have grown by half its heap. This one is never touched. */
function collectGarbage(limit: number): void {
	if (globalThis.gc !== undefined) globalThis.gc();
	else for (const size of [limit, 1]) new ArrayBuffer(size);
}

let current: HeapGuard | undefined;

/** The room of one run, or of all that a job does. */
export class HeapGuard {
	/** The least that the heap has held, which is the host's. */
	private base = Number.POSITIVE_INFINITY;
	private readonly heapBytes: number | undefined;

	constructor({ heapBytes }: Limits) {
		this.heapBytes = heapBytes;
	}

	/** Makes it the one that `requireRoom` asks, until other work enters. */
	enter(): void {
		current = this;
	}

	/** Does nothing where the size of the heap is unknown, as in a browser. */
	require(bytes: number): void {
		const { heapBytes } = this;
		if (HEAP_BYTES === undefined || heapBytes === Number.POSITIVE_INFINITY) return;
		const limit = heapLimit(HEAP_BYTES);
		const fits = (slack: number): boolean => {
			const { old, all } = usedBytes();
			this.base = Math.min(this.base, old);
			// Whatever the host holds, the run has half of the rest.
			const room = Math.min(
				Math.max(FULL * limit - this.base, (limit - this.base) / 2),
				heapBytes ?? limit,
			);
			return (
				old + bytes - this.base < slack * room &&
				all + bytes < Math.max(BRIMFUL * limit, this.base + slack * room)
			);
		};
		if (fits(SUSPECT)) return;
		collectGarbage(limit);
		if (fits(1)) return;
		throw new HeapError(
			'XPDY0130',
			heapBytes !== undefined && heapBytes < FULL * limit
				? `The query needs more memory than ${describeLimit('heapBytes', heapBytes)}.`
				: `The query would fill the heap of ${Math.round(limit / 2 ** 20)} MB; give Node more with NODE_OPTIONS=--max-old-space-size=MEGABYTES.`,
		);
	}
}

export function requireRoom(bytes: number): void {
	current?.require(bytes);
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
