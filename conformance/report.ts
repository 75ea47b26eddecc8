import { resolve } from 'node:path';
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

/** A line for each failure that is not listed, and each listed case that does not fail. */
export function checkList(
	cases: readonly CaseResult[],
	known: ReadonlyMap<string, string>,
): string[] {
	return cases
		.filter(({ name, status }) => (status === 'fail') !== known.has(name))
		.map((one) =>
			one.status === 'fail'
				? `FAILS ${one.name}: ${shownDetail(one)}`
				: `LISTED, but is "${one.status}": ${one.name}`,
		);
}

// npm runs scripts in the project's root, and says where the user was.
export function fromUser(path: string): string {
	return resolve(process.env.INIT_CWD ?? '.', path);
}

export function conclude(surprises: readonly string[]): void {
	console.log([...surprises, `${surprises.length} unexpected results`].join('\n'));
	process.exitCode = surprises.length === 0 ? 0 : 1;
}

/** For a script whose one argument is a folder. `run` gives the results that were not expected. */
export function runOnFolder(usage: string, run: (folder: string) => string[]): void {
	const [folder, ...more] = process.argv.slice(2);
	if (folder === undefined || more.length > 0) {
		console.error(usage);
		process.exitCode = 2;
	} else conclude(run(fromUser(folder)));
}
