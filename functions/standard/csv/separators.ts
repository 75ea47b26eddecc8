// Spreadsheets also save with semicolons or tabs, and may say so in a line such as `sep=;`.

import { quote, XPathError } from '../../../src/errors.js';
import { perEvaluation } from '../../context/call-context.js';
import type { CsvSyntax } from './parser.js';

export const SEPARATOR_LINE = /^"?sep=(.)"?(?:\r\n?|\n)/;

/** Where several fit as well, the earlier wins: between semicolons, a comma may be a decimal sign. */
const SEPARATORS = ['\t', ';', ',', '|'];

/** The names of the files whose whole text a query has been given, by that text. */
export const fileTexts = perEvaluation(() => new Map<string, string>());

/** Without what is in quotation marks. */
function firstLinesOf(text: string, isQuoted = true): string[] {
	const start = text.slice(0, 1 << 16);
	const unquoted = isQuoted ? start.replace(/"[^"]*"/g, '') : start;
	return unquoted.split(/[\r\n]+/, 10).filter((line) => line !== '');
}

/** The one that is in the first line, and as often in the most of those that follow. */
export function findSeparator(text: string, isQuoted = true): string {
	const lines = firstLinesOf(text, isQuoted);
	const scores = SEPARATORS.map((separator) => {
		const counts = lines.map((line) => line.split(separator).length);
		return counts.filter((count) => count > 1 && count === counts[0]).length;
	});
	const best = Math.max(...scores);
	return best === 0 ? ',' : SEPARATORS[scores.indexOf(best)];
}

/** The text of a file without its `sep=` line, and the options to read that with. */
export function withFileSeparator<Options extends CsvSyntax>(
	text: string,
	options: Options,
	name: string,
): [string, Options] {
	const hint = SEPARATOR_LINE.exec(text);
	if (hint !== null) return [text.slice(hint[0].length), { separator: hint[1], ...options }];
	const rival = firstLinesOf(text)
		.filter((line) => !line.includes(','))
		.join()
		.match(/[;\t]/)?.[0];
	if (options.separator !== undefined || rival === undefined) return [text, options];
	throw new XPathError(
		'FOCV0001',
		`${name} seems to have ${quote(rival)} between its fields; give the option separator, even if it is a comma.`,
	);
}
