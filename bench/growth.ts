// How time and memory grow when the input is ten times as large.

import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { GROWTH_CASES } from './growth-cases.js';
import { figure, printRow } from './measure.js';

interface Figures {
	readonly milliseconds: number;
	readonly megabytes: number;
}

// With so small a young generation, neither size fits in it, and garbage hardly counts as memory.
const V8_FLAGS = ['--expose-gc', '--max-semi-space-size=1'];

function measure(name: string, scale: number): Figures {
	const worker = fileURLToPath(new URL('growth-worker.js', import.meta.url));
	return JSON.parse(
		execFileSync(process.execPath, [...V8_FLAGS, worker, name, String(scale)], {
			encoding: 'utf8',
		}),
	);
}

export function measureGrowth(): void {
	printRow(
		'Ten times the input',
		...['time', 'growth', 'heap', 'growth'].map((text) => text.padStart(10)),
	);
	for (const name of Object.keys(GROWTH_CASES)) {
		const [small, large] = [measure(name, 1), measure(name, 10)];
		printRow(
			name,
			figure(large.milliseconds, ' ms'),
			figure(large.milliseconds / small.milliseconds, 'x'),
			figure(large.megabytes, ' MB'),
			figure(large.megabytes / small.megabytes, 'x'),
		);
	}
}
