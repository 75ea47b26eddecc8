import type { Verdict } from './run-case.js';

export interface CaseResult extends Verdict {
	readonly name: string;
}

export interface SetResult {
	readonly name: string;
	readonly cases: readonly CaseResult[];
}

function row(name: string, cells: readonly (string | number)[]): string {
	return name.padEnd(40) + cells.map((cell) => String(cell).padStart(9)).join('');
}

export const HEADING = row('set', ['pass', 'fail', 'n/a', 'pass %']);

/** The percentage is of the applicable cases. */
export function formatTally({ name, cases }: SetResult): string {
	const [pass, fail, others] = ['pass', 'fail', 'not applicable'].map(
		(kind) => cases.filter(({ status }) => status === kind).length,
	);
	return row(name, [
		pass,
		fail,
		others,
		pass + fail === 0 ? '-' : ((100 * pass) / (pass + fail)).toFixed(1),
	]);
}

export function shownDetail({ detail }: Verdict): string {
	return detail.replace(/[\s\p{C}]+/gu, ' ').replace(/^(.{200}).+/u, '$1');
}
