// What the user is told of an error.

import { traceLines, XPathError } from '../entries/documents.node.js';
import type { Command } from './arguments.js';
import { hintFor } from './hints.js';
import { isOnTerminal } from './messages.js';

/** One line; on a terminal or under --debug, also the line of the query and the calls that led there. */
export function describeFailure(error: unknown, command: Command): string {
	const oneLine = (text: string): string => text.replace(/\s*[\r\n]\s*/g, ' ');
	if (!(error instanceof XPathError)) {
		const { message, stack } = error instanceof Error ? error : new Error(String(error));
		return (
			oneLine(`A fault in fontoxpath-serialize itself has ended the job: ${message}`) +
			(command.debugs ? `\n${stack}` : '')
		);
	}
	const whereIs = ({ line, column, uri }: NonNullable<XPathError['place']>): string =>
		`line ${line}, column ${column} of ${uri ?? command.queryFile ?? 'the query'}`;
	const { message, place, calls, reason, input } = error;
	const isInQuery = calls !== undefined && reason !== 'query';
	const notes = [
		place && isInQuery && `It is at ${whereIs(place)}.`,
		input &&
			input.line === undefined &&
			(isInQuery || !place) &&
			command.inputFiles.length > 1 &&
			!command.isInPlace &&
			`The input is ${input.name}.`,
		hintFor(error, command),
	].filter(Boolean);
	const summary = notes.length > 0 ? `${message.replace(/\.?$/, '.')} ${notes.join(' ')}` : message;
	return [
		oneLine(summary),
		...(command.debugs || isOnTerminal() ? traceLines(error, whereIs) : []),
	].join('\n');
}
