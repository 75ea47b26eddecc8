// Writes what a query has made of the rows of a CSV file, with the other fields as they were typed.
// Any row may bring a new column, so the rows wait in a spool until the last has been seen.

import { UTF_8 } from '../../src/encodings/unicode.js';
import { quote, XPathError } from '../../src/errors.js';
import { csvFieldWriter } from '../../src/methods/csv.js';
import type { Atomic, Item } from '../../src/model/items.js';
import { MapItem, membersOf, stringValue } from '../../src/model/items.js';
import type { OutputOptions } from '../../src/parameters/resolve.js';
import type { CsvReader, CsvRecord } from '../input/csv.js';
import type { Source } from '../input/source.js';
import { platform } from '../platform.js';
import { spreadsheetTextOf, warnOfFormula } from '../result-writer.js';
import { emptyResult } from './refusals.js';

/** The index of its list of columns, or -1 if it is written as it is; its text; its line ending. */
type Line = readonly [shape: number, text: string, ending: string, role?: 'header' | 'untouched'];

const areSame = (one: readonly unknown[], other: readonly unknown[]): boolean =>
	one === other || (one.length === other.length && one.every((key, index) => key === other[index]));

export class CsvEditor {
	private readonly spool = platform.createSpool?.();
	/** The lengths of the batches in the spool, or without one the batches themselves. */
	private readonly batches: (number | Line[])[] = [];
	private lines: Line[] = [];
	/** The lists of columns that results have had. The first is the file's own. */
	private readonly shapes: (readonly string[])[] = [];
	private readonly shapeNumbers = new Map<string, number>();
	/** The keys of the last result, with its shape and the old place of each. */
	private last: { keys: readonly Atomic[]; shape: number; places: readonly number[] } | undefined =
		undefined;
	/** Those of the new file. */
	private readonly columns: string[] = [];
	isEmpty = true;
	private writer: ReturnType<typeof csvFieldWriter> | undefined = undefined;

	constructor(
		private readonly reader: CsvReader,
		private readonly source: Source,
		private readonly options: OutputOptions,
	) {}

	/** For a line that is no row. */
	keep({ kind, text, ending }: CsvRecord): void {
		this.lines.push(kind === 'header' ? [0, text, ending, kind] : [-1, text, ending]);
	}

	/** For a file without rows. */
	takeColumns(row: MapItem, items: readonly Item[]): void {
		if (items.length === 0 || !items.every((item) => item instanceof MapItem)) return;
		this.shapes.push(row.keys.map(stringValue));
		for (const { keys } of items) this.shapeOf(keys.map(stringValue));
	}

	edit(record: CsvRecord, row: MapItem, items: readonly MapItem[]): void {
		this.isEmpty = false;
		if (this.shapes.length === 0) this.shapes.push(row.keys.map(stringValue));
		for (const [index, item] of items.entries()) {
			const ending = record.ending || (index < items.length - 1 ? this.options.lineEnding : '');
			const { shape, places } = this.layoutOf(item.keys, row);
			if (item === row) {
				this.lines.push([shape, record.text, ending, 'untouched']);
				continue;
			}
			const [olds, values] = [row.members, membersOf(item)];
			const fields = values.map((value, at) => {
				// A field that has been moved stays as it was typed.
				const own = value === olds[places[at]] ? places[at] : olds.indexOf(value);
				const typed = record.fields[own];
				if (typed !== undefined && own === places[at]) return typed;
				return this.spell(spreadsheetTextOf(value), typed ?? record.fields[places[at]]);
			});
			this.lines.push([shape, fields.join(this.reader.splitter.dialect.separator), ending]);
		}
	}

	endBatch(): void {
		const bytes = this.spool && new TextEncoder().encode(JSON.stringify(this.lines));
		if (bytes) this.spool.add(bytes);
		this.batches.push(bytes?.length ?? this.lines);
		this.lines = [];
	}

