// JSON as the command reads it: with every character, and with exact numbers.

import { NUMBER_FORMATS } from '../../functions/parse-json.js';
import type { JsonHandler } from '../../src/json/events.js';
import { parseJson } from '../../src/json/parser.js';
import { ValueBuilder } from '../../src/json/value-builder.js';
import type { Item } from '../../src/model/items.js';

export interface JsonText {
	readonly text: string;
	/** What errors call it. */
	readonly name: string;
	/** Of a record: its line in the file. */
	readonly line?: number;
	/** It holds any number of texts, which are read as the members of one array. */
	readonly multiple?: boolean;
}

/** `keepsSpelling` leaves the escapes in strings as they are. */
export function sendJson(
	{ text, name, line, multiple = false }: JsonText,
	maxDepth: number,
	keepsSpelling: boolean,
	handler: JsonHandler,
): void {
	const cureForMore =
		line === undefined
			? 'for JSON Lines use --input jsonl, and for any series of texts --slurp'
			: 'a line holds one record';
	const syntax = {
		liberal: false,
		rejectsDuplicates: false,
		escape: false,
		fallback: undefined,
		cureForLiberal: '',
	};
	parseJson(
		text,
		{ ...syntax, multiple, keepsSpelling, maxDepth, source: name, firstLine: line, cureForMore },
		handler,
	);
}

const BUILDING = {
	keepsLastDuplicate: false,
	parseNumber: NUMBER_FORMATS.adaptive,
	nullValue: null,
};

export function readJson(json: JsonText, maxDepth: number): Item | null {
	const builder = new ValueBuilder(BUILDING);
	if (json.multiple) builder.startArray();
	sendJson(json, maxDepth, false, builder);
	if (json.multiple) builder.endArray();
	return builder.result;
}
