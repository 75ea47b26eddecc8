import { strict as assert } from 'node:assert';

export type Run = () => string | number;

export function mean(values: readonly number[]): number {
	return values.reduce((sum, one) => sum + one, 0) / values.length;
}

export function median(values: readonly number[]): number {
	return [...values].sort((a, b) => a - b)[values.length >> 1];
}

/**
 * The median milliseconds of each run. The runs take turns, so that a change in the machine's
 * speed affects all alike. `check` gets each run's first result, and the later ones must equal it.
 */
export function timeInterleaved(
	runs: readonly Run[],
	rounds: number,
	check: (result: string, index: number) => void,
	warmUpRounds = 5,
): number[] {
	const samples = runs.map((): number[] => []);
	const expected: string[] = [];
	for (let round = 0; round < warmUpRounds + rounds; round++) {
		// Each pays in part for the garbage of the one before, so every other round goes backwards.
		const turns = [...runs.entries()];
		for (const [index, run] of round % 2 === 0 ? turns : turns.reverse()) {
			const start = performance.now();
			const result = String(run());
			// Reads every character, so that a string that is not yet joined is paid for.
			Buffer.byteLength(result);
			if (round >= warmUpRounds) samples[index].push(performance.now() - start);

			if (round === 0) check(result, index);
			expected[index] ??= result;
			assert.ok(result === expected[index], 'A run gave another result than its first');
		}
	}
	return samples.map(median);
}

export function printRow(name: string, ...cells: string[]): void {
	console.log(name.padEnd(40) + cells.join('  '));
}

export function figure(value: number, unit: string): string {
	return `${value.toFixed(1)}${unit}`.padStart(10);
}

export function ratio(value: number): string {
	return `${value.toFixed(2)}x`.padStart(10);
}
