import { defineConfig } from 'vitest/config';

const project = (name, include, testTimeout) => ({
	test: { name, include: [include], testTimeout, hookTimeout: testTimeout },
});

export default defineConfig({
	test: {
		projects: [
			project('unit', 'test/*.test.js', 60_000),
			project('package', 'test/package/*.test.js', 600_000),
			project('browser', 'test/browser/*.test.js', 120_000),
		],
	},
});
