// Where the members of an object or array, and the comments around them, stand in a parsed JSON text.

import { noteObject } from '../../src/heap.js';
import type { JsonHandler } from '../../src/json/events.js';
import type { JsonParseOptions } from '../../src/json/parser.js';
import { JsonParser } from '../../src/json/parser.js';
import { JsonScanner, QUOTE } from '../../src/json/scanner.js';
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

const SPACE = /[ \t\r\n]*/y;
const BREAK_OR_COMMENT = /\/\/[^\r\n]*|\/\*[\s\S]*?\*\/|\r\n?|\n/g;

const ignore = (): void => {};
export const IGNORING: JsonHandler = {
	startObject: ignore,
	key: ignore,
	endObject: ignore,
	startArray: ignore,
	endArray: ignore,
	string: ignore,
	number: ignore,
	boolean: ignore,
	null: ignore,
};

/** For a text that has been parsed, and so has no fault. */
const PARSED_AGAIN: JsonParseOptions = {
	liberal: false,
	hasComments: true,
	multiple: false,
	rejectsDuplicates: false,
	escape: false,
	keepsSpelling: true,
	fallback: undefined,
	maxDepth: Number.POSITIVE_INFINITY,
	source: '',
	cureForLiberal: '',
	cureForMore: '',
};

/** Finds the ends of things in a text that has been parsed. */
export class JsonWalker {
	readonly scanner: JsonScanner;
	private readonly parser: JsonParser;

	constructor(
		readonly text: string,
		handler = IGNORING,
	) {
		this.scanner = new JsonScanner(text, PARSED_AGAIN);
		this.parser = new JsonParser(this.scanner, PARSED_AGAIN, handler);
	}

	endOfGap(start: number): number {
		this.scanner.position = start;
		this.scanner.peek();
		return this.scanner.position;
	}

	endOfValue(start: number): number {
		this.scanner.position = start;
		this.parser.parseText();
		return this.scanner.position;
	}
}

export function isCommented(gap: string): boolean {
	return gap.includes('/');
}

/** Of a text that has been parsed. */
export function hasComments(text: string): boolean {
	const { scanner } = new JsonWalker(text);
	for (
		const quoteOrSlash = /["/]/g;
		quoteOrSlash.test(text);
		quoteOrSlash.lastIndex = scanner.position
	) {
		scanner.position = quoteOrSlash.lastIndex - 1;
		if (text[scanner.position] === '/') return true;
		scanner.readString(QUOTE);
	}
	return false;
}

function lineBreaksIn(gap: string): number[] {
	return Array.from(gap.matchAll(BREAK_OR_COMMENT)).flatMap(({ 0: token, index }) =>
		token[0] === '/' ? [] : index,
	);
}

/** The comments that end the line on which a gap starts, and the rest of it. */
export function splitTail(gap: string): [tail: string, rest: string] {
	const tail = isCommented(gap) ? gap.slice(0, lineBreaksIn(gap)[0] ?? 0) : '';
	return isCommented(tail) ? [tail, gap.slice(tail.length)] : ['', gap];
}

export function splitLead(gap: string): Pick<WrittenMember, 'notes' | 'before' | 'inline'> {
	if (!isCommented(gap)) return { notes: '', before: gap, inline: '' };
	const above = gap.slice(0, lineBreaksIn(gap).at(-1) ?? 0);
	const notes = isCommented(above) ? above : '';
	const end = skip(SPACE, gap, notes.length);
	return { notes, before: gap.slice(notes.length, end), inline: gap.slice(end) };
}

/** `runs` says, by index, how many members of an array are to count as that one. */
export function readContainer(
	walker: JsonWalker,
	container: Span,
	runs: ReadonlyMap<number, number>,
): WrittenContainer {
	const { text } = walker;
	const members: WrittenMember[] = [];
	const hasKeys = text[container.start] === '{';
	let first = walker.endOfGap(container.start + 1);
	const [openingTail, firstLead] = splitTail(text.slice(container.start + 1, first));
	let lead = firstLead;
	let hasComma = false;
	while (first < container.end - 1) {
		const keyEnd = hasKeys ? walker.endOfValue(first) : first;
		const start = hasKeys ? walker.endOfGap(walker.endOfGap(keyEnd) + 1) : first;
		noteObject();
		let end = walker.endOfValue(start);
		for (let more = (runs.get(members.length) ?? 1) - 1; more > 0; more--)
			end = walker.endOfValue(walker.endOfGap(walker.endOfGap(end) + 1));
		const comma = walker.endOfGap(end);
		hasComma = text[comma] === ',';
		const next = hasComma ? walker.endOfGap(comma + 1) : comma;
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
