// The EXPath File module, as the 4.0 draft has it.

import { Declaration } from '../../functions/declarations/define.js';
import type { LibraryFunction } from '../../query/library/define.js';
import { LISTING_FUNCTIONS } from './listing.js';
import { MANAGING_FUNCTIONS } from './managing.js';
import { PATH_FUNCTIONS } from './paths.js';
import { PROPERTY_FUNCTIONS } from './properties.js';
import { READING_FUNCTIONS } from './reading.js';
import { WRITING_FUNCTIONS } from './writing.js';

const FUNCTIONS: readonly LibraryFunction[] = [
	...PROPERTY_FUNCTIONS,
	...PATH_FUNCTIONS,
	...LISTING_FUNCTIONS,
	...READING_FUNCTIONS,
	...WRITING_FUNCTIONS,
	...MANAGING_FUNCTIONS,
];

/** The names of earlier versions, which scripts for BaseX and Saxon still use. */
const OLDER_NAMES: Readonly<Record<string, string>> = {
	'file:is-dir': 'file:is-directory',
	'file:create-dir': 'file:create-directory',
	'file:dir-separator': 'file:directory-separator',
	'file:name': 'file:base-name',
	'file:parent': 'file:dir-name',
	'file:resolve-path': 'file:path-to-full-path',
};

const OLDER_FUNCTIONS = FUNCTIONS.filter(({ name }) => name in OLDER_NAMES).map(
	({ name, text, body }) => new Declaration(OLDER_NAMES[name] + text.slice(name.length), body),
);

export const FILE_FUNCTIONS: readonly LibraryFunction[] = [...FUNCTIONS, ...OLDER_FUNCTIONS];
