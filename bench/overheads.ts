// What registration and one small call cost.

import { strict as assert } from 'node:assert';
import { execFileSync } from 'node:child_process';
import fontoxpath from 'fontoxpath';
import { parseXmlDocument } from 'slimdom';
import { figure, median, printRow, timeInterleaved } from './measure.js';

const CALLS = 2000;

/** Needs a process of its own, since only the first registration does any work. */
function timeRegistration(): number {
	const entry = JSON.stringify(new URL('../entries/index.js', import.meta.url));
	const script = `const { registerFunctions } = await import(${entry});
		const start = performance.now();
		registerFunctions();
		console.log(performance.now() - start);`;
	return Number(
		execFileSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' }),
	);
}

export function measureOverheads(rounds: number): void {
	printRow(
		'registerFunctions, in a new process',
		figure(median(Array.from({ length: 5 }, timeRegistration)), ' ms'),
	);

	const document = parseXmlDocument('<a b="c">d</a>');
	const expectedByQuery = {
		'string(.)': 'd',
		'serialize(.)': '<a b="c">d</a>',
		'parse-json("[1]")?1': '1',
	};
	const calls = Object.entries(expectedByQuery);
	const runs = calls.map(([query]) => () => {
		let result = '';
		for (let call = 0; call < CALLS; call++) {
			result = fontoxpath.evaluateXPathToString(query, document);
		}
		return result;
	});
	const times = timeInterleaved(runs, rounds, (result, index) =>
		assert.equal(result, calls[index][1]),
	);
	for (const [index, [query]] of calls.entries()) {
		const ratio = `${(times[index] / times[0]).toFixed(1)}x the engine's own string(.)`;
		printRow(`one call of ${query}`, figure((1000 * times[index]) / CALLS, ' µs'), ratio);
	}
}
