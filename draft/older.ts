// The functions of 3.1, for the draft's forms of them.

import { Declaration, type Runner } from '../functions/declarations/define.js';
import type { LibraryFunction } from '../query/library/define.js';
import { LIBRARY } from '../query/library/index.js';
import type { Sequence } from '../src/model/sequences.js';

function older(name: string): LibraryFunction {
	return LIBRARY.get(name) as LibraryFunction;
}

/** It works as in 3.1, under a wider signature. */
export function redeclare(text: string): LibraryFunction {
	const { body } = older(text.slice(0, text.indexOf('(')));
	return new Declaration(text, { ...body, arities: undefined, returns: undefined });
}

/** Each of its optional arguments can be left out on its own. */
export function withAllArities(name: string): LibraryFunction {
	return redeclare(older(name).text);
}

/** The arguments are those that its `run` gets, with the context last. */
export function callOlder(name: string, ...args: unknown[]): Sequence {
	return (older(name).body.run as Runner)(...args) ?? null;
}
