// Serializes results, with what only this layer adds: plain lines, CSV across inputs, and warnings.

import { castToString } from '../functions/values/cast.js';
import type { Session } from '../query/session.js';
import { quote, XPathError } from '../src/errors.js';
import { csvTextOf, looksLikeFormula } from '../src/methods/csv.js';
import { CsvRows, holdsRecords } from '../src/methods/csv-rows.js';
import { serializeItems } from '../src/methods/index.js';
import {
	ArrayItem,
	type Item,
	isAtomic,
	membersOf,
	NodeItem,
	type Value,
} from '../src/model/items.js';
import { ELEMENT_NODE, isDocument } from '../src/model/tree.js';
import { type PieceSource, toText } from '../src/output/destinations.js';
import type { Piece } from '../src/output/output.js';
import { parametersFromHost } from '../src/parameters/from-host.js';
import { type OutputOptions, resolveOptions } from '../src/parameters/resolve.js';
import type { ParameterValues } from '../src/parameters/table.js';
import type { Policy } from '../src/settings.js';
import type { Notices } from './notices.js';
import type { DocumentQuery } from './query/document-query.js';

/** For a result that comes from JSON. As in other tools, a slash is not escaped. */
export const JSON_DEFAULTS: ParameterValues = { method: 'json', 'escape-solidus': false };

export function isMarkup(item: Item): item is NodeItem {
	return (
		item instanceof NodeItem &&
		(item.node.nodeType === ELEMENT_NODE || isDocument(item.node.nodeType))
	);
}

/** XPath would write a million as 1.0E6. */
export function spreadsheetTextOf(member: Value): string {
	return typeof member === 'number' && Number.isFinite(member) ? String(member) : csvTextOf(member);
}

export function warnOfFormula(field: string, notices: Notices): void {
	if (!looksLikeFormula(field)) return;
	const cure = `${notices.advice('parameter', 'csv-escape-formulas=yes')} prevents that, and =no allows it`;
	notices.warn(
		`A spreadsheet may run the field ${quote(field)} as a formula; ${cure}.`,
		'formulas',
	);
}

/** The string value of an item, or the JSON of a map or an array, which have none. */
function lineOf(item: Item, asJson: OutputOptions): string {
	if (isAtomic(item)) return castToString(item);
	if (item instanceof NodeItem) return item.stringValue;
	return toText(() => serializeItems([item], asJson), asJson);
}

function asLines(items: Iterable<Item>, options: OutputOptions): Iterable<Piece> {
	const asJson = resolveOptions(JSON_DEFAULTS, options);
	function* lines(): Generator<string> {
		for (const item of items) yield `${lineOf(item, asJson)}\n`;
	}
	return serializeItems(lines(), { ...options, itemSeparator: '' });
}

function* inspected<Kind>(items: Iterable<Kind>, inspect: (item: Kind) => void): Generator<Kind> {
	for (const item of items) {
		inspect(item);
		yield item;
	}
}

export class ResultWriter {
	/** The rows of all inputs that go to one output have one header. */
	private rows: CsvRows | undefined = undefined;

	/** The parameters of the call, without those that the query declares. */
	readonly given: ParameterValues;
	readonly policy: Policy;
	/** That of the results, if the query or the caller has chosen one. */
	encoding: string | undefined;
	private readonly notices: Notices;

	/** `outputName` is that of the file that gets the results. */
	constructor(
		{ options, environment, notices }: DocumentQuery,
		readonly writesLines: boolean,
		private readonly outputName = '',
	) {
		const namespaceResolver = options.namespaceResolver ?? undefined;
		this.given = parametersFromHost(options.parameters, environment.rules, { namespaceResolver });
		this.encoding = this.given.encoding;
		this.policy = environment;
		this.notices = notices;
	}

	/** Gives the parameters that the query or the caller has set. */
	chosenIn({ parameters }: Session): ParameterValues {
		this.encoding = parameters.encoding;
		return this.writesLines ? { ...parameters, method: 'text' } : parameters;
	}

	/** `chosen` are the parameters that the user or the query has set. */
	write(items: Iterable<Item>, chosen: ParameterValues): PieceSource {
		return (options) => {
			if (this.writesLines) return asLines(items, options);
			if (options.method === 'csv') {
				return serializeItems(this.rowsOf(items, chosen, options), {
					...options,
					csvHeader: false,
				});
			}
			const isJsonByDefault = options.method === 'json' && chosen.method === undefined;
			return serializeItems(
				isJsonByDefault ? inspected(items, (item) => this.checkJson(item)) : items,
				options,
			);
		};
	}

	private *rowsOf(
		items: Iterable<Item>,
		chosen: ParameterValues,
		options: OutputOptions,
	): Iterable<Item> {
		this.rows ??= new CsvRows(options.csvHeader);
		const checked = inspected(items, (item) => {
			if (chosen['csv-header'] && item instanceof ArrayItem && !holdsRecords(item)) {
				this.notices.warn(
					'csv-header takes its names from the keys of maps, and these rows are arrays.',
				);
			}
		});
		for (const row of this.rows.of(checked, true)) {
			const fields = membersOf(row).map(spreadsheetTextOf);
			if (!('csv-escape-formulas' in chosen))
				for (const field of fields) warnOfFormula(field, this.notices);
			yield new ArrayItem(fields);
		}
	}

	private checkJson(item: Item): void {
		if (!isMarkup(item)) return;
		const advice = (method: string): string => this.notices.advice('parameter', `method=${method}`);
		const problem = `For this input the method is json, which writes a node as a string; use ${advice('xml')}`;
		if (/\.(?:xml|x?html?)$/i.test(this.outputName)) {
			throw new XPathError('SERE0021', `${problem}.`);
		}
		this.notices.warn(`${problem}, or ${advice('json')} if that is meant.`);
	}
}
