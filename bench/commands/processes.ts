// Times processes from their start to their end, and takes their peak memory from GNU time.

import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { median, timeInterleaved } from '../measure.js';

export type CommandLine = readonly [program: string, ...args: string[]];

export const COMMAND = fileURLToPath(new URL('../../cli/main.js', import.meta.url));
const ROUNDS = 3;
const PEAK_FILE = 'peak.txt';

export interface Cost {
	readonly milliseconds: number;
	/** NaN without GNU time. */
	readonly megabytes: number;
}

/** That of the build whose main entry this is. */
export function commandOf(entry: string): string {
	return join(entry, '../../cli/main.js');
}

export function isInstalled(program: string): boolean {
	return !spawnSync(program, ['--version']).error;
}

/** The medians of each. `check` gets their outputs. */
export function costsOf(
	lines: readonly CommandLine[],
	cwd: string,
	check: (output: string, index: number) => void,
	rounds = ROUNDS,
): Cost[] {
	const hasTime = isInstalled('time');
	const peaks = lines.map((): number[] => []);
	const runs = lines.map((line, index) => () => {
		const [program, ...args] = hasTime ? ['time', '-f', '%M', '-o', PEAK_FILE, ...line] : line;
		const output = execFileSync(program, args, {
			cwd,
			encoding: 'utf8',
			maxBuffer: 2 ** 30,
			stdio: 'pipe',
		});
		peaks[index].push(
			hasTime ? (Number(readFileSync(join(cwd, PEAK_FILE), 'utf8')) * 1024) / 1e6 : Number.NaN,
		);
		return output;
	});
	return timeInterleaved(runs, rounds, check, 0).map((milliseconds, index) => ({
		milliseconds,
		megabytes: median(peaks[index]),
	}));
}
