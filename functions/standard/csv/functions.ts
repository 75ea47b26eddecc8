// Reading CSV, from the 4.0 draft.

import type { Document } from 'slimdom';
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
import { type OptionValues, readOptions } from '../../context/options.js';
import { fetchStable } from '../../context/resources.js';
import { mapOf } from '../containers/map-builder.js';
import { define } from '../define.js';
import { addElement, createRootElement } from '../result-trees.js';
import { type CsvSyntax, parseCsv } from './parser.js';
import { fileTexts, withFileSeparator } from './separators.js';
import {
	asPosition,
	DELIMITER_OPTIONS,
	noSuchColumn,
	readTable,
	TABLE_OPTIONS,
	type Table,
} from './table.js';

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
		if (position === undefined) throw noSuchColumn(key, columns);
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

type Read<Options> = (text: string, options: Options, name: string, context: CallContext) => Item[];

/** Each takes a string, which may be absent, and options. */
function reader<Types extends typeof DELIMITER_OPTIONS>(
	signature: string,
	types: Types,
	read: Read<OptionValues<Types>>,
): XPathFunction {
	return define(signature, ([value, map], context) => {
		const text = asOptionalString(value, 'The first argument');
		const options = readOptions(map, types, DRAFT_RULES);
		if (text === undefined) return [];
		const file = fileTexts(context).get(text);
		if (file === undefined) return read(text, options, 'the CSV text', context);
		return read(
			...withFileSeparator(text, options as CsvSyntax & typeof options, file),
			file,
			context,
		);
	});
}

export const CSV_FUNCTIONS: readonly XPathFunction[] = [
	reader('csv-to-arrays(value, options?)', DELIMITER_OPTIONS, (text, options, name) =>
		Array.from(parseCsv(text, options, name), (row) => new ArrayItem(row)),
	),
	reader('parse-csv(value, options?)', TABLE_OPTIONS, (text, options, name) => [
		toRecord(readTable(text, options, name)),
	]),
	reader('csv-to-xml(value, options?)', TABLE_OPTIONS, (text, options, name, context) => [
		toXml(readTable(text, options, name), context),
	]),
	reader('csv-doc(source, options?)', TABLE_OPTIONS, (href, options, _, context) => {
		const { uri, ...resource } = fetchStable(href, context);
		const text = decodeResource(resource, 'csv', uri);
		return [toRecord(readTable(...withFileSeparator(text, options, uri), uri))];
	}),
];
