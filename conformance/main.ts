import '../src/encodings/multi-byte.js';
import '../src/input/xml/entity-table.js';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { messageOf } from '../src/errors.js';
import { readCatalog } from './catalog.js';
import { registerHostFunctions } from './host-functions.js';
import { knownFailures } from './known-failures.js';
import { emptyTally, formatTally, HEADING } from './report.js';
import { runCase } from './run-case.js';

const USAGE = `Usage: npm run conformance -- DIR [--set PATTERN] [--case PATTERN] [--verbose]
DIR holds a catalog.xml in the QT3 format; a PATTERN is a regular expression for names.`;

/** Returns true if every result is the expected one. */
function runSuite(folder: string, sets: RegExp, cases: RegExp, isVerbose: boolean): boolean {
	const { spec, sets: allSets } = readCatalog(folder);
	const known = knownFailures(spec);
	const total = emptyTally();
	const notes: string[] = [];
	let surprises = 0;

	console.log(HEADING);
	for (const set of allSets.filter(({ name }) => sets.test(name))) {
		const tally = emptyTally();
		for (const testCase of set.readCases().filter(({ name }) => cases.test(name))) {
			const { name } = testCase;
			const { status, detail } = runCase(testCase, spec);
			tally[status]++;
			total[status]++;
			const shown = detail.replace(/\s+/g, ' ').slice(0, 200);
			if ((status === 'fail') !== known.has(name)) {
				surprises++;
				notes.push(
					status === 'fail' ? `FAILS ${name}: ${shown}` : `LISTED, but is "${status}": ${name}`,
				);
			} else if (isVerbose && status !== 'pass') {
				notes.push(`${status} ${name}: ${known.get(name) ?? ''} ${shown}`);
			}
		}
		if (Object.values(tally).some((count) => count > 0)) console.log(formatTally(set.name, tally));
	}
	console.log([formatTally(`total (${spec})`, total), ...notes].join('\n'));
	if (Object.values(total).every((count) => count === 0)) throw new Error('No case matches.');
	console.log(`${surprises} unexpected results`);
	return surprises === 0;
}

try {
	const { values, positionals } = parseArgs({
		allowPositionals: true,
		options: { set: { type: 'string' }, case: { type: 'string' }, verbose: { type: 'boolean' } },
	});
	if (positionals.length !== 1) throw new Error(USAGE);
	registerHostFunctions();
	// npm runs scripts in the project's root, and says where the user was.
	const folder = resolve(process.env.INIT_CWD ?? '.', positionals[0]);
	const isAsExpected = runSuite(
		folder,
		new RegExp(values.set ?? ''),
		new RegExp(values.case ?? ''),
		values.verbose ?? false,
	);
	process.exitCode = isAsExpected ? 0 : 1;
} catch (error) {
	console.error(messageOf(error));
	process.exitCode = 2;
}
