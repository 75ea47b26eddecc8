// Imports run one way, and a bundle holds only the layers that it uses.

import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { ROOT } from '../support/helpers.js';

/** A folder may import only those before it. */
const FOLDERS = ['src', 'functions', 'engine', 'query', 'files', 'entries', 'cli'];

const bundle = (options) =>
	buildSync({
		absWorkingDir: ROOT,
		bundle: true,
		write: false,
		metafile: true,
		format: 'esm',
		...options,
	});

const { inputs } = bundle({
	entryPoints: ['entries/*.ts', 'files/*.ts', 'cli/main.ts', 'cli/thread/worker.ts'],
	platform: 'node',
	packages: 'external',
	outdir: 'unused',
}).metafile;
const importsOf = (file) =>
	inputs[file].imports.filter(({ external }) => !external).map(({ path }) => path);

test('no folder imports a later one', () => {
	const rank = (file) => FOLDERS.indexOf(file.split('/')[0]);
	const upwards = Object.keys(inputs).filter((file) =>
		importsOf(file).some((other) => rank(other) > rank(file)),
	);
	expect(upwards).toEqual([]);
});

test('imports make no circle', () => {
	const left = new Set(Object.keys(inputs));
	for (let size; size !== left.size; ) {
		size = left.size;
		for (const file of left)
			if (!importsOf(file).some((other) => left.has(other))) left.delete(file);
	}
	expect([...left]).toEqual([]);
});

test('a bundle of registerFunctions has no other layer, and is under 60 kB gzipped', () => {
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
	expect(gzipSync(outputFiles[0].contents).length).toBeLessThan(60_000);
});
