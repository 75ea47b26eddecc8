// Measures one growth case in a process of its own, and prints the figures as JSON.

import { strict as assert } from 'node:assert';
import { GCProfiler, getHeapStatistics } from 'node:v8';
import { registerFunctions } from '../entries/index.js';
import { GROWTH_CASES, type Work } from './growth-cases.js';
import { timeInterleaved } from './measure.js';

const FACTOR = 10;

/** Milliseconds for: one large input; a small one among ten; a small one that is used ten times. */
function measureTime(prepare: (scale: number) => Work): number[] {
	const distinct = Array.from({ length: FACTOR }, () => prepare(1));
	const inTurn = (works: readonly Work[]) => (): number =>
		works.reduce((sum, work) => sum + work(), 0);
	const runs = [prepare(FACTOR), inTurn(distinct), inTurn(distinct.map(() => distinct[0]))];
	const [large, ...small] = timeInterleaved(runs, 5, (length) => assert.ok(Number(length) > 0), 1);
	return [large, ...small.map((time) => time / FACTOR)];
}

/** In megabytes. What survives each collection during the work is what the work holds on to. */
function measureHeap(work: Work): number {
	work();
	(globalThis.gc as () => void)();
	const before = getHeapStatistics().used_heap_size;
	const profiler = new GCProfiler();
	profiler.start();
	work();
	const after = getHeapStatistics().used_heap_size;
	const survivors = profiler
		.stop()
		.statistics.map(({ afterGC }) => afterGC.heapStatistics.usedHeapSize);
	return (Math.max(after, ...survivors) - before) / 1e6;
}

const [name, quantity] = process.argv.slice(2);
const prepare = GROWTH_CASES[name];
registerFunctions();
const figures =
	quantity === 'time'
		? measureTime(prepare)
		: [1, FACTOR].map((scale) => measureHeap(prepare(scale)));
console.log(JSON.stringify(figures));
