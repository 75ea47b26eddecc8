import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

const project = (name, timeout, options) => ({
	test: {
		name,
		chaiConfig: { truncateThreshold: 300 },
		testTimeout: timeout,
		hookTimeout: timeout,
		// The tests run the compiled package, loaded by Node as it is for users.
		server: { deps: { external: [/\/dist\//] } },
		...options,
	},
});

/** These register things with the engine, and so need a process each. */
const REGISTERING = [
	'test/{engine,conformance}/*.test.js',
	'test/functions/standard.test.js',
	'test/query/{compile-query,runs,effects,values}.test.js',
	'test/src/{doms,json-properties}.test.js',
];

export default defineConfig({
	test: {
		// Vitest would leave a core free, though much of the time goes in waiting for processes.
		maxWorkers: availableParallelism(),
		projects: [
			project('unit', 120_000, {
				include: ['test/**/*.test.js'],
				exclude: ['test/{package,browser}/**', ...REGISTERING],
				isolate: false,
			}),
			project('unit-isolated', 120_000, { include: REGISTERING }),
			project('package', 600_000, { include: ['test/package/*.test.js'] }),
			project('browser', 120_000, { include: ['test/browser/*.test.js'] }),
		],
	},
});
