// The options that all the functions that read JSON text share.

import { XPathError } from '../src/errors.js';
import type { JsonParseOptions } from '../src/json/parser.js';
import { asBoolean, asString } from '../src/model/conversion.js';
import { asFormatter, asFunction } from '../src/model/lookup.js';
import type { Environment } from './context/environment.js';
import type { OptionType, OptionValues } from './context/options.js';

const asFallback: OptionType<(escapeSequence: string) => string> = (items, what, rules) => {
	if (rules.convertsToStrings) return asFormatter(items, what);
	const call = asFunction(items, what);
	return (escapeSequence) => asString(call(escapeSequence), `${what}'s result`);
};

export const SYNTAX_OPTIONS = { liberal: asBoolean, escape: asBoolean, fallback: asFallback };

export function syntaxOptions(
	options: OptionValues<typeof SYNTAX_OPTIONS> & {
		duplicates?: string;
		multiple?: boolean;
		'any-character'?: boolean;
	},
	{ limits }: Environment,
	source: string,
	cureForMore: string,
): JsonParseOptions {
	if (options.escape && options.fallback !== undefined) {
		throw new XPathError('FOJS0005', "The option fallback cannot go with 'escape': true().");
	}
	const keepsAll = options['any-character'] ?? false;
	if (keepsAll && (options.escape || options.fallback !== undefined)) {
		throw new XPathError('FOJS0005', 'The option any-character cannot go with escape or fallback.');
	}
	return {
		liberal: options.liberal ?? false,
		multiple: options.multiple ?? false,
		rejectsDuplicates: options.duplicates === 'reject',
		escape: options.escape ?? false,
		fallback: keepsAll ? undefined : (options.fallback ?? (() => '\uFFFD')),
		maxDepth: limits.depth,
		source,
		cureForMore,
		cureForLiberal: "; set 'liberal': true() to allow them",
	};
}
