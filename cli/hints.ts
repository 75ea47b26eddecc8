// Answers a wrong guess with the flag to use.

import type { XPathError } from '../src/errors.js';
import { HeapError } from '../src/heap.js';
import type { Command } from './arguments.js';

const LOOKS_LIKE_A_QUERY = /^\s*(?:\/\/|[?$<.]\s*$|[?$<])|[[(@]|::/;

function hintForSize({
	inputFiles,
	slurps,
	recordName,
	isInPlace,
	format,
}: Command): string | undefined {
	if (slurps) return 'Records stream without --slurp.';
	if (
		inputFiles.length === 0 ||
		recordName !== undefined ||
		isInPlace ||
		format === 'csv' ||
		format === 'jsonl'
	)
		return undefined;
	return 'The records of XML and JSON stream with --each NAME, and the rows of a table with --input csv.';
}

export function hintFor(error: XPathError, command: Command): string | undefined {
	const { code, message } = error;
	const { inputFiles, format, expression, queryFile } = command;
	if (error instanceof HeapError || message.includes('limits.resourceBytes'))
		return hintForSize(command);
	switch (code) {
		case 'XPDY0002':
			return inputFiles.length === 0 && message.includes('context')
				? 'Give an input file, or - to read standard input.'
				: undefined;
		case 'SENR0001':
			return message.includes('the attribute') ? 'Use --lines.' : 'Use -p method=json, or --lines.';
		case 'SERE0023':
			return 'Use --lines, or -p json-lines=yes.';
		case 'XPST0081':
			return 'Declare it with --ns PREFIX=URI.';
		case 'FOUT1170': {
			const [first] = inputFiles;
			const isMissing = message.includes(`${first}: there is no such`);
			const mayBeQuery =
				LOOKS_LIKE_A_QUERY.test(first) || (inputFiles.length > 1 && !/\.\w+$/.test(first));
			return isMissing && mayBeQuery && (expression ?? queryFile) === undefined
				? 'If that is a query, put -e before it.'
				: undefined;
		}
		case 'FOTY0013':
		case 'XPTY0004':
			return inputFiles.length > 0 && message.includes('The JSON text') && format !== 'text'
				? 'The input has been parsed already; --input text gives the query its text.'
				: undefined;
		case 'FODC0006':
			return format === undefined && message.includes('well-formed XML at line 1, column 1:')
				? 'If it is not XML, say what it is with --input.'
				: undefined;
		default:
			return undefined;
	}
}
