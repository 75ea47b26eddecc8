// CSV as spreadsheets save it: each row becomes a map by the names of the header.

import { tooLarge } from '../../functions/context/resources.js';
import { findSeparator, SEPARATOR_LINE } from '../../functions/standard/csv/separators.js';
import { noSuchColumn } from '../../functions/standard/csv/table.js';
import { quote, XPathError } from '../../src/errors.js';
import { withLineFeeds } from '../../src/model/characters.js';
import { type Atomic, MapItem, untyped } from '../../src/model/items.js';
import type { Stretch } from './lines.js';
import type { InputRecord, RecordReader } from './records.js';

/** Every row has every column, so a name that it lacks can only be a mistake. */
class Row extends MapItem {
	override absent(key: Atomic): never {
		throw noSuchColumn(key, this.keys as string[]);
	}
}

const LINE = /([^\r\n]*)(\r\n?|\n|$)/g;

export function unquoted(field: string): string {
	return field.startsWith('"') ? withLineFeeds(field.slice(1, -1).replaceAll('""', '"')) : field;
}

export class CsvReader implements RecordReader {
	separator = '';
	columns: readonly string[] | undefined = undefined;
	private line = 0;
	/** A row whose quoted field goes on in the next line. */
	private open: InputRecord | undefined = undefined;

	constructor(
		private readonly name: string,
		private readonly maxLength: number,
	) {}

	split({ text }: Stretch): Iterable<InputRecord> {
		const hint = this.line === 0 ? SEPARATOR_LINE.exec(text)?.[1] : undefined;
		this.separator ||= hint ?? findSeparator(text);
		return this.recordsIn(text, hint !== undefined);
	}

	finish(): void {
		if (this.open !== undefined) throw this.error(this.open, 'a quotation mark is not closed');
	}

	read(record: InputRecord): MapItem {
		const columns = this.columns as string[];
		const fields = this.fieldsOf(record).map(unquoted);
		if (fields.slice(columns.length).some((field) => field !== '')) {
			throw this.error(
				record,
				`the row has ${fields.length} fields, and the header ${columns.length}`,
			);
		}
		return new Row(
			columns,
			columns.map((_, index) => untyped(fields[index] ?? '')),
			true,
		);
	}

	describe(line: number): string {
		return `The row is at line ${line} of ${this.name}.`;
	}

	/** As they are written. */
	fieldsOf(record: InputRecord): string[] {
		return this.splitFields(record.text, record) as string[];
	}

	private *recordsIn(lines: string, namesSeparator: boolean): Generator<InputRecord> {
		for (const [whole, text, ending] of lines.matchAll(LINE)) {
			if (whole === '') break;
			const line = ++this.line;
			if (line === 1 && namesSeparator) yield { text, ending, line, kind: 'blank' };
			else yield* this.addLine({ text, ending, line, kind: 'record' });
		}
	}

	private *addLine(next: InputRecord): Generator<InputRecord> {
		const { open } = this;
		const record = open
			? { ...open, text: open.text + open.ending + next.text, ending: next.ending }
			: next;
		// Only the new line is looked at, so that a field of many lines takes no longer than its length.
		const fields = this.splitFields(open ? `"${next.text}` : next.text, record);
		this.open = fields === undefined ? record : undefined;
		if (fields === undefined) {
			if (record.text.length > this.maxLength)
				throw tooLarge(`line ${record.line} of ${this.name}`, this.maxLength);
		} else if (!open && fields.every((field) => field.trim() === '')) {
			yield { ...record, kind: 'blank' };
		} else if (this.columns === undefined) {
			this.columns = this.namesIn(record);
			yield { ...record, kind: 'header' };
		} else yield record;
	}

	/** A column without a name is known by its number. */
	private namesIn(header: InputRecord): string[] {
		const names = this.fieldsOf(header).map(
			(field, index) => unquoted(field).trim() || String(index + 1),
		);
		const repeated = names.find((name, index) => names.indexOf(name) < index);
		if (repeated === undefined) return names;
		const cure = 'read such a file as text, with csv-to-arrays(.)';
		throw this.error(header, `the header has ${quote(repeated)} twice; ${cure}`);
	}

	/** As in a spreadsheet, a quotation mark counts only at the start of a field. Undefined if one stays open. */
	private splitFields(text: string, record: InputRecord): string[] | undefined {
		const { separator } = this;
		if (!text.includes('"')) return text.split(separator);
		const fields: string[] = [];
		for (let start = 0; start <= text.length; ) {
			let end = start;
			while (text[end] === '"') {
				end = text.indexOf('"', end + 1) + 1;
				if (end === 0) return undefined;
			}
			const next = (text.indexOf(separator, end) + 1 || text.length + 1) - 1;
			if (end > start && next > end)
				throw this.error(record, 'text follows a closing quotation mark');
			fields.push(text.slice(start, next));
			start = next + 1;
		}
		return fields;
	}

	private error({ line }: InputRecord, problem: string): XPathError {
		return new XPathError('FOCV0001', `In ${this.name} at line ${line}: ${problem}.`);
	}
}
