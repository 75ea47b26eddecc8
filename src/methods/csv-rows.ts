// The rows that the csv method makes of its items.

import { quote, XPathError } from '../errors.js';
import { describeItem } from '../model/conversion.js';
import {
	ArrayItem,
	type Atomic,
	type Item,
	itemsOf,
	MapItem,
	membersOf,
	stringValue,
} from '../model/items.js';
import { lookUp } from '../model/lookup.js';

export function notTabular(problem: string): XPathError {
	return new XPathError(
		'SERE0025',
		`The csv method needs arrays or maps of atomic items or nodes, or one map with "rows": ${problem}.`,
	);
}

const isArray = (item: unknown): item is ArrayItem => item instanceof ArrayItem;

/** Rows that are given as one array of arrays, as JavaScript and JSON must give them. */
export function unwrapRows(items: readonly Item[]): readonly Item[] {
	if (items.length !== 1 || !isArray(items[0])) return items;
	const members = membersOf(items[0]);
	return members.every(isArray) ? members : items;
}

/** As `parse-csv` gives it. A record may have a field named "rows" too, but that is no array. */
function isTable(map: Item): boolean {
	if (!(map instanceof MapItem)) return false;
	const rows = lookUp(map, 'rows');
	if (rows === null) return map.size === 1 || lookUp(map, 'columns') !== undefined;
	return rows !== undefined && itemsOf(rows).some(isArray);
}

export function holdsRecords(array: ArrayItem): boolean {
	const first = array.size > 0 && array.at(0);
	return first instanceof MapItem && first.size > 0;
}

/** One of these lasts for a whole result, whose first record sets the columns. */
export class CsvRows {
	private columns: readonly Atomic[] | undefined = undefined;

	constructor(private readonly hasHeader: boolean) {}

	/** The draft takes a map that is the only item for a table, whatever it holds. */
	*of(items: Iterable<Item>, allowsLoneRecord: boolean): Generator<ArrayItem> {
		let first: Item | undefined;
		let count = 0;
		for (const item of items) {
			first ??= item;
			if (isTable(first)) {
				if (count > 0) throw notTabular('more follows the map');
				yield* this.ofTable(first as MapItem);
			} else if (isArray(item) && holdsRecords(item)) {
				for (const member of membersOf(item).flatMap(itemsOf)) yield* this.ofRow(member);
			} else yield* this.ofRow(item);
			count++;
		}
		if (count === 1 && first instanceof MapItem && !isTable(first) && !allowsLoneRecord) {
			throw notTabular('this map has none; put a lone row in an array');
		}
	}

	private *ofTable(table: MapItem): Generator<ArrayItem> {
		if (this.hasHeader) {
			const given = lookUp(table, 'columns');
			if (given === undefined) throw notTabular('csv-header needs "columns" as well');
			const columns = itemsOf(given);
			if (columns.length === 1 && isArray(columns[0])) yield columns[0];
			else if (columns.length > 0) yield new ArrayItem(columns);
		}
		for (const row of unwrapRows(itemsOf(lookUp(table, 'rows') ?? null))) yield* this.ofRow(row);
	}

	private *ofRow(row: Item): Generator<ArrayItem> {
		if (isArray(row)) yield row;
		else if (row instanceof MapItem) yield* this.ofRecord(row);
		else throw notTabular(`a row is ${describeItem(row)}`);
	}

	private *ofRecord(record: MapItem): Generator<ArrayItem> {
		if (this.columns === undefined) {
			this.columns = record.keys;
			if (this.hasHeader) yield new ArrayItem(record.keys);
		}
		if (record.keys === this.columns) return yield new ArrayItem(membersOf(record));
		const fields = this.columns.map((name) => lookUp(record, name));
		if (fields.filter((field) => field !== undefined).length < record.size) {
			const extra = record.keys.find((key) => !this.columns?.includes(key)) as Atomic;
			throw notTabular(`the first map sets the columns, and lacks ${quote(stringValue(extra))}`);
		}
		yield new ArrayItem(fields.map((field) => field ?? null));
	}
}
