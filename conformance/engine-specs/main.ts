// Runs fontoxpath's own specs of its API with /evaluate in its place, and under each registration.

import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { type CaseResult, formatTally, HEADING, runOnFolder, shownDetail } from '../report.js';
import { SPEC_FAILURES } from './known-failures.js';

const USAGE = `Usage: npm run conformance:engine -- DIR
DIR holds the folders specs and helpers of fontoxpath's tests.`;

function resultsOf(folder: string, subject: string): CaseResult[] {
	const script = fileURLToPath(new URL('subject.js', import.meta.url));
	return JSON.parse(
		execFileSync(process.execPath, [script, folder, subject], {
			encoding: 'utf8',
			maxBuffer: 2 ** 26,
		}),
	);
}

/** Only the specs that pass on the engine itself apply. */
function runSubjects(folder: string): string[] {
	const applicable = resultsOf(folder, 'engine').filter(({ status }) => status === 'pass');
	console.log(HEADING);
	return Object.entries(SPEC_FAILURES).flatMap(([subject, causes]) => {
		const results = new Map(resultsOf(folder, subject).map((one) => [one.name, one]));
		const cases = applicable.map(
			({ name }): CaseResult =>
				results.get(name) ?? { name, status: 'fail', detail: 'It has not run.' },
		);
		console.log(formatTally({ name: subject, cases }));
		const failures = cases.filter(({ status }) => status === 'fail');
		const patterns = causes.flatMap(({ specs }) => specs);
		const unlisted = failures.filter(({ name }) => !patterns.some((one) => one.test(name)));
		const stale = patterns.filter((one) => !failures.some(({ name }) => one.test(name)));
		return [
			...unlisted.map((one) => `FAILS under ${subject}: ${one.name}: ${shownDetail(one)}`),
			...stale.map((one) => `LISTED, but nothing fails under ${subject}: ${one}`),
		];
	});
}

runOnFolder(USAGE, runSubjects);
