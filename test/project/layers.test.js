// Imports run one way, and a bundle holds only the layers that it uses.

import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { ROOT, runNode } from '../support/helpers.js';

/** A folder may import only those before it. */
const FOLDERS = [
	'src',
	'functions',
	'engine',
	'query',
	'draft',
	'documents',
	'files',
	'entries',
	'cli',
];

const bundle = (options) =>
	buildSync({
		absWorkingDir: ROOT,
		bundle: true,
		write: false,
		metafile: true,
		format: 'esm',
		...options,
	});

const FILES = FOLDERS.flatMap((folder) =>
	readdirSync(join(ROOT, folder), { recursive: true }).map((name) => join(folder, name)),
).filter((file) => file.endsWith('.ts'));

// Read from the text, since a bundler drops the imports of types.
const IMPORTS = new Map(
	FILES.map((file) => [
		file,
		Array.from(
			readFileSync(join(ROOT, file), 'utf8').matchAll(/(?:from |import\(?\s*)'(\.[^']*)\.js'/g),
			([, path]) => join(dirname(file), `${path}.ts`),
		),
	]),
);

/** What is left once all that imports nothing, or that nothing imports, has been taken away. */
function inCircles(imports) {
	const left = new Set(imports.keys());
	const leadsTo = (one, other) =>
		left.has(one) && left.has(other) && imports.get(one).includes(other);
	for (let size; size !== left.size; ) {
		size = left.size;
		for (const one of left) {
			const others = [...left];
			if (
				!others.some((other) => leadsTo(one, other)) ||
				!others.some((other) => leadsTo(other, one))
			)
				left.delete(one);
		}
	}
	return [...left];
}

test('no folder imports a later one, not even for a type', () => {
	const rank = (file) => FOLDERS.indexOf(file.split('/')[0]);
	expect(IMPORTS.get('query/plans/plan.ts')).toContain('query/plans/variables.ts');
	expect(
		FILES.filter((file) => IMPORTS.get(file).some((other) => rank(other) > rank(file))),
	).toEqual([]);
});

test('the compiler uses the optimizations, and both use the plans', () => {
	const importers = (from, to) =>
		FILES.filter((file) => from.test(file) && IMPORTS.get(file).some((other) => to.test(other)));
	expect(importers(/^query.(optimizations|plans)/, /^query.(compiler|library|linking)/)).toEqual(
		[],
	);
	expect(importers(/^query.plans/, /^query.optimizations/)).toEqual([]);
});

test('the command imports only what the package exports, and documents nothing of Node', () => {
	const ofCommand = FILES.filter((file) => file.startsWith('cli')).flatMap((file) =>
		IMPORTS.get(file),
	);
	expect(new Set(ofCommand.filter((file) => !file.startsWith('cli')))).toEqual(
		new Set(['entries/documents.node.ts', 'entries/node.ts']),
	);
	const texts = FILES.filter((file) => file.startsWith('documents')).map((file) =>
		readFileSync(join(ROOT, file), 'utf8'),
	);
	expect(texts.join('').match(/'node:|\bBuffer\b|\bprocess\.| --[a-z]{2}/g)).toBeNull();
});

test('imports of values make no circle', () => {
	const { inputs } = bundle({
		entryPoints: ['entries/*.ts', 'files/*.ts', 'cli/main.ts', 'cli/thread/worker.ts'],
		platform: 'node',
		packages: 'external',
		outdir: 'unused',
	}).metafile;
	const imports = Object.entries(inputs).map(([file, one]) => [
		file,
		one.imports.map(({ path }) => path),
	]);
	expect(inCircles(new Map(imports))).toEqual([]);
});

test('a bundle of registerFunctions has no other layer, and is under 64 kB gzipped', () => {
	const { outputFiles, metafile } = bundle({
		stdin: {
			contents: "export { registerFunctions } from 'fontoxpath-serialize';",
			resolveDir: ROOT,
		},
		external: ['fontoxpath', 'slimdom'],
		minify: true,
	});
	const files = Object.keys(Object.values(metafile.outputs)[0].inputs);
	expect(
		files.filter((file) => /dist\/(query|functions\/(standard|values))\/|entity-table/.test(file)),
	).toEqual([]);
	expect(gzipSync(outputFiles[0].contents).length).toBeLessThan(64_000);
});

test('a bundle without the tables has the single-byte encodings that Node 20 lacks or gets wrong', () => {
	const contents = `import { serializeToBytes } from './entries/core.ts';
		const bytes = (text, encoding) => serializeToBytes(text, { method: 'text', encoding }).join();
		console.log(bytes('ș€', 'ISO-8859-16'), bytes('α', 'windows-1253'));
		try { bytes('ª', 'windows-1253'); } catch ({ code }) { console.log(code); }`;
	const [{ text }] = bundle({ stdin: { contents, resolveDir: ROOT } }).outputFiles;
	expect(runNode(['--input-type=module'], { input: text }).stdout).toBe('186,164 225\nSERE0008\n');
});
