// What registration and one small call cost.

import { strict as assert } from 'node:assert';
import { execFileSync } from 'node:child_process';
import fontoxpath from 'fontoxpath';
import { parseXmlDocument } from 'slimdom';
import { compileQuery, serializeQuery } from '../entries/index.js';
import { figure, median, printRow, timeInterleaved } from './measure.js';

const CALLS = 500;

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
	const plain = (query: string) => (): string => fontoxpath.evaluateXPathToString(query, document);
	const compiled = compileQuery('.', { contextItem: document });
	const xml = '<a b="c">d</a>';
	const calls: [name: string, run: () => string, expected: string][] = [
		['string(.)', plain('string(.)'), 'd'],
		['serialize(.)', plain('serialize(.)'), xml],
		['parse-json("[1]")?1', plain('parse-json("[1]")?1'), '1'],
		['a compiled query', () => compiled.serialize(), xml],
		['serializeQuery', () => serializeQuery('.', { contextItem: document }), xml],
	];
	const runs = calls.map(([, run]) => () => {
		for (let call = 1; call < CALLS; call++) run();
		return run();
	});
	const times = timeInterleaved(runs, rounds, (result, index) =>
		assert.equal(result, calls[index][2]),
	);
	for (const [index, [name]] of calls.entries()) {
		const ratio = `${(times[index] / times[0]).toFixed(1)}x the engine's own string(.)`;
		printRow(`one call of ${name}`, figure((1000 * times[index]) / CALLS, ' µs'), ratio);
	}
}