	/** The new text, a batch at a time. */
	*texts(): Generator<string> {
		const { columns, shapes, reader } = this;
		if (!this.isEmpty && columns.length === 0) throw emptyResult(this.source);
		const places = shapes.map((names) => {
			const indexes = new Map(names.map((name, index) => [name, index]));
			return areSame(names, columns)
				? undefined
				: columns.map((column) => indexes.get(column) ?? -1);
		});
		const textOf = ([shape, text, ending, role]: Line): string => {
			const { separator, quote: mark, trims } = reader.splitter.dialect;
			const isAsBefore = places[0] === undefined && places[shape] === undefined;
			if (shape < 0 || (role !== undefined && isAsBefore)) return text + ending;
			let arranged = text;
			if (places[shape] || trims || role) {
				const fields: string[] = [];
				reader.splitter.split(text, 0, fields);
				arranged = columns
					.map((column, index) => {
						const place = places[shape]?.[index] ?? index;
						return this.placed(
							fields[place] ?? this.spell(role === 'header' ? column : ''),
							place,
							index,
						);
					})
					.join(separator);
			}
			// A lone empty field would read as a blank line.
			return (arranged || mark + mark) + ending;
		};
		let start = 0;
		for (const batch of this.batches) {
			const lines: Line[] = Array.isArray(batch)
				? batch
				: JSON.parse(UTF_8.decode(this.spool?.read(start, batch) as Uint8Array));
			start += Number(batch);
			yield lines.map(textOf).join('');
		}
	}

	close(): void {
		this.spool?.close();
	}

	private layoutOf(keys: readonly Atomic[], row: MapItem): NonNullable<CsvEditor['last']> {
		if (
			this.last === undefined ||
			!areSame(this.last.keys, keys) ||
			row.size !== this.shapes[0].length
		) {
			const names = keys.map(stringValue);
			const olds = new Map(row.keys.map((key, index) => [stringValue(key), index]));
			this.last = {
				keys,
				shape: this.shapeOf(names),
				places: names.map((name) => olds.get(name) ?? -1),
			};
		}
		return this.last;
	}

	/** A column of the file stays behind the one that it followed, and a new one goes to the end. */
	private shapeOf(names: readonly string[]): number {
		const { columns, shapes, shapeNumbers } = this;
		const key = JSON.stringify(names);
		if (!shapeNumbers.has(key)) {
			shapeNumbers.set(key, shapes.push(names) - 1);
			for (const [index, name] of names.entries()) {
				const place = shapes[0].includes(name)
					? columns.indexOf(names[index - 1]) + 1
					: columns.length;
				if (!columns.includes(name)) columns.splice(place, 0, name);
			}
		}
		return shapeNumbers.get(key) as number;
	}

	/** Where the file has a space after each separator, so has a field that is new or has moved. */
	private placed(field: string, oldPlace: number, index: number): string {
		if (!this.reader.splitter.dialect.trims || (oldPlace === index && /^[ \t]/.test(field)))
			return field;
		return (index === 0 ? '' : ' ') + field.replace(/^ +/, '');
	}

	/** `old` is how the field was written. */
	private spell(value: string, old?: string): string {
		const { splitter } = this.reader;
		const { separator, quote: mark, trims } = splitter.dialect;
		if (old !== undefined && splitter.valueOf(old) === value) return old;
		const { notices } = this.source;
		warnOfFormula(value, notices);
		if (mark === '') {
			if (!value.includes(separator) && !/[\r\n]/.test(value)) return value;
			throw new XPathError(
				'SERE0025',
				`The field ${quote(value)} needs quotation marks, which ${notices.advice('csv', 'quote-character=')} has turned off.`,
			);
		}
		this.writer ??= csvFieldWriter({ ...this.options, csvSeparator: separator, csvQuote: mark });
		const field = this.writer(value, false);
		const wantsQuotes =
			splitter.unpadded(old ?? '').startsWith(mark) || splitter.unpadded(value) !== value;
		const padding = trims ? /^[ \t]*/.exec(old ?? '')?.[0] : '';
		return padding + (wantsQuotes && !field.startsWith(mark) ? mark + field + mark : field);
	}
}
