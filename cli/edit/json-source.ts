// Where the members of an object or array, and the comments around them, stand in a parsed JSON text.

import { noteObject } from '../../src/heap.js';
import { skip } from '../../src/model/characters.js';

export interface Span {
	readonly start: number;
	readonly end: number;
}

/** Its parts are in the order of the text, and the span is that of its value. */
export interface WrittenMember extends Span {
	/** The lines of comments above it, without the last line break. */
	readonly notes: string;
	/** The whitespace before it. */
	readonly before: string;
	/** The comments before it on its line. */
	readonly inline: string;
	/** With its quotes; empty in an array. */
	readonly key: string;
	/** With what is around it; empty in an array. */
	readonly colon: string;
	/** What is between its value and its comma. */
	readonly after: string;
	/** The comments that end its line. */
	readonly tail: string;
}

export interface WrittenContainer {
	/** The comments that end the line of the opening bracket. */
	readonly tail: string;
	readonly members: readonly WrittenMember[];
	readonly hasTrailingComma: boolean;
	/** What comes before the closing bracket. */
	readonly closing: string;
}

const COMMENT = /\/\/[^\r\n]*|\/\*[\s\S]*?\*\//y;
const SPACE = /[ \t\r\n]*/y;
const WORD = /[^,\]} \t\r\n/]*/y;
const STRUCTURE = /["[\]{}/]/g;
const BREAK_OR_COMMENT = new RegExp(`${COMMENT.source}|\\r\\n?|\\n`, 'g');

function endOfGap(text: string, start: number): number {
	let at = skip(SPACE, text, start);
	while (text[at] === '/') at = skip(SPACE, text, skip(COMMENT, text, at));
	return at;
}

function endOfString(text: string, start: number): number {
	let at = start + 1;
	while (text[at] !== '"') at += text[at] === '\\' ? 2 : 1;
	return at + 1;
}

function endOfValue(text: string, start: number): number {
	if (!'"[{'.includes(text[start])) return skip(WORD, text, start);
	let at = start;
	let depth = 0;
	do {
		at = skip(STRUCTURE, text, at);
		if (text[at - 1] === '"') at = endOfString(text, at - 1);
		else if (text[at - 1] === '/') at = skip(COMMENT, text, at - 1);
		else depth += '[{'.includes(text[at - 1]) ? 1 : -1;
	} while (depth > 0);
	return at;
}

export function isCommented(gap: string): boolean {
	return gap.includes('/');
}

/** Of a text that has been parsed. */
export function hasComments(text: string): boolean {
	const quoteOrSlash = /["/]/g;
	while (quoteOrSlash.test(text)) {
		if (text[quoteOrSlash.lastIndex - 1] === '/') return true;
		quoteOrSlash.lastIndex = endOfString(text, quoteOrSlash.lastIndex - 1);
	}
	return false;
}

export function spanOfText(text: string): Span {
	const start = endOfGap(text, 0);
	return { start, end: endOfValue(text, start) };
}

function lineBreaksIn(gap: string): number[] {
	return Array.from(gap.matchAll(BREAK_OR_COMMENT)).flatMap(({ 0: token, index }) =>
		token[0] === '/' ? [] : index,
	);
}

/** The comments that end the line on which a gap starts, and the rest of it. */
function splitTail(gap: string): [tail: string, rest: string] {
	const tail = isCommented(gap) ? gap.slice(0, lineBreaksIn(gap)[0] ?? 0) : '';
	return isCommented(tail) ? [tail, gap.slice(tail.length)] : ['', gap];
}

function splitLead(gap: string): Pick<WrittenMember, 'notes' | 'before' | 'inline'> {
	if (!isCommented(gap)) return { notes: '', before: gap, inline: '' };
	const above = gap.slice(0, lineBreaksIn(gap).at(-1) ?? 0);
	const notes = isCommented(above) ? above : '';
	const end = skip(SPACE, gap, notes.length);
	return { notes, before: gap.slice(notes.length, end), inline: gap.slice(end) };
}

/** `runs` says, by index, how many members of an array are to count as that one. */
export function readContainer(
	text: string,
	container: Span,
	runs: ReadonlyMap<number, number>,
): WrittenContainer {
	const members: WrittenMember[] = [];
	const hasKeys = text[container.start] === '{';
	let first = endOfGap(text, container.start + 1);
	const [openingTail, firstLead] = splitTail(text.slice(container.start + 1, first));
	let lead = firstLead;
	let hasComma = false;
	while (first < container.end - 1) {
		const keyEnd = hasKeys ? endOfString(text, first) : first;
		const start = hasKeys ? endOfGap(text, endOfGap(text, keyEnd) + 1) : first;
		noteObject();
		let end = endOfValue(text, start);
		for (let more = (runs.get(members.length) ?? 1) - 1; more > 0; more--)
			end = endOfValue(text, endOfGap(text, endOfGap(text, end) + 1));
		const comma = endOfGap(text, end);
		hasComma = text[comma] === ',';
		const next = hasComma ? endOfGap(text, comma + 1) : comma;
		const [tail, rest] = splitTail(text.slice(hasComma ? comma + 1 : end, next));
		const { notes, before, inline } = splitLead(lead);
		members.push({
			start,
			end,
			notes,
			before,
			inline,
			key: text.slice(first, keyEnd),
			colon: text.slice(keyEnd, start),
			after: hasComma ? text.slice(end, comma) : '',
			tail,
		});
		[first, lead] = [next, rest];
	}
	return { tail: openingTail, members, hasTrailingComma: hasComma, closing: lead };
}
