// JSON as documents are read: with every character, and with exact numbers.

import { NUMBER_FORMATS } from '../../functions/parse-json.js';
import { requireRoom } from '../../src/heap.js';
import { type JsonParseOptions, parseJson } from '../../src/json/parser.js';
import { isDigit, QUOTE } from '../../src/json/scanner.js';
import { ValueBuilder } from '../../src/json/value-builder.js';
import { type Item, integer } from '../../src/model/items.js';
import { EXACT_DIGITS } from '../../src/model/numbers.js';
import { Shapes } from './json-shapes.js';
import type { Source } from './source.js';

export interface JsonText {
	readonly text: string;
	/** Of a record: its line in the file. */
	readonly line?: number;
	/** It holds any number of texts, which are read as the members of one array. */
	readonly multiple?: boolean;
}

/** `keepsSpelling` leaves the escapes in strings as they are. */
export function parseOptionsFor(
	{ name, hasComments, limits, notices }: Source,
	{ line, multiple = false }: Omit<JsonText, 'text'> = {},
	keepsSpelling = false,
): JsonParseOptions {
	return {
		liberal: false,
		rejectsDuplicates: false,
		escape: false,
		fallback: undefined,
		cureForLiberal: '',
		hasComments,
		cureForComments:
			line === undefined ? `; to allow them, use ${notices.advice('format jsonc')}` : '',
		multiple,
		keepsSpelling,
		maxDepth: limits.depth,
		source: name,
		firstLine: line,
		cureForMore: line === undefined ? notices.advice('several texts') : 'a line holds one record',
	};
}

/** Most numbers in records are short runs of digits. */
function parseNumber(text: string): Item {
	let value = 0;
	for (let index = 0; index < text.length; index++) {
		const digit = text.charCodeAt(index) - 0x30;
		if (digit < 0 || digit > 9 || index === EXACT_DIGITS) return NUMBER_FORMATS.adaptive(text);
		value = value * 10 + digit;
	}
	return integer(value);
}

/** Equal numbers of few digits are one item, which an edit could not tell apart. */
export function sharingNumbers(): (text: string) => Item {
	const known = new Map<string, Item>();
	return (text) => {
		if (text.length > 4) return parseNumber(text);
		if (!known.has(text)) known.set(text, parseNumber(text));
		return known.get(text) as Item;
	};
}

export function exactValueBuilder(numberOf = parseNumber): ValueBuilder {
	return new ValueBuilder({
		keepsLastDuplicate: false,
		parseNumber: numberOf,
		nullValue: null,
		requireRoom,
	});
}

/** The texts that one reader reads share their lists of keys. */
export class JsonReader {
	private readonly builder = exactValueBuilder();

	constructor(private readonly source: Source) {}

	read(json: JsonText): Item | null {
		const { builder } = this;
		if (json.multiple) builder.startArray();
		parseJson(json.text, parseOptionsFor(this.source, json), builder);
		if (json.multiple) builder.endArray();
		return builder.take();
	}
}

/** Not for records that are kept, since each holds its text. */
export function shapesFor(source: Source): Shapes {
	const [builder, options] = [exactValueBuilder(), parseOptionsFor(source)];
	return new Shapes(options.maxDepth, (text) => {
		const first = text.charCodeAt(0);
		if (first === QUOTE && !text.includes('\\')) return text.slice(1, -1);
		if (isDigit(first)) return parseNumber(text);
		parseJson(text, options, builder);
		return builder.take();
	});
}
