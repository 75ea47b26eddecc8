// Answers a wrong guess with the flag to use.

import { messageOf, XPathError } from '../src/errors.js';
import type { Command } from './arguments.js';

function hintFor(
	{ code, message }: XPathError,
	{ inputFiles, format }: Command,
): string | undefined {
	if (code === 'XPDY0002' && inputFiles.length === 0 && /context/.test(message)) {
		return 'Give an input file, or - to read standard input.';
	}
	if (code === 'SENR0001')
		return message.includes('the attribute') ? 'Use --lines.' : 'Use -p method=json, or --lines.';
	if (code === 'SERE0023') return 'Use --lines, or -p json-lines=yes.';
	if (code === 'XPST0081') return 'Declare it with --ns PREFIX=URI.';
	const isNoXml = code === 'FODC0006' && message.includes('well-formed XML at line 1, column 1:');
	return isNoXml && format === undefined
		? 'If it is not XML, say what it is with --input.'
		: undefined;
}

export function describeFailure(error: unknown, command: Command | undefined): string {
	const hint = error instanceof XPathError && command ? hintFor(error, command) : undefined;
	return `${messageOf(error)}${hint ? ` ${hint}` : ''}`.replace(/\s*[\r\n]\s*/g, ' ');
}
