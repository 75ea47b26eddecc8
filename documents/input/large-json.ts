// JSON whose values would not fit in the heap. A long array holds only where its members start, and
// each is read from the text when it is needed.

import { Rereading } from '../../query/runtime/rereading.js';
import { requireRoomForItems } from '../../src/heap.js';
import { KeyIndex } from '../../src/json/key-index.js';
import { type JsonParseOptions, JsonParser, parseJson } from '../../src/json/parser.js';
import { JsonScanner } from '../../src/json/scanner.js';
import { HEAP_BYTES } from '../../src/limits.js';
import { ArrayItem, type Item, isSequence, MapItem, type Value } from '../../src/model/items.js';
import { IGNORING, JsonWalker } from '../edit/json-source.js';
import { exactValueBuilder, parseOptionsFor, sharingNumbers } from './json.js';
import type { Source } from './source.js';

/** The values of small records take up to this many times the length of their text. */
const GROWTH = 40;
const LONG = 1 << 16;
/** Each level is walked once more than the one above it. */
const MAX_LAZY_DEPTH = 4;

export function wouldFillHeap(length: number): boolean {
	return length * GROWTH > (HEAP_BYTES ?? Number.POSITIVE_INFINITY);
}

/** Where a member starts in the text, or else its value; a double is the one item of a list. */
export type Entry = number | Exclude<Value, number>;

export function entryOfValue(value: Value): Entry {
	return typeof value === 'number' ? [value] : value;
}

/** For a text that has been parsed, and so has no fault. */
export class LargeJson {
	private readonly walker: JsonWalker;
	private readonly builder = exactValueBuilder(sharingNumbers());
	private readonly scanner: JsonScanner;
	private readonly parser: JsonParser;

	constructor(
		private readonly text: string,
		options: JsonParseOptions,
	) {
		this.walker = new JsonWalker(text);
		this.scanner = new JsonScanner(text, options);
		this.parser = new JsonParser(this.scanner, options, this.builder);
	}

	valueAt(start: number, depth = 0): Value {
		const { text, walker } = this;
		const isArray = text[start] === '[';
		if (depth === MAX_LAZY_DEPTH || (!isArray && text[start] !== '{')) return this.read(start);
		const [keys, entries]: [KeyIndex, Entry[]] = [new KeyIndex(), []];
		for (let at = walker.endOfGap(start + 1); text[at] !== ']' && text[at] !== '}'; ) {
			const isNew = isArray || keys.add(this.read(at) as string) < 0;
			const from = isArray ? at : walker.endOfGap(walker.endOfGap(walker.endOfValue(at)) + 1);
			const end = walker.endOfValue(from);
			if (isNew)
				entries.push(end - from < LONG ? from : entryOfValue(this.valueAt(from, depth + 1)));
			if (entries.length % LONG === 0) requireRoomForItems(entries.length);
			at = walker.endOfGap(end);
			if (text[at] === ',') at = walker.endOfGap(at + 1);
		}
		return isArray ? this.arrayOf(entries) : new MapItem(keys.finish(), entries, true, this.read);
	}

	arrayOf(entries: readonly Entry[]): ArrayItem {
		const array = new ArrayItem(entries, this.read);
		const hasOnlyItems =
			entries.length > 1 &&
			entries.every(
				(entry) => entry !== null && (typeof entry !== 'number' || this.text[entry] !== 'n'),
			);
		return Object.assign(array, {
			view: hasOnlyItems
				? new Rereading(entries.length, (index) => array.at(index) as Item)
				: undefined,
		});
	}

	private readonly read = (entry: Entry): Value => {
		if (typeof entry !== 'number') return isSequence(entry) ? entry[0] : entry;
		this.scanner.position = entry;
		this.parser.parseText();
		return this.builder.take();
	};
}

export function readLargeJson(text: string, source: Source): Item | null {
	const options = parseOptionsFor(source);
	parseJson(text, options, IGNORING);
	return new LargeJson(text, options).valueAt(new JsonWalker(text).endOfGap(0)) as Item | null;
}
