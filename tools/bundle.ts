// Makes the builds that tsc does not: CommonJS, Node's modules, the command, and one module for browsers.

import { execFileSync } from 'node:child_process';
import {
	chmodSync,
	cpSync,
	mkdirSync,
	readFileSync,
	rmSync,
	statSync,
	writeFileSync,
} from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { type BuildOptions, build, type Plugin } from 'esbuild';
import { hex } from '../src/errors.js';
import { licencesOf } from './licences.js';

const manifest: {
	exports: Record<string, { require?: { default: string }; default?: { node: string } }>;
	peerDependencies: Record<string, string>;
} = JSON.parse(readFileSync('package.json', 'utf8'));
const PEERS = Object.keys(manifest.peerDependencies);

const COMMONJS = 'dist/cjs';
const FOR_NODE = 'dist/node';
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

/** A text of one byte to a character is quicker to read, and esbuild leaves regular expressions as they are. */
function keepToAscii(path: string): void {
	const escaped = (unit: string): string => `\\u${hex(unit.charCodeAt(0), 4)}`;
	writeFileSync(path, readFileSync(path, 'utf8').replace(/[\x80-\uFFFF]/g, escaped));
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
		minifyWhitespace: true,
		lineLimit: 120,
		outfile: shared,
	});
	keepToAscii(shared);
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

/** Node takes longer to find and link 500 modules than to run them. Bundlers still get those. */
function bundleForNode(): Promise<void> {
	const entries = Object.values(manifest.exports).flatMap((target) => target.default?.node ?? []);
	return bundle(FOR_NODE, {
		entryPoints: entries.map((path) => join('dist', relative(FOR_NODE, path))),
		platform: 'node',
		format: 'esm',
		splitting: true,
		external: PEERS,
		outbase: 'dist',
		outdir: FOR_NODE,
	});
}

/** The command loads these only if a job needs them. It gives the library the engine as an option. */
const lazyParts: Plugin = {
	name: 'lazy parts',
	setup(builder) {
		builder.onResolve({ filter: /\/(?:tables|html\/parse5)\.js$/ }, () => ({
			path: resolve('tools/command-tables.ts'),
		}));
		builder.onResolve({ filter: /^\.\/draft\.js$/ }, ({ resolveDir }) =>
			resolveDir === resolve('entries') ? { path: resolve('tools/command-tables.ts') } : undefined,
		);
		builder.onResolve({ filter: /^fontoxpath$/ }, ({ path }) => ({ path, namespace: 'absent' }));
		builder.onLoad({ filter: /./, namespace: 'absent' }, () => ({
			contents: 'export default undefined;',
		}));
	},
};

/** One script, so that V8 can cache its code. */
async function bundleCommand(): Promise<void> {
	// The tests run these in their own process.
	rmSync('dist/cli-modules', { recursive: true, force: true });
	cpSync('dist/cli', 'dist/cli-modules', {
		recursive: true,
		filter: (path) => !path.endsWith('package.json'),
	});
	const common = {
		platform: 'node',
		format: 'cjs',
		minify: true,
	} satisfies BuildOptions;
	await bundle('dist/cli', {
		...common,
		stdin: {
			contents:
				"exports.main = () => require('./cli/main.ts'); exports.worker = () => require('./cli/thread/worker.ts');",
			resolveDir: '.',
		},
		define: { 'import.meta.url': 'ownUrl' },
		plugins: [lazyParts],
		outfile: 'dist/cli/command.js',
	});
	keepToAscii('dist/cli/command.js');
	writeFileSync('dist/cli/package.json', '{ "type": "commonjs" }\n');
	const launch = (name: string, call: string): Promise<unknown> =>
		build({
			...common,
			bundle: true,
			stdin: { contents: `import { launch } from './tools/launch.ts'; ${call}`, resolveDir: '.' },
			banner: { js: '#!/usr/bin/env node' },
			outfile: `dist/cli/${name}.js`,
		});
	await Promise.all([
		launch('main', "launch('main');"),
		launch('worker', "launch('worker');"),
		launch('warm-up', "launch('main', true);"),
	]);
	chmodSync('dist/cli/main.js', 0o755);
	warmUp();
}

/** Each run adds the functions that it has compiled to the cache. */
function warmUp(): void {
	const jobs = [
		[
			'xml',
			'<a><b c="1">d</b></a>',
			'-e',
			'for $b in //b[@c = 1] order by $b return <e f="{ $b/@c }">{ count($b) + 1, string($b) }</e>',
		],
		['xml', '<a><b c="1">d</b></a>', '-e', 'replace value of node //b with 2'],
		['json', '{"a": [1.5, "b"]}', '-e', 'map { "c": ?a?*[. instance of xs:string] }'],
		['jsonl', '{"a": 1}\n', '-e', '.[?a = 1]'],
	];
	for (const [format, input, ...args] of jobs)
		execFileSync(process.execPath, ['dist/cli/warm-up.js', '--input', format, ...args], { input });
	rmSync('dist/cli/warm-up.js');
}

function bundleForBrowsers(): Promise<void> {
	return bundle('dist/browser', {
		entryPoints: ['entries/browser.ts'],
		format: 'esm',
		minify: true,
		outfile: 'dist/browser/fontoxpath-serialize.js',
	});
}

await Promise.all([bundleCommonJs(), bundleForNode(), bundleCommand(), bundleForBrowsers()]);
