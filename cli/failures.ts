// What the user is told of an error.

import { describePlace, type Site, traceLines, traceOf } from '../query/syntax/site.js';
import { messageOf, XPathError } from '../src/errors.js';
import type { Command } from './arguments.js';
import { hintFor } from './hints.js';
import { isOnTerminal } from './messages.js';

/** Adds a sentence to an error's message. It keeps its place and its calls. */
export function withNote(error: unknown, note: string): unknown {
	if (error instanceof XPathError) error.message = `${error.message.replace(/\.?$/, '.')} ${note}`;
	return error;
}

function whereIs({ place }: Site, { queryFile }: Command): string {
	return `line ${place.line}, column ${place.column} of ${place.uri ?? queryFile ?? 'the query'}`;
}

/** One line; on a terminal, also the line of the query and the calls that led there. */
export function describeFailure(error: unknown, command: Command): string {
	const oneLine = (text: string): string => text.replace(/\s*[\r\n]\s*/g, ' ');
	if (!(error instanceof XPathError)) {
		return oneLine(`A fault in fontoxpath-serialize itself has ended the job: ${messageOf(error)}`);
	}
	const trace = traceOf(error);
	if (trace && !error.message.includes(describePlace(trace.site.place))) {
		withNote(error, `It is at ${whereIs(trace.site, command)}.`);
	}
	const hint = hintFor(error, command);
	if (hint !== undefined) withNote(error, hint);
	const details =
		trace && isOnTerminal() ? traceLines(trace, (site) => whereIs(site, command)) : [];
	return [oneLine(error.message), ...details].join('\n');
}
