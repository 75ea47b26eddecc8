// Makes the builds that tsc does not: CommonJS, the command, and one module for browsers.

import { cpSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { type BuildOptions, build, type Plugin } from 'esbuild';
import { licencesOf } from './licences.js';

const manifest: {
	exports: Record<string, { require?: { default: string } }>;
	peerDependencies: Record<string, string>;
} = JSON.parse(readFileSync('package.json', 'utf8'));
const PEERS = Object.keys(manifest.peerDependencies);

const COMMONJS = 'dist/cjs';
const TYPED_FOLDERS = [
	'src',
	'functions',
	'engine',
	'query',
	'draft',
	'documents',
	'files',
	'entries',
];

async function bundle(folder: string, options: BuildOptions): Promise<void> {
	rmSync(folder, { recursive: true, force: true });
	const { metafile } = await build({ bundle: true, metafile: true, target: 'es2022', ...options });
	writeFileSync(join(folder, 'LICENSES.txt'), licencesOf(Object.keys(metafile?.inputs ?? {})));
}

/**
 * Some dependencies are ES modules only, so they are built in. All entries share one file, since
 * they share state; each runs only the modules that it needs.
 */
async function bundleCommonJs(): Promise<void> {
	const entries = Object.values(manifest.exports).flatMap(
		(target) => target.require?.default ?? [],
	);
	const loaders = entries.map(
		(path) => `exports['${path}'] = () => require('./${relative(COMMONJS, path)}');`,
	);
	const shared = join(COMMONJS, 'shared.js');
	await bundle(COMMONJS, {
		stdin: { contents: loaders.join('\n'), resolveDir: '.' },
		platform: 'node',
		format: 'cjs',
		external: PEERS,
		outfile: shared,
	});
	writeFileSync(join(COMMONJS, 'package.json'), '{ "type": "commonjs" }\n');
	for (const path of entries) {
		mkdirSync(dirname(path), { recursive: true });
		const load = `require('${relative(dirname(path), shared).replaceAll('\\', '/')}')['${path}']()`;
		// Tools look for a default export in the text.
		const hasDefault = /\bdefault\b/.test(
			readFileSync(join('dist', relative(COMMONJS, path)), 'utf8'),
		);
		writeFileSync(
			path,
			hasDefault
				? `exports.__esModule = true;\nexports.default = Object.assign(exports, ${load}).default;\n`
				: `module.exports = ${load};\n`,
		);
	}
	const filter = (path: string): boolean => path.endsWith('.d.ts') || statSync(path).isDirectory();
	for (const folder of TYPED_FOLDERS) {
		cpSync(join('dist', folder), join(COMMONJS, folder), { recursive: true, filter });
	}
}

/** The command loads these only if a job needs them. It gives the library the engine as an option. */
const lazyParts: Plugin = {
	name: 'lazy parts',
	setup(builder) {
		builder.onResolve({ filter: /\/(?:tables|html\/parse5)\.js$/ }, () => ({
			path: resolve('tools/command-tables.ts'),
		}));
		builder.onResolve({ filter: /^fontoxpath$/ }, ({ path }) => ({ path, namespace: 'absent' }));
		builder.onLoad({ filter: /./, namespace: 'absent' }, () => ({
			contents: 'export default undefined;',
		}));
	},
};

/** Node takes longer to find and link 200 modules than to run a small query. */
function bundleCommand(): Promise<void> {
	// The tests run these in their own process.
	rmSync('dist/cli-modules', { recursive: true, force: true });
	cpSync('dist/cli', 'dist/cli-modules', { recursive: true });
	return bundle('dist/cli', {
		entryPoints: { main: 'cli/main.ts', worker: 'cli/thread/worker.ts' },
		platform: 'node',
		format: 'esm',
		splitting: true,
		minify: true,
		external: PEERS,
		plugins: [lazyParts],
		outdir: 'dist/cli',
	});
}

function bundleForBrowsers(): Promise<void> {
	return bundle('dist/browser', {
		entryPoints: ['entries/browser.ts'],
		format: 'esm',
		minify: true,
		outfile: 'dist/browser/fontoxpath-serialize.js',
	});
}

await Promise.all([bundleCommonJs(), bundleCommand(), bundleForBrowsers()]);
