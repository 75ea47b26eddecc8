// CSV as spreadsheets save it: each row becomes a map by the names of the header.

import { tooLarge } from '../../functions/context/resources.js';
import { findSeparator, SEPARATOR_LINE } from '../../functions/standard/csv/separators.js';
import { afterLineEnding, CSV_FAULTS, CsvSplitter } from '../../functions/standard/csv/splitter.js';
import { noSuchColumn } from '../../functions/standard/csv/table.js';
import { quote, XPathError } from '../../src/errors.js';
import { requireRoom } from '../../src/heap.js';
import {
	type Atomic,
	type Item,
	integer,
	MapItem,
	memberAt,
	stringValue,
	untyped,
	type Value,
} from '../../src/model/items.js';
import type { CsvSettings } from '../options.js';
import { hasLineBreak } from '../reformat/parts.js';
import { lineReader, type Stretch } from './lines.js';
import type { Batch, WrittenRecord } from './records.js';
import type { Consumer, Source } from './source.js';
import { converted } from './source.js';

/** Every row has every column, so a name that it lacks can only be a mistake. */
class Row extends MapItem {
	override absent(key: Atomic): Value {
		// A column that is known by its number takes that as an integer or as a string.
		const names = this.keys.map(stringValue);
		const index = names.indexOf(stringValue(key));
		if (index < 0) throw noSuchColumn(key, names);
		return memberAt(this, index);
	}
}

export interface CsvRecord extends WrittenRecord {
	/** As they are written. */
	readonly fields: readonly string[];
}

class WrittenRow implements CsvRecord {
	constructor(
		readonly kind: CsvRecord['kind'],
		readonly fields: readonly string[],
		readonly text: string,
		readonly ending: string,
		readonly line: number,
		private readonly reader: CsvReader,
	) {}

	read(): MapItem {
		return this.reader.rowOf(this.fields, this.line);
	}
}

const isBlank = (field: string): boolean => field.trim() === '';

const LINE_ENDS = /\r\n?|\n/g;

export function separatorOf(start: string, { separator, quote: mark }: CsvSettings): string {
	return separator ?? SEPARATOR_LINE.exec(start)?.[1] ?? findSeparator(start, mark !== '');
}

export class CsvReader {
	/** Both are set by the first row. */
	splitter!: CsvSplitter;
	columns: readonly Atomic[] | undefined = undefined;
	private line = 1;
	/** The start of a row whose quoted field goes on in a later stretch. */
	private held = '';

	/** Without `keepsCells`, a field becomes an item each time that it is read, and no sooner. */
	constructor(
		private readonly source: Source,
		private readonly keepsCells = true,
	) {}

	private readonly cellOf = (field: string): Item => untyped(this.splitter.valueOf(field));

	batches(): Consumer<Batch<CsvRecord>> {
		const {
			name,
			limits: { resourceBytes },
		} = this.source;
		let last: Stretch | undefined;
		let wanted = 0;
		const reader = this;
		function* batchesIn(stretch: Stretch): Generator<Batch<CsvRecord>> {
			last = stretch;
			reader.held += stretch.text;
			// A long field is tried again only when there is twice as much, so the work stays linear.
			if (reader.held.length < Math.min(wanted, resourceBytes)) return;
			requireRoom(2 * reader.held.length);
			yield { stretch, records: reader.recordsIn(reader.held, false) };
			if (reader.held.length > resourceBytes)
				throw tooLarge(`line ${reader.line} of ${name}`, resourceBytes);
			wanted = 2 * reader.held.length;
		}
		return converted(lineReader(this.source), batchesIn, () =>
			last && this.held
				? [
						{
							stretch: { ...last, hasByteOrderMark: false },
							records: this.recordsIn(this.held, true),
						},
					]
				: [],
		);
	}

	private advice(setting: string): string {
		return `give ${this.source.notices.advice('csv', setting)}`;
	}

