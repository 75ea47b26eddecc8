// Where the values of a JSON text stand, for those that a query has moved or copied.

import { noteObject } from '../../src/heap.js';
import type { Value } from '../../src/model/items.js';
import {
	ArrayItem,
	isAtomic,
	isNumeric,
	MapItem,
	numberValue,
	stringValue,
} from '../../src/model/items.js';
import { lookUp } from '../../src/model/lookup.js';
import { hasLineBreak } from '../reformat/parts.js';
import type { Container } from './json-runs.js';
import type { Span } from './json-source.js';
import { JsonWalker } from './json-source.js';

/** An open container: what it was read as, unless a repeated key hides it, and its next member. */
interface Level {
	readonly value: Value | undefined;
	readonly start: number;
	next: number | string;
}

/** Has the containers, and those others that the serializer would spell in another way. */
export function spellingsIn(text: string, top: Value): Map<Value, Span> {
	const spans = new Map<Value, Span>();
	const levels: Level[] = [];
	const current = (): Value | undefined => {
		const level = levels.at(-1);
		if (level === undefined) return top;
		const { value, next } = level;
		if (value instanceof ArrayItem) return value.at((level.next as number)++);
		return value instanceof MapItem ? lookUp(value, next as string) : undefined;
	};
	const note = (value: Value | undefined, start: number): void => {
		noteObject();
		// Of two under one key, the query has seen the first.
		if (value !== undefined && !spans.has(value))
			spans.set(value, { start, end: scanner.position });
	};
	const open = (): void =>
		void levels.push({ value: current(), start: scanner.position - 1, next: 0 });
	const close = (): void => {
		const { value, start } = levels.pop() as Level;
		// All empty arrays are one item.
		if ((value as Container | undefined)?.size) note(value, start);
	};
	const walker = new JsonWalker(text, {
		startObject: open,
		startArray: open,
		endObject: close,
		endArray: close,
		key(key, isEscaped) {
			levels[levels.length - 1].next = isEscaped ? JSON.parse(`"${key}"`) : key;
		},
		string(written, isEscaped) {
			const value = current();
			if (isEscaped && value === JSON.parse(`"${written}"`))
				note(value, scanner.position - written.length - 2);
		},
		number(written) {
			const value = current();
			const isNumber = value !== undefined && value !== null && isAtomic(value) && isNumeric(value);
			if (isNumber && stringValue(value) !== written && numberValue(value) === Number(written))
				note(value, scanner.position - written.length);
		},
		boolean: current,
		null: current,
	});
	const { scanner } = walker;
	walker.endOfValue(0);
	return spans;
}

/** Gives the lines after the first another margin. `margin` is undefined where all is on one line. */
export function movedText(text: string, { start, end }: Span, margin: string | undefined): string {
	const written = text.slice(start, end);
	if (!hasLineBreak(written)) return written;
	const old =
		/^[ \t]*/.exec(
			text.slice(Math.max(text.lastIndexOf('\n', start), text.lastIndexOf('\r', start)) + 1, start),
		)?.[0] ?? '';
	return written.replace(new RegExp(`(\\r\\n?|\\n)${old}(?![\\r\\n])`, 'g'), `$1${margin ?? old}`);
}
