// For a suite with too many failures to list: how many cases of each set pass. It can only go up.

import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import type { SetResult } from './report.js';

function passesOf({ cases }: SetResult): number {
	return cases.filter(({ status }) => status === 'pass').length;
}

/** Gives a line for each set whose count is below the recorded one. `raises` records better counts. */
export function checkRecord(
	results: readonly SetResult[],
	path: string,
	raises: boolean,
): string[] {
	const record: Record<string, number> =
		raises && !existsSync(path) ? {} : JSON.parse(readFileSync(path, 'utf8'));
	const surprises: string[] = [];
	for (const result of results) {
		const { name } = result;
		const [passes, recorded] = [passesOf(result), record[name] ?? 0];
		if (passes < recorded)
			surprises.push(`WORSE ${name}: ${passes} pass, and the record is ${recorded}`);
		else if (passes > recorded && raises) record[name] = passes;
		else if (passes > recorded)
			console.log(`BETTER ${name}: ${passes} pass; add --raise to record that`);
	}
	if (raises) writeFileSync(path, `${JSON.stringify(record, undefined, '\t')}\n`);
	return surprises;
}
