import type { Verdict } from './run-case.js';

export type Tally = Record<Verdict['status'], number>;

export function emptyTally(): Tally {
	return { pass: 0, respelt: 0, fail: 0, 'not applicable': 0 };
}

function row(name: string, cells: readonly (string | number)[]): string {
	return name.padEnd(32) + cells.map((cell) => String(cell).padStart(9)).join('');
}

export const HEADING = row('set', ['pass', 'respelt', 'fail', 'n/a', 'pass %']);

/** The percentage is of the applicable cases, and counts only those that pass as written. */
export function formatTally(name: string, tally: Tally): string {
	const { pass, respelt, fail } = tally;
	const applicable = pass + respelt + fail;
	const share = applicable === 0 ? '-' : ((100 * pass) / applicable).toFixed(1);
	return row(name, [pass, respelt, fail, tally['not applicable'], share]);
}
