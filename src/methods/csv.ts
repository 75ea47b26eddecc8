// The csv method of the 4.0 draft.

import { XPathError } from '../errors.js';
import { describeItem } from '../model/conversion.js';
import {
	ArrayItem,
	type Atomic,
	type Item,
	isAtomic,
	isNumeric,
	isSequence,
	itemsOf,
	MapItem,
	memberAt,
	membersOf,
	NodeItem,
	stringValue,
	type Value,
} from '../model/items.js';
import { stringValueOfNode } from '../model/tree.js';
import { expandingEscaper } from '../output/character-expansion.js';
import { createEncodingCheck } from '../output/escaping.js';
import type { Output, Steps } from '../output/output.js';
import type { OutputOptions } from '../parameters/resolve.js';

/** What makes a spreadsheet take a field for a formula, full-width forms included. */
const FORMULA_START = /^(?:[\t\n\r]|\s*[=+\-@＝＋－＠])/;

function notTabular(problem: string): XPathError {
	return new XPathError(
		'SERE0025',
		`The csv method needs arrays of atomic items or nodes, or one map with "rows": ${problem}.`,
	);
}

/** Rows that are given as one array of arrays, as JavaScript and JSON must give them. */
export function unwrapRows(items: readonly Item[]): readonly Item[] {
	if (items.length !== 1 || !(items[0] instanceof ArrayItem)) return items;
	const members = membersOf(items[0]);
	return members.every((member) => member instanceof ArrayItem) ? members : items;
}

function entry(table: MapItem, name: string): readonly Item[] | undefined {
	const index = table.keys.findIndex((key) => stringValue(key) === name);
	return index < 0 ? undefined : itemsOf(memberAt(table, index));
}

function* tableRows(table: MapItem, hasHeader: boolean): Generator<Item> {
	const rows = entry(table, 'rows');
	if (rows === undefined) throw notTabular('this map has none');
	if (hasHeader) {
		const columns = entry(table, 'columns');
		if (columns === undefined) throw notTabular('csv-header needs "columns" as well');
		const isArray = columns.length === 1 && columns[0] instanceof ArrayItem;
		if (columns.length > 0) yield isArray ? columns[0] : new ArrayItem(columns);
	}
	yield* unwrapRows(rows);
}

function* rowsOf(items: Iterable<Item>, hasHeader: boolean): Generator<Item> {
	let previous: Item | undefined;
	for (const item of items) {
		if (previous instanceof MapItem) throw notTabular('more follows the map');
		if (item instanceof MapItem && previous === undefined) yield* tableRows(item, hasHeader);
		else yield item;
		previous = item;
	}
}

function fieldOf(member: Value): Atomic {
	if (member === null) return '';
	if (isAtomic(member)) return member;
	if (member instanceof NodeItem) return stringValueOfNode(member.node, member.tree);
	throw notTabular(`a field is ${isSequence(member) ? 'several items' : describeItem(member)}`);
}

export function* writeCsv(items: Iterable<Item>, options: OutputOptions, output: Output): Steps {
	const { csvSeparator, csvQuote, csvEscapeFormulas } = options;
	const check = createEncodingCheck(options.charset, 'the csv method');
	const expand = expandingEscaper(options, check, check);
	check(csvSeparator + csvQuote);

	const fieldText = (field: Atomic, isAlone: boolean): string => {
		let text = expand(stringValue(field)).replace(/\r\n?/g, '\n');
		if (csvEscapeFormulas && !isNumeric(field) && FORMULA_START.test(text)) text = `'${text}`;
		// A lone empty field would otherwise read as a row without fields.
		const needsQuotes =
			text === '' ? isAlone : [csvSeparator, csvQuote, '\n'].some((one) => text.includes(one));
		return needsQuotes
			? csvQuote + text.split(csvQuote).join(csvQuote + csvQuote) + csvQuote
			: text;
	};

	for (const row of rowsOf(items, options.csvHeader)) {
		if (!(row instanceof ArrayItem)) throw notTabular(`a row is ${describeItem(row)}`);
		const fields = membersOf(row).map((member) =>
			fieldText(fieldOf(member), row.members.length === 1),
		);
		output.write(`${fields.join(csvSeparator)}\n`);
		if (output.isFull) yield;
	}
}
