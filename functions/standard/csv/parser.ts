// RFC 4180, as the 4.0 draft extends it.

import { describePosition, quote, XPathError } from '../../../src/errors.js';
import { isOneCharacter, withoutByteOrderMark } from '../../../src/model/characters.js';
import type { Environment } from '../../context/environment.js';
import { afterLineEnding, CSV_FAULTS, type CsvFault, CsvSplitter } from './splitter.js';

export interface CsvSyntax {
	readonly separator?: string;
	readonly 'quote-character'?: string;
	readonly 'comment-marker'?: string;
	readonly 'trim-whitespace'?: boolean;
}

function checkDelimiters(delimiters: readonly string[]): void {
	const wrong = delimiters.find(
		(one, index) => !isOneCharacter(one) || /[\r\n]/.test(one) || delimiters.indexOf(one) < index,
	);
	if (wrong === undefined) return;
	throw new XPathError(
		'FOCV0002',
		`The separator, quote-character and comment-marker must be single, different characters and no line ends; ${quote(wrong)} is not.`,
	);
}

const BYTES_PER_ROW = 100;
const ROWS_PER_HEAP_CHECK = 0x3fff;

function describeFault({ kind, position }: CsvFault, text: string, source: string): XPathError {
	const neighbour = kind === 'afterQuote' ? text[position] : text[position - 1];
	const isSeparator = kind !== 'unclosed' && /[;\t|,]/.test(neighbour);
	const cure = isSeparator
		? `; if ${quote(neighbour)} separates the fields, give it as the option separator`
		: '';
	return new XPathError(
		'FOCV0001',
		`In ${source} at ${describePosition(text, position)}: ${CSV_FAULTS[kind]}${cure}.`,
	);
}

/** A blank line is a row without fields. `source` is what errors call the text. */
export function parseCsv(
	given: string,
	syntax: CsvSyntax,
	source: string,
	{ requireRoom }: Environment,
): string[][] {
	const {
		separator = ',',
		'quote-character': mark = '"',
		'comment-marker': commentMarker,
		'trim-whitespace': trims = false,
	} = syntax;
	checkDelimiters([separator, mark, ...(commentMarker === undefined ? [] : [commentMarker])]);
	const splitter = new CsvSplitter({ separator, quote: mark, trims, allowsInnerQuotes: false });
	const text = withoutByteOrderMark(given);
	const rows: string[][] = [];
	for (let start = 0; start < text.length; ) {
		const fields: string[] = [];
		const isComment = commentMarker !== undefined && text.startsWith(commentMarker, start);
		const end = isComment
			? start + text.slice(start).search(/[\r\n]|$/)
			: splitter.split(text, start, fields);
		if (typeof end !== 'number') throw describeFault(end, text, source);
		start = afterLineEnding(text, end);
		const isBlank = fields.length === 1 && splitter.unpadded(fields[0]) === '';
		if (isComment || (isBlank && end === text.length)) continue;
		const count = rows.push(isBlank ? [] : fields.map((field) => splitter.valueOf(field)));
		// Each row is yet to become an array or an element.
		if ((count & ROWS_PER_HEAP_CHECK) === 0) requireRoom?.(BYTES_PER_ROW * count);
	}
	return rows;
}
