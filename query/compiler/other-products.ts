// The function libraries of other processors, which queries written for those take for granted.

import type { Scope } from '../plans/scope.js';
import type { QName } from '../syntax/tree.js';

/** By prefix: whose library it is, and what does its work here. */
const LIBRARIES: ReadonlyMap<string, readonly [owner: string, ours?: string]> = new Map([
	['csv', ["BaseX's", 'parse-csv, csv-doc or csv-to-xml, and the csv method']],
	['json', ["BaseX's", 'parse-json, json-doc, json-to-xml or serialize']],
	['html', ["BaseX's", 'parse-html or html-doc']],

	['fetch', ["BaseX's", 'doc or unparsed-text']],
	['db', ["BaseX's", 'doc or collection']],
	['ft', ["BaseX's", 'contains, contains-token or matches']],
	['random', ["BaseX's", 'random-number-generator']],
	['prof', ["BaseX's", 'trace']],
	['hof', ["BaseX's", 'fold-left or sort']],
	['http', ["EXPath's"]],

	['convert', ["BaseX's"]],
	['hash', ["BaseX's"]],
	['util', ["BaseX's or eXist's"]],
	['xmldb', ["eXist's", 'doc or collection']],
	['xdmp', ["MarkLogic's"]],
	['cts', ["MarkLogic's", 'contains, contains-token or matches']],
	['functx', ["FunctX's", 'import module … at, with a copy of that library']],
]);

/** Undefined unless the name has the undeclared prefix of such a library. */
export function cureFor({ prefix, localName }: QName, { statics }: Scope): string | undefined {
	const library = LIBRARIES.get(prefix);
	if (library === undefined || statics.resolvePrefix(prefix)) return undefined;
	const [owner, ours] = library;
	return `${prefix}:${localName} is another product's (${owner})${ours ? `, so use ${ours}` : ''}`;
}
