// Reading CSV, from the 4.0 draft.

import { decodeResource } from '../../../src/input/decode.js';
import { asAtomic } from '../../../src/model/conversion.js';
import type { Value } from '../../../src/model/items.js';
import {
	ArrayItem,
	FunctionItem,
	type Item,
	integer,
	isStringLike,
	itemsOf,
	type MapItem,
	stringValue,
	toValue,
} from '../../../src/model/items.js';
import type { TreeHandler } from '../../../src/model/tree-events.js';
import { DRAFT_RULES } from '../../../src/settings.js';
import type { CallContext } from '../../context/call-context.js';
import { type OptionValues, readOptions } from '../../context/options.js';
import { fetchStable } from '../../context/resources.js';
import { type Declaration, define } from '../../declarations/define.js';
import { mapOf } from '../containers/map-builder.js';
import { sendElement } from '../result-trees.js';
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
	const send = (handler: TreeHandler): void => {
		const sendList = <Member>(
			name: string,
			list: readonly Member[],
			sendOne: (member: Member, index: number) => void,
		): void => sendElement(handler, name, () => list.forEach(sendOne));
		const sendField = (text: string, index: number): void =>
			sendElement(handler, 'field', text, ['column', columns[index]]);
		sendElement(handler, 'csv', () => {
			if (columns.some((name) => name !== ''))
				sendList('columns', columns, (name) => sendElement(handler, 'column', name));
			sendList('rows', rows, (fields) => sendList('row', fields, sendField));
		});
	};
	return context.build({ root: 'document', send }, { baseUri: context.environment.baseUri });
}

/** A file's whole text is read by the separator that it names, and errors call it by its name. */
function reader<Types extends typeof DELIMITER_OPTIONS>(
	types: Types,
	read: (text: string, options: OptionValues<Types>, name: string, context: CallContext) => Value,
): (text: string | undefined, map: MapItem | undefined, context: CallContext) => Value {
	return (text, map, context) => {
		const options = readOptions(map, types, DRAFT_RULES);
		if (text === undefined) return null;
		const file = fileTexts(context).get(text);
		if (file === undefined) return read(text, options, 'the CSV text', context);
		return read(
			...withFileSeparator(text, options as CsvSyntax & typeof options, file),
			file,
			context,
		);
	};
}

export const CSV_FUNCTIONS: readonly Declaration[] = [
	define(
		'csv-to-arrays($value as xs:string?, $options as map(*)? := map {}) as array(xs:string)*',
		{
			run: reader(DELIMITER_OPTIONS, (text, options, name, { environment }) =>
				toValue(parseCsv(text, options, name, environment).map((row) => new ArrayItem(row))),
			),
		},
	),
	define('parse-csv($value as xs:string?, $options as map(*)? := map {}) as map(*)?', {
		run: reader(TABLE_OPTIONS, (text, options, name, { environment }) =>
			toRecord(readTable(text, options, name, environment)),
		),
	}),
	define('csv-to-xml($value as xs:string?, $options as map(*)? := map {}) as document-node()?', {
		run: reader(TABLE_OPTIONS, (text, options, name, context) =>
			toXml(readTable(text, options, name, context.environment), context),
		),
	}),
	define('csv-doc($source as xs:string?, $options as map(*)? := map {}) as map(*)?', {
		readsResources: true,
		run: reader(TABLE_OPTIONS, (href, options, _, context) => {
			const { uri, ...resource } = fetchStable(href, context);
			const text = decodeResource(resource, 'csv', uri);
			return toRecord(
				readTable(...withFileSeparator(text, options, uri), uri, context.environment),
			);
		}),
	}),
];