	private *recordsIn(text: string, isLast: boolean): Generator<CsvRecord> {
		const hint = this.line === 1 ? SEPARATOR_LINE.exec(text) : null;
		let start = hint?.[0].length ?? 0;
		if (this.line === 1)
			this.splitter = this.splitterFor(text.slice(start), separatorOf(text, this.source.csv));
		if (hint) yield this.record('blank', [], text.slice(0, start), '');
		while (start < text.length) {
			const fields: string[] = [];
			const end = this.splitter.split(text, start, fields);
			if (typeof end !== 'number') {
				if (isLast || end.kind !== 'unclosed')
					throw this.error(
						this.line,
						`${CSV_FAULTS[end.kind]}; if quotation marks are plain text there, ${this.advice('quote-character=')}`,
					);
				break;
			}
			const next = text[end] === '\n' ? end + 1 : afterLineEnding(text, end);
			yield this.record(this.kindOf(fields), fields, text.slice(start, end), text.slice(end, next));
			start = next;
		}
		this.held = text.slice(start);
	}

	private splitterFor(text: string, separator: string): CsvSplitter {
		const { quote: mark, hasHeader } = this.source.csv;
		// A header such as "a, b" shows that a space follows each separator.
		const [, ...names] = (/\S.*/.exec(text)?.[0] ?? '').replace(/"[^"]*"/g, '""').split(separator);
		const trims = hasHeader && names.length > 0 && names.every((name) => name.startsWith(' '));
		return new CsvSplitter({ separator, quote: mark, trims, allowsInnerQuotes: true });
	}

	private kindOf(fields: readonly string[]): CsvRecord['kind'] {
		if (fields.every(isBlank)) return 'blank';
		if (this.columns !== undefined) return 'record';
		const { hasHeader } = this.source.csv;
		this.columns = hasHeader ? this.namesIn(fields) : fields.map((_, index) => integer(index + 1));
		return hasHeader ? 'header' : 'record';
	}

	private record(
		kind: CsvRecord['kind'],
		fields: readonly string[],
		text: string,
		ending: string,
	): CsvRecord {
		const { line } = this;
		this.line += (hasLineBreak(text) ? (text.match(LINE_ENDS)?.length ?? 0) : 0) + (ending ? 1 : 0);
		return new WrittenRow(kind, fields, text, ending, line, this);
	}

	rowOf(fields: readonly string[], line: number): MapItem {
		const { splitter } = this;
		const settings = this.source.csv;
		let columns = this.columns as Atomic[];
		if (
			fields.length > columns.length &&
			fields.slice(columns.length).some((field) => splitter.valueOf(field) !== '')
		) {
			if (settings.hasHeader)
				throw this.error(
					line,
					`the row has ${fields.length} fields, and the header ${columns.length}; if the first row is no header, ${this.advice('header=no')}`,
				);
			columns = fields.map((_, index) => integer(index + 1));
		}
		if (!this.keepsCells && fields.length === columns.length)
			return new Row(columns, fields, settings.hasHeader, this.cellOf);
		return new Row(
			columns,
			columns.map((_, index) => untyped(splitter.valueOf(fields[index] ?? ''))),
			settings.hasHeader,
		);
	}

	/** A column without a name is known by its number. */
	private namesIn(fields: readonly string[]): string[] {
		const names = fields.map(
			(field, index) => this.splitter.valueOf(field).trim() || String(index + 1),
		);
		if (fields.slice(1, -1).some((field) => field.trim() === '')) {
			this.source.notices.warn(
				`The header at line ${this.line} of ${this.source.name} leaves columns without a name; if it is a title, ${this.advice('header=no')}.`,
				'titles',
			);
		}
		const taken = new Set(names);
		const seen = new Set<string>();
		return names.map((name) => {
			if (seen.size < seen.add(name).size) return name;
			let number = 2;
			while (taken.size === taken.add(`${name}_${number}`).size) number++;
			this.source.notices.warn(
				`The header of ${this.source.name} has ${quote(name)} more than once, so a later one is read as ${quote(`${name}_${number}`)}.`,
				`repeated ${name}`,
			);
			return `${name}_${number}`;
		});
	}

	private error(line: number, problem: string): XPathError {
		const error = new XPathError('FOCV0001', `In ${this.source.name} at line ${line}: ${problem}.`);
		return Object.assign(error, { place: { line, column: 1, uri: undefined } });
	}
}
