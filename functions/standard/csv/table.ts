// The header and the columns of parsed CSV.

import { quote, XPathError } from '../../../src/errors.js';
import {
	asBoolean,
	asInteger,
	asOptionalString,
	asString,
	atomize,
	wrongType,
} from '../../../src/model/conversion.js';
import { type Atomic, type Item, integer, stringValue } from '../../../src/model/items.js';
import type { Environment } from '../../context/environment.js';
import type { OptionValues } from '../../context/options.js';
import { parseCsv } from './parser.js';

export function asPosition(items: readonly Item[], what: string): number {
	const position = asInteger(items, what);
	if (position < 1) throw wrongType(what, 'a positive integer', [integer(position)]);
	return position;
}

export const DELIMITER_OPTIONS = {
	separator: asString,
	'quote-character': asString,
	'comment-marker': asOptionalString,
	'trim-whitespace': asBoolean,
};

export const TABLE_OPTIONS = {
	...DELIMITER_OPTIONS,
	/** Whether the first row has the names of the columns, or else those names. */
	header(items: readonly Item[], what: string): boolean | string[] {
		if (items.length === 1 && typeof items[0] === 'boolean') return items[0];
		return atomize(items, what).map((name) => asString([name], what));
	},
	'select-columns': (items: readonly Item[], what: string): number[] =>
		atomize(items, what).map((one) => asPosition([one], what)),
	'trim-rows': asBoolean,
};

export type TableOptions = OptionValues<typeof TABLE_OPTIONS>;

export interface Table {
	readonly columns: readonly string[];
	readonly rows: readonly (readonly string[])[];
}

export function readTable(
	text: string,
	options: TableOptions,
	source: string,
	environment: Environment,
): Table {
	const { header = false, 'select-columns': selected = [], 'trim-rows': trimsRows } = options;
	const all = parseCsv(text, options, source, environment);
	const positions =
		selected.length === 0 && trimsRows ? all[0]?.map((_, index) => index + 1) : selected;
	const rows = positions?.length
		? all.map((row) => positions.map((position) => row[position - 1] ?? ''))
		: all;
	if (header !== true) return { columns: header || [], rows };
	return { columns: rows[0]?.map((name) => name.trim()) ?? [], rows: rows.slice(1) };
}

export function noSuchColumn(name: Atomic, columns: readonly string[]): XPathError {
	const known =
		columns.length > 0
			? `the columns are ${columns.map(quote).join(', ')}`
			: 'none has a name without the option header';
	return new XPathError('FOCV0004', `There is no column ${quote(stringValue(name))}; ${known}.`);
}
