// A query that parses CSV itself has only strings, so a bad cell is looked for in the text.

import { findSeparator } from '../functions/standard/csv/separators.js';
import { CsvSplitter } from '../functions/standard/csv/splitter.js';
import { CastError } from '../functions/values/cast.js';
import { withNote } from './failures.js';
import type { InputDocument } from './input/document.js';

export function noteCell(error: unknown, { text, name }: InputDocument): unknown {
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
	const cure = value === '' ? ' --input csv passes over blank rows.' : '';
	return withNote(error, `Such a field is first found at line ${index + 1} of ${name}.${cure}`);
}
