// The csv method of the 4.0 draft.

import { withLineFeeds } from '../model/characters.js';
import { describeItem } from '../model/conversion.js';
import {
	type Item,
	isAtomic,
	isSequence,
	membersOf,
	NodeItem,
	stringValue,
	type Value,
} from '../model/items.js';
import { expandingEscaper } from '../output/character-expansion.js';
import { createEncodingCheck } from '../output/escaping.js';
import type { Output, Steps } from '../output/output.js';
import type { OutputOptions } from '../parameters/resolve.js';
import { CsvRows, notTabular } from './csv-rows.js';

/** What makes a spreadsheet take a field for a formula, full-width forms included. */
const FORMULA_START = /^(?:[\t\n\r]|\s*[=+\-@＝＋－＠])/;
const SIGNED_NUMBER = /^[+-](?:[\d.,]+(?:[eE][+-]?\d+)?|INF)$/;

export function looksLikeFormula(text: string): boolean {
	return FORMULA_START.test(text) && !SIGNED_NUMBER.test(text);
}

export function csvTextOf(member: Value): string {
	if (member === null) return '';
	if (isAtomic(member)) return stringValue(member);
	if (member instanceof NodeItem) return member.stringValue;
	throw notTabular(`a field is ${isSequence(member) ? 'several items' : describeItem(member)}`);
}

/** `isAlone` says that the row has no other field. */
export function csvFieldWriter(
	options: OutputOptions,
): (value: string, isAlone: boolean) => string {
	const { csvSeparator, csvQuote, csvEscapeFormulas } = options;
	const check = createEncodingCheck(options.charset, 'the csv method');
	const expand = expandingEscaper(options, check, check);
	check(csvSeparator + csvQuote);
	return (value, isAlone) => {
		let text = withLineFeeds(expand(value));
		if (csvEscapeFormulas && looksLikeFormula(text)) text = `'${text}`;
		// A lone empty field would otherwise read as a row without fields.
		const needsQuotes =
			text === ''
				? isAlone
				: text.includes(csvSeparator) || text.includes(csvQuote) || text.includes('\n');
		return needsQuotes
			? csvQuote + text.split(csvQuote).join(csvQuote + csvQuote) + csvQuote
			: text;
	};
}

export function* writeCsv(items: Iterable<Item>, options: OutputOptions, output: Output): Steps {
	const writeField = csvFieldWriter(options);
	for (const row of new CsvRows(options.csvHeader).of(items, false)) {
		const fields = membersOf(row).map((member) => writeField(csvTextOf(member), row.size === 1));
		output.write(`${fields.join(options.csvSeparator)}\n`);
		if (output.isFull) yield;
	}
}
