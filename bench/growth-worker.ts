// Measures one growth case at one scale, in a process of its own, and prints the figures as JSON.

import { strict as assert } from 'node:assert';
import { GCProfiler, getHeapStatistics } from 'node:v8';
import { registerFunctions } from '../functions/index.js';
import { GROWTH_CASES } from './growth-cases.js';
import { timeInterleaved } from './measure.js';

const [name, scale] = process.argv.slice(2);
const collectGarbage = globalThis.gc as () => void;

registerFunctions();
const work = GROWTH_CASES[name](Number(scale));
const [milliseconds] = timeInterleaved([work], 7, (length) => assert.ok(Number(length) > 0));

// What survives each collection during the work is what the work holds on to.
collectGarbage();
const before = getHeapStatistics().used_heap_size;
const profiler = new GCProfiler();
profiler.start();
work();
const after = getHeapStatistics().used_heap_size;
const survivors = profiler
	.stop()
	.statistics.map(({ afterGC }) => afterGC.heapStatistics.usedHeapSize);
const megabytes = (Math.max(after, ...survivors) - before) / 1e6;

console.log(JSON.stringify({ milliseconds, megabytes }));
