// Reading CSV, from the 4.0 draft.

import type { Document } from 'slimdom';
import { quote, XPathError } from '../../../src/errors.js';
import { decodeResource } from '../../../src/input/decode.js';
import { asAtomic, asOptionalString } from '../../../src/model/conversion.js';
import {
	ArrayItem,
	FunctionItem,
	type Item,
	integer,
	isStringLike,
	itemsOf,
	stringValue,
	toValue,
} from '../../../src/model/items.js';
import { keepLocation } from '../../../src/model/source-form.js';
import { domTree } from '../../../src/model/tree.js';
import { DRAFT_RULES } from '../../../src/settings.js';
import type { CallContext, XPathFunction } from '../../context/definition.js';
import { type OptionType, type OptionValues, readOptions } from '../../context/options.js';
import { fetchStable } from '../../context/resources.js';
import { mapOf } from '../containers/map-builder.js';
import { define } from '../define.js';
import { addElement, createRootElement } from '../result-trees.js';
import { parseCsv } from './parser.js';
import {
	asPosition,
	DELIMITER_OPTIONS,
	readTable,
	TABLE_OPTIONS,
	type Table,
	type TableOptions,
} from './table.js';

const THE_TEXT = 'the CSV text';

function toRecord({ columns, rows }: Table): Item {
	const positions = new Map<string, number>();
	for (const [index, name] of columns.entries()) {
		if (name !== '' && !positions.has(name)) positions.set(name, index + 1);
	}
	const get = new FunctionItem(undefined, 2, (row, column) => {
		const key = asAtomic(itemsOf(column), 'The column', 'a name or a position');
		const position = isStringLike(key)
			? positions.get(stringValue(key))
			: asPosition([key], 'The column');
		if (position === undefined)
			throw new XPathError('FOCV0004', `There is no column ${quote(stringValue(key))}.`);
		return [rows[asPosition(itemsOf(row), 'The row') - 1]?.[position - 1] ?? ''];
	});
	return mapOf([
		['columns', toValue(columns)],
		['column-index', mapOf(Array.from(positions, ([name, position]) => [name, integer(position)]))],
		['rows', toValue(rows.map((row) => new ArrayItem(row)))],
		['get', get],
	]);
}

function toXml({ columns, rows }: Table, context: CallContext): Item {
	const root = createRootElement('csv');
	if (columns.some((name) => name !== '')) {
		const names = addElement(root, 'columns');
		for (const name of columns) addElement(names, 'column', name);
	}
	const body = addElement(root, 'rows');
	for (const fields of rows) {
		const row = addElement(body, 'row');
		for (const [index, text] of fields.entries()) {
			const field = addElement(row, 'field', text);
			if (columns[index]) field.setAttribute('column', columns[index]);
		}
	}
	const document = root.ownerDocument as Document;
	document.append(root);
	keepLocation(document, { baseUri: context.environment.baseUri });
	return context.nodeAt([document], domTree);
}

/** Spreadsheets also save with semicolons or tabs, and may say so in a line such as `sep=;`. */
function readFile(text: string, options: TableOptions, uri: string): Table {
	const hint = /^"?sep=(.)"?(?:\r\n?|\n)/.exec(text);
	if (hint !== null)
		return readTable(text.slice(hint[0].length), { separator: hint[1], ...options }, uri);
	const table = readTable(text, options, uri);
	const [firstLines] = /^.*(?:[\r\n]+.*){0,9}/.exec(text) as RegExpExecArray;
	const rival = firstLines
		.split(/[\r\n]+/)
		.filter((line) => !line.includes(','))
		.join()
		.match(/[;\t]/)?.[0];
	if (options.separator !== undefined || rival === undefined) return table;
	throw new XPathError(
		'FOCV0001',
		`${uri} seems to have ${quote(rival)} between its fields; give the option separator, even if it is a comma.`,
	);
}

/** Each takes a string, which may be absent, and options. */
function reader<Types extends Record<string, OptionType<unknown>>>(
	signature: string,
	types: Types,
	read: (text: string, options: OptionValues<Types>, context: CallContext) => readonly Item[],
): XPathFunction {
	return define(signature, ([value, map], context) => {
		const text = asOptionalString(value, 'The first argument');
		const options = readOptions(map, types, DRAFT_RULES);
		return text === undefined ? [] : read(text, options, context);
	});
}

export const CSV_FUNCTIONS: readonly XPathFunction[] = [
	reader('csv-to-arrays(value, options?)', DELIMITER_OPTIONS, (text, options) =>
		Array.from(parseCsv(text, options, THE_TEXT), (row) => new ArrayItem(row)),
	),
	reader('parse-csv(value, options?)', TABLE_OPTIONS, (text, options) => [
		toRecord(readTable(text, options, THE_TEXT)),
	]),
	reader('csv-to-xml(value, options?)', TABLE_OPTIONS, (text, options, context) => [
		toXml(readTable(text, options, THE_TEXT), context),
	]),
	reader('csv-doc(source, options?)', TABLE_OPTIONS, (href, options, context) => {
		const resource = fetchStable(href, context);
		return [
			toRecord(readFile(decodeResource(resource, 'csv', resource.uri), options, resource.uri)),
		];
	}),
];
