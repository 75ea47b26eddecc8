// Says the library's advice, and what answers a wrong guess, in flags.

import type { AdviceTopic, XPathError } from '../entries/documents.node.js';
import type { Command } from './arguments.js';

const ADVICE: Readonly<Record<AdviceTopic, (subject: string) => string>> = {
	encoding: () => 'name its encoding with --encoding, such as windows-1252',
	'output encoding': () => 'convert it with -p encoding=UTF-8',
	format: () => 'say what it is with --input',
	'format csv': () => '--input csv',
	'format jsonc': () => '--input jsonc',
	'format text': () => '--input text',
	'several texts': () => 'for JSON Lines use --input jsonl, and for any series of texts --slurp',
	each: () => '--each',
	eachValue: () => '--each-value',
	csv: (setting) => `--csv ${setting}`,
	parameter: (setting) => `-p ${setting}`,
	lines: () => '--lines',
	'default namespace': (uri) => `give --ns =${uri}`,
	'external entities': () => '--external-entities',
	'write anyway': (name) => `use -o ${name} in place of --in-place`,
};

export function advise(topic: AdviceTopic, subject: string): string {
	return ADVICE[topic](subject);
}

const LOOKS_LIKE_A_QUERY = /^\s*(?:\/\/|[?$<.]\s*$|[?$<])|[[(@]|::/;

function hintForSize({ inputFiles, slurps, each, eachValue, format }: Command): string | undefined {
	if (slurps) return 'Records stream without --slurp.';
	const streams = (each ?? eachValue) !== undefined || format === 'csv' || format === 'jsonl';
	if (inputFiles.length === 0 || streams) return undefined;
	return 'The records of XML and JSON stream with --each NAME, and the rows of a table with --input csv.';
}

function mayBeQuery(
	{ cause }: XPathError,
	{ inputFiles, expression, queryFile }: Command,
): boolean {
	const { code, path } = (cause ?? {}) as NodeJS.ErrnoException;
	const [first] = inputFiles;
	if (
		(code !== 'ENOENT' && code !== 'ENOTDIR') ||
		path !== first ||
		(expression ?? queryFile) !== undefined
	)
		return false;
	return LOOKS_LIKE_A_QUERY.test(first) || (inputFiles.length > 1 && !/\.\w+$/.test(first));
}

export function hintFor(error: XPathError, command: Command): string | undefined {
	const { code, reason } = error;
	if (reason === 'not writable') return 'Allow a folder with --allow-write DIR.';
	if (reason === 'too large') return hintForSize(command);
	if (reason === 'no context item' && command.inputFiles.length === 0)
		return 'Give an input file, or - to read standard input.';
	if (code === 'SENR0001')
		return reason === 'attribute' ? 'Use --lines.' : 'Use -p method=json, or --lines.';
	if (code === 'SERE0023') return 'Use --lines, or -p json-lines=yes.';
	if (code === 'XPST0081') return 'Declare it with --ns PREFIX=URI.';
	return mayBeQuery(error, command) ? 'If that is a query, put -e before it.' : undefined;
}
