import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { figure, printRow } from './measure.js';

const BUNDLES = {
	'serialize from ./core': "export { serialize } from '../entries/core.js';",
	registerFunctions: "export { registerFunctions } from '../entries/index.js';",
	registerStandardFunctions: "export * from '../entries/standard.js';",
	'all of the main entry': "export * from '../entries/index.js';",
	'the same, with all tables': "export * from '../entries/index.node.js';",
};

export function measureBundles(): void {
	printRow('Browser bundle, without the peers', '  minified', '   gzipped');
	for (const [name, contents] of Object.entries(BUNDLES)) {
		const { outputFiles } = buildSync({
			stdin: { contents, resolveDir: fileURLToPath(new URL('.', import.meta.url)) },
			external: ['fontoxpath', 'slimdom'],
			bundle: true,
			minify: true,
			format: 'esm',
			write: false,
		});
		const bytes = outputFiles[0].contents;
		printRow(
			name,
			figure(bytes.length / 1000, ' kB'),
			figure(gzipSync(bytes).length / 1000, ' kB'),
		);
	}
}
