import {
	sendAttribute,
	sendText,
	type TreeHandler,
	type TreeSource,
} from '../../../src/model/tree-events.js';
import { sendElement } from '../result-trees.js';
import type { Regex } from './compile.js';

function labelsOf(group: number, { names }: Regex): [string, string][] {
	const name = names[group];
	return name === undefined
		? [['nr', String(group)]]
		: [
				['nr', String(group)],
				['name', name],
			];
}

/** The content of a match, which is group 0, or of a group. */
function sendGroups(
	handler: TreeHandler,
	group: number,
	match: RegExpExecArray,
	regex: Regex,
): void {
	const spans = match.indices as readonly ([number, number] | undefined)[];
	const [start, end] = spans[group] as [number, number];
	const inner = regex.parents
		.flatMap((parent, number) => {
			const span = spans[number];
			return number > 0 && parent === group && span ? [{ number, span }] : [];
		})
		.sort((a, b) => a.span[0] - b.span[0]);
	let position = start;
	for (const { number, span } of inner) {
		sendText(handler, match.input.slice(position, span[0]));
		sendElement(
			handler,
			'group',
			() => sendGroups(handler, number, match, regex),
			...labelsOf(number, regex),
		);
		position = span[1];
	}
	sendText(handler, match.input.slice(position, end));
	for (const [number, span] of group === 0 ? spans.entries() : []) {
		if (span && regex.parents[number] < 0)
			sendElement(
				handler,
				'lookahead-group',
				() => sendAttribute(handler, handler.pool.add('value'), match[number]),
				...labelsOf(number, regex),
				['position', String([...match.input.slice(0, span[0])].length + 1)],
			);
	}
}

function sendParts(handler: TreeHandler, text: string, regex: Regex): void {
	const sendUnmatched = (part: string): void => {
		if (part !== '') sendElement(handler, 'non-match', part);
	};
	let position = 0;
	for (const match of text.matchAll(new RegExp(regex.pattern, `d${regex.pattern.flags}`))) {
		sendUnmatched(text.slice(position, match.index));
		sendElement(handler, 'match', () => sendGroups(handler, 0, match, regex));
		position = match.index + match[0].length;
	}
	sendUnmatched(text.slice(position));
}

/** Functions and Operators, 5.6.6. */
export function analyzeString(text: string, regex: Regex): TreeSource {
	return {
		root: 'element',
		send: (handler) =>
			sendElement(handler, 'analyze-string-result', () => sendParts(handler, text, regex)),
	};
}
