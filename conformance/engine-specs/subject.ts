// Runs fontoxpath's specs on one subject, in a process of its own, and prints the results as JSON.

import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { compileFunction } from 'node:vm';
import { buildSync } from 'esbuild';
import fontoxpath from 'fontoxpath';
import * as slimdom from 'slimdom';
import standIn from '../../entries/evaluate.node.js';
import { registerFunctions } from '../../entries/index.node.js';
import { registerStandardFunctions } from '../../entries/standard.js';
import type { CaseResult } from '../report.js';

interface Spec {
	fullTitle(): string;
}

const SUBJECTS: Readonly<Record<string, () => object>> = {
	engine: () => fontoxpath,
	evaluate: () => standIn,
	registerFunctions() {
		registerFunctions();
		return fontoxpath;
	},
	registerStandardFunctions() {
		registerStandardFunctions();
		return fontoxpath;
	},
};

const [folder, subject] = process.argv.slice(2);
const load = createRequire(import.meta.url);
const modules: Readonly<Record<string, object>> = { fontoxpath: SUBJECTS[subject](), slimdom };
const files = readdirSync(join(folder, 'specs'), { recursive: true, encoding: 'utf8' }).filter(
	(name) => name.endsWith('.tests.ts'),
);

const { outputFiles } = buildSync({
	stdin: {
		contents: files
			.sort()
			.map((name) => `import './specs/${name}';`)
			.join('\n'),
		resolveDir: folder,
	},
	alias: { 'test-helpers': join(folder, 'helpers') },
	external: ['fontoxpath', 'slimdom', 'chai', 'sinon'],
	bundle: true,
	format: 'cjs',
	platform: 'node',
	write: false,
	logLevel: 'error',
});

// Some specs write to the console, and standard output is for the results.
console.log = console.warn = console.error = () => {};
const { Mocha } = load('mocha');
const mocha = new Mocha({ reporter: class {}, timeout: 20_000 });
mocha.suite.emit('pre-require', globalThis, folder, mocha);
compileFunction(outputFiles[0].text, ['require'])((name: string) => modules[name] ?? load(name));

const results: CaseResult[] = [];
const note = (status: CaseResult['status']) => (spec: Spec, error?: Error) => {
	const repeats = results.filter(
		({ name }) => name.replace(/ #\d+$/, '') === spec.fullTitle(),
	).length;
	results.push({
		name: spec.fullTitle() + (repeats > 0 ? ` #${repeats + 1}` : ''),
		status,
		detail: error?.message ?? '',
	});
};
mocha
	.run(() => process.stdout.write(JSON.stringify(results)))
	.on('pass', note('pass'))
	.on('fail', note('fail'));
