import '../entries/tables.js';
import '../src/input/html/parse5.js';
import { writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { messageOf } from '../src/errors.js';
import { type Catalog, readCatalog } from './catalog.js';
import { registerHostFunctions } from './host-functions.js';
import { knownFailures } from './known-failures.js';
import { checkRecord } from './record.js';
import {
	checkList,
	conclude,
	formatTally,
	fromUser,
	HEADING,
	type SetResult,
	shownDetail,
} from './report.js';
import { formatResults } from './results-format.js';
import { DEFAULT_SECONDS, runCase } from './run-case.js';

const USAGE = `Usage: npm run conformance -- DIR [--set PATTERN] [--case PATTERN] [--verbose]
  [--timeout SECONDS] [--results FILE] [--record FILE [--raise]]
DIR holds a catalog.xml in the QT3 format; a PATTERN is a regular expression for names.`;

const text = { type: 'string' } as const;
const flag = { type: 'boolean' } as const;
const OPTIONS = {
	set: text,
	case: text,
	timeout: text,
	results: text,
	record: text,
	raise: flag,
	verbose: flag,
};

function runSets(
	{ spec, sets }: Catalog,
	setNames: RegExp,
	caseNames: RegExp,
	seconds: number,
): SetResult[] {
	console.log(HEADING);
	return sets
		.filter(({ name }) => setNames.test(name))
		.flatMap((set) => {
			const chosen = set.readCases().filter(({ name }) => caseNames.test(name));
			if (chosen.length === 0) return [];
			const result = {
				name: set.name,
				cases: chosen.map((one) => ({ name: one.name, ...runCase(one, spec, seconds) })),
			};
			console.log(formatTally(result));
			return [result];
		});
}

try {
	const { values, positionals } = parseArgs({ allowPositionals: true, options: OPTIONS });
	const seconds = Number(values.timeout ?? DEFAULT_SECONDS);
	if (positionals.length !== 1 || !(seconds > 0) || (values.raise && !values.record))
		throw new Error(USAGE);
	registerHostFunctions();
	const catalog = readCatalog(fromUser(positionals[0]));
	const results = runSets(
		catalog,
		new RegExp(values.set ?? ''),
		new RegExp(values.case ?? ''),
		seconds,
	);
	const cases = results.flatMap((result) => result.cases);
	if (cases.length === 0) throw new Error('No case matches.');
	console.log(formatTally({ name: `total (${catalog.spec})`, cases }));
	if (values.results) writeFileSync(fromUser(values.results), formatResults(results, catalog.spec));

	const known = knownFailures(catalog.spec);
	for (const one of values.verbose ? cases.filter(({ status }) => status !== 'pass') : []) {
		console.log(`${one.status} ${one.name}: ${known.get(one.name) ?? ''} ${shownDetail(one)}`);
	}
	const surprises = values.record
		? checkRecord(results, fromUser(values.record), values.raise ?? false)
		: checkList(cases, known);
	conclude(surprises);
} catch (error) {
	console.error(messageOf(error));
	process.exitCode = 2;
}
