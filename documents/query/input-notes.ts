// Notes on the errors of a query that has taken its input for something else.

import { findSeparator } from '../../functions/standard/csv/separators.js';
import { CsvSplitter } from '../../functions/standard/csv/splitter.js';
import { CastError } from '../../functions/values/cast.js';
import { XPathError } from '../../src/errors.js';
import type { InputDocument } from '../input/document.js';
import { withNote } from '../notices.js';

/** A query that parses CSV itself has only strings, so a bad cell is looked for in the text. */
function noteCell(error: unknown, { text, name, source }: InputDocument): unknown {
	if (!(error instanceof CastError) || typeof error.operand !== 'string') return error;
	const { operand: value } = error;
	const splitter = new CsvSplitter({
		separator: findSeparator(text),
		quote: '"',
		trims: false,
		allowsInnerQuotes: true,
	});
	const hasValue = (line: string): boolean => {
		const fields: string[] = [];
		splitter.split(line, 0, fields);
		return fields.some((field) => splitter.valueOf(field) === value);
	};
	const index = text
		.replace(/(?:\r\n?|\n)$/, '')
		.split(/\r\n?|\n/)
		.findIndex(hasValue);
	if (index < 0) return error;
	const cure =
		value === '' ? ` ${source.notices.advice('format csv')} passes over blank rows.` : '';
	return withNote(error, `Such a field is first found at line ${index + 1} of ${name}.${cure}`);
}

export function withInputNote(error: unknown, file: InputDocument): unknown {
	const { notices } = file.source;
	if (!(error instanceof XPathError)) return error;
	const isWrongType = error.code === 'XPTY0004' || error.code === 'FOTY0013';
	const written = [...(error.sourceLine ?? '')].slice((error.place?.column ?? 1) - 1).join('');
	if (file.format !== 'text') {
		const parsesAgain = isWrongType && /^(?:fn:)?(?:parse-json|json-to-xml)\b/.test(written);
		return parsesAgain
			? withNote(
					error,
					`The input has been parsed already; ${notices.advice('format text')} gives the query its text.`,
				)
			: error;
	}
	const takesRows = isWrongType && written.startsWith('?') && /\.[ct]sv(?:\.gz)?$/i.test(file.name);
	return takesRows
		? withNote(
				error,
				`The input is one string; ${notices.advice('format csv')} gives the query each row.`,
			)
		: noteCell(error, file);
}
