// Writes what a query has made of the rows of a CSV file, with the other fields as they were typed.

import { csvFieldWriter, csvTextOf } from '../../src/methods/csv.js';
import { CsvRows } from '../../src/methods/csv-rows.js';
import { type Item, type MapItem, membersOf, stringValue } from '../../src/model/items.js';
import type { OutputOptions } from '../../src/parameters/resolve.js';
import { type CsvReader, unquoted } from '../input/csv.js';
import type { InputRecord } from '../input/records.js';
import { warnOfFormula } from '../output/result-writer.js';
import { emptyResult } from './refusals.js';

export class CsvEditor {
	private readonly rows = new CsvRows(false);
	/** From the header on, lines wait for the first result, whose keys are the new columns. */
	private held: InputRecord[] = [];
	/** For each new column, its index in the file or else -1. */
	private origins: readonly number[] | undefined = undefined;
	private keepsColumns = false;
	private hadRows = false;
	private readonly writeField: ReturnType<typeof csvFieldWriter>;

	constructor(
		private readonly reader: CsvReader,
		private readonly options: OutputOptions,
	) {
		this.writeField = csvFieldWriter({ ...options, csvSeparator: reader.separator });
	}

	/** For a line that is no row. */
	keep(record: InputRecord): string {
		if (this.origins !== undefined || this.reader.columns === undefined)
			return record.text + record.ending;
		this.held.push(record);
		return '';
	}

	edit(record: InputRecord, row: Item, items: readonly Item[]): string {
		this.hadRows = true;
		if (items.length === 0) return '';
		const start = this.origins === undefined ? this.startWith(items[0] as MapItem) : '';
		const lines = Array.from(this.rows.of(items, true), (fields, index) => {
			if (items[index] === row && this.keepsColumns) return record.text;
			return this.line(membersOf(fields).map(csvTextOf), record, unquoted);
		});
		return start + lines.join(record.ending || this.options.lineEnding) + record.ending;
	}

	finish(name: string): string {
		if (this.hadRows && this.origins === undefined) throw emptyResult(name);
		return this.release();
	}

	private startWith(first: MapItem): string {
		const columns = this.reader.columns as string[];
		const names = first.keys.map(stringValue);
		this.origins = names.map((name) => columns.indexOf(name));
		this.keepsColumns =
			names.length === columns.length && this.origins.every((origin, index) => origin === index);
		const [header] = this.held;
		const nameIn = (_: string, origin: number): string => columns[origin];
		if (!this.keepsColumns) this.held[0] = { ...header, text: this.line(names, header, nameIn) };
		return this.release();
	}

	private release(): string {
		return this.held
			.splice(0)
			.map(({ text, ending }) => text + ending)
			.join('');
	}

	private line(
		values: readonly string[],
		record: InputRecord,
		read: (field: string, origin: number) => string,
	): string {
		const written = this.reader.fieldsOf(record);
		const fields = values.map((value, index) => {
			const origin = this.origins?.[index] ?? -1;
			const old = written[origin];
			if (old && read(old, origin) === value) return old;
			warnOfFormula(value);
			const field = this.writeField(value, values.length === 1);
			return old?.startsWith('"') && !field.startsWith('"') ? `"${field}"` : field;
		});
		return fields.join(this.reader.separator);
	}
}
