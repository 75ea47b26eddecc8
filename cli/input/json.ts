// JSON as the command reads it: with every character, and with exact numbers.

import { NUMBER_FORMATS } from '../../functions/parse-json.js';
import { requireRoom } from '../../src/heap.js';
import type { JsonHandler } from '../../src/json/events.js';
import { type JsonParseOptions, parseJson } from '../../src/json/parser.js';
import { ValueBuilder } from '../../src/json/value-builder.js';
import { type Item, integer } from '../../src/model/items.js';
import { EXACT_DIGITS } from '../../src/model/numbers.js';

export interface JsonText {
	readonly text: string;
	/** What errors call it. */
	readonly name: string;
	/** Of a record: its line in the file. */
	readonly line?: number;
	/** It holds any number of texts, which are read as the members of one array. */
	readonly multiple?: boolean;
	/** It may have comments and trailing commas. */
	readonly hasComments?: boolean;
}

/** `keepsSpelling` leaves the escapes in strings as they are. */
export function parseOptionsFor(
	{ name, line, multiple = false, hasComments }: Omit<JsonText, 'text'>,
	maxDepth: number,
	keepsSpelling = false,
): JsonParseOptions {
	return {
		liberal: false,
		rejectsDuplicates: false,
		escape: false,
		fallback: undefined,
		cureForLiberal: '',
		hasComments,
		cureForComments: line === undefined ? '; to allow them, use --input jsonc' : '',
		multiple,
		keepsSpelling,
		maxDepth,
		source: name,
		firstLine: line,
		cureForMore:
			line === undefined
				? 'for JSON Lines use --input jsonl, and for any series of texts --slurp'
				: 'a line holds one record',
	};
}

export function sendJson(
	json: JsonText,
	maxDepth: number,
	keepsSpelling: boolean,
	handler: JsonHandler,
): void {
	parseJson(json.text, parseOptionsFor(json, maxDepth, keepsSpelling), handler);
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

export function exactValueBuilder(): ValueBuilder {
	return new ValueBuilder({ keepsLastDuplicate: false, parseNumber, nullValue: null, requireRoom });
}

/** The texts that one reader reads share their lists of keys. */
export class JsonReader {
	private readonly builder = exactValueBuilder();

	constructor(private readonly maxDepth: number) {}

	read(json: JsonText): Item | null {
		const { builder } = this;
		if (json.multiple) builder.startArray();
		sendJson(json, this.maxDepth, false, builder);
		if (json.multiple) builder.endArray();
		return builder.take();
	}
}
