// The guard of the heap, in a host's process.

import { expect, test } from 'vitest';
import { runScript } from '../support/helpers.js';

const HUGE = "count(reverse((1 to 30000000) ! map { 'a': . }))";
const attempt = (query, options = {}) => `
	try { console.log(serializeQuery(${JSON.stringify(query)}, ${JSON.stringify(options).replace('null', 'Infinity')})); }
	catch (error) { console.log(error.message); }`;
const HOLD = `const held = [];
	while (process.memoryUsage().heapUsed < 106 * 2 ** 20) held.push(new Array(2 ** 16).fill(1.5));`;

test("a query is not blamed for the host's data", () => {
	const small = [
		attempt('sum(for $i in 1 to 20000 return $i mod 2), count((1 to 5000000)[. lt 0])'),
		attempt('count(parse-json("[" || string-join(1 to 20000, ",") || "]")?*)'),
	];
	const { stdout } = runScript(
		`${HOLD}${small.join('')}${attempt(HUGE)} held.pop();`,
		'--max-old-space-size=128',
	);
	expect(stdout).toMatch(/^10000 0\n20000\nXPDY0130/);
});

test.each([[[]], [['--max-semi-space-size=64']]])(
	'a full heap is an error, and no flag is set: %j',
	(flags) => {
		const watch = "process.getBuiltinModule('node:v8').setFlagsFromString = console.log;";
		expect(runScript(watch + attempt(HUGE), '--max-old-space-size=128', ...flags).stdout).toMatch(
			/^XPDY0130: .* 128 MB/,
		);
	},
);

test('a small worker runs a small query', () => {
	const work = `import('fontoxpath-serialize').then(({ serializeQuery }) => {${attempt('count((1 to 100000) ! string())')}})`;
	const script = `new (process.getBuiltinModule('node:worker_threads').Worker)(${JSON.stringify(work)},
		{ eval: true, execArgv: [], resourceLimits: { maxOldGenerationSizeMb: 48, maxYoungGenerationSizeMb: 4 } })`;
	expect(runScript(script).stdout).toBe('100000\n');
});

test('limits.heapBytes bounds a run, or turns the guard off', () => {
	expect(runScript(attempt(HUGE, { limits: { heapBytes: 2e7 } })).stdout).toMatch(
		/^XPDY0130: .*limits.heapBytes/,
	);
	const nearlyFull = 'count(reverse((1 to 1550000) ! (. + 1)))';
	const run = (limits) =>
		runScript(attempt(nearlyFull, { limits }), '--max-old-space-size=110').stdout;
	expect(run({})).toMatch(/^XPDY0130/);
	expect(run({ heapBytes: Number.POSITIVE_INFINITY })).toBe('1550000\n');
});
