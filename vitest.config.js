import { defineConfig } from 'vitest/config';

const project = (name, include, timeout, exclude = []) => ({
	test: {
		name,
		include: [include],
		exclude,
		chaiConfig: { truncateThreshold: 300 },
		testTimeout: timeout,
		hookTimeout: timeout,
		// The tests run the compiled package, loaded by Node as it is for users.
		server: { deps: { external: [/\/dist\//] } },
	},
});

export default defineConfig({
	test: {
		projects: [
			project('unit', 'test/**/*.test.js', 120_000, ['test/package', 'test/browser']),
			project('package', 'test/package/*.test.js', 600_000),
			project('browser', 'test/browser/*.test.js', 120_000),
		],
	},
});
