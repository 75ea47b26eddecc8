// The rows that set one command beside another.

import { figure, mean, printRow, ratio } from '../measure.js';
import type { Cost } from './processes.js';

export function printHeading(title: string): void {
	printRow(
		title,
		...['ours', 'the peer', 'ratio', 'peak', 'ratio'].map((text) => text.padStart(10)),
	);
}

/** Gives our time over the peer's. */
export function printComparison(name: string, ours: Cost, theirs: Cost): number {
	const share = ours.milliseconds / theirs.milliseconds;
	printRow(
		name,
		figure(ours.milliseconds, ' ms'),
		figure(theirs.milliseconds, ' ms'),
		ratio(share),
		figure(ours.megabytes, ' MB'),
		ratio(ours.megabytes / theirs.megabytes),
	);
	return share;
}

export function printMeans(shares: readonly number[]): void {
	if (shares.length === 0) return;
	printRow('Mean', ' '.repeat(22), ratio(mean(shares)));
	printRow('Geometric mean', ' '.repeat(22), ratio(Math.exp(mean(shares.map(Math.log)))));
}
