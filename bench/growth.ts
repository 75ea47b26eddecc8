// How time and memory grow when the input is ten times as large.

import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { GROWTH_CASES } from './growth-cases.js';
import { figure, printRow } from './measure.js';

const FLAGS = {
	time: [],
	// With so small a young generation, garbage hardly counts as memory.
	heap: ['--expose-gc', '--max-semi-space-size=1'],
};

function measure(name: string, quantity: keyof typeof FLAGS): number[] {
	const worker = fileURLToPath(new URL('growth-worker.js', import.meta.url));
	return JSON.parse(
		execFileSync(process.execPath, [...FLAGS[quantity], worker, name, quantity], {
			encoding: 'utf8',
		}),
	);
}

export function measureGrowth(): void {
	const headings = ['time', 'growth', 'cached', 'heap', 'growth'];
	printRow('Ten times the input', ...headings.map((text) => text.padStart(10)));
	for (const name of Object.keys(GROWTH_CASES)) {
		const [time, smallTime, cachedTime] = measure(name, 'time');
		const [smallHeap, heap] = measure(name, 'heap');
		printRow(
			name,
			figure(time, ' ms'),
			figure(time / smallTime, 'x'),
			figure(time / cachedTime, 'x'),
			figure(heap, ' MB'),
			// Below this, the figure is mostly the collector's noise.
			heap < 2 ? '-'.padStart(10) : figure(heap / smallHeap, 'x'),
		);
	}
}
