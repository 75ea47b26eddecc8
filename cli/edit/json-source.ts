// Where the members of an object or array stand in a JSON text that has been parsed.

export interface Span {
	readonly start: number;
	readonly end: number;
}

export interface WrittenMember extends Span {
	/** The whitespace before it, and that between its value and the comma or bracket. */
	readonly before: string;
	readonly after: string;
	/** With its quotes; empty in an array. */
	readonly key: string;
	/** With the whitespace around it; empty in an array. */
	readonly colon: string;
}

const SPACE = /[ \t\r\n]*/y;
const WORD = /[^,\]} \t\r\n]*/y;
const STRUCTURE = /["[\]{}]/g;

function skip(pattern: RegExp, text: string, start: number): number {
	pattern.lastIndex = start;
	pattern.test(text);
	return pattern.lastIndex;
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
		else depth += '[{'.includes(text[at - 1]) ? 1 : -1;
	} while (depth > 0);
	return at;
}

export function spanOfText(text: string): Span {
	return { start: skip(SPACE, text, 0), end: text.trimEnd().length };
}

export function membersIn(text: string, container: Span): WrittenMember[] {
	const members: WrittenMember[] = [];
	for (let at = container.start + 1; skip(SPACE, text, at) < container.end - 1; ) {
		const first = skip(SPACE, text, at);
		const hasKey = text[container.start] === '{';
		const keyEnd = hasKey ? endOfString(text, first) : first;
		const start = hasKey ? skip(SPACE, text, text.indexOf(':', keyEnd) + 1) : first;
		const end = endOfValue(text, start);
		const next = skip(SPACE, text, end);
		const [before, key, colon] = [
			text.slice(at, first),
			text.slice(first, keyEnd),
			text.slice(keyEnd, start),
		];
		members.push({ start, end, before, key, colon, after: text.slice(end, next) });
		at = next + 1;
	}
	return members;
}
