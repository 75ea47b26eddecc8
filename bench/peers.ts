import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import type fontoxpath from 'fontoxpath';

export interface SaxonJS {
	XPath: { evaluate(expression: string, context: unknown, options?: object): string | number };
	getResource(options: { text: string; type: 'xml' }): Promise<unknown>;
}

const require = createRequire(import.meta.url);

export const saxon: SaxonJS = require('saxon-js');

/** A second copy of fontoxpath, which keeps its built-in functions. */
export function loadUntouchedEngine(): typeof fontoxpath {
	const path = require.resolve('fontoxpath');
	const loaded = require.cache[path];
	delete require.cache[path];
	const engine = require(path);
	require.cache[path] = loaded;
	return engine;
}

/** Gives the engine of another checkout, with that checkout's functions in it. */
export async function loadOtherBuild(entry: string): Promise<typeof fontoxpath> {
	const engine = createRequire(entry)('fontoxpath');
	(await import(pathToFileURL(entry).href)).registerFunctions({ engine });
	return engine;
}
