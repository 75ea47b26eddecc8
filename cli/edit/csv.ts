// Writes what a query has made of the rows of a CSV file, with the other fields as they were typed.
// Any row may bring a new column, so the rows wait in a spool until the last has been seen.

import { quote, XPathError } from '../../src/errors.js';
import { csvFieldWriter } from '../../src/methods/csv.js';
import { type MapItem, memberAt, stringValue } from '../../src/model/items.js';
import type { OutputOptions } from '../../src/parameters/resolve.js';
import type { CsvReader, CsvRecord } from '../input/csv.js';
import { spreadsheetTextOf, warnOfFormula } from '../output/result-writer.js';
import { Spool } from '../output/spool.js';
import { emptyResult } from './refusals.js';

/** The index of its list of columns, or -1 if it is written as it is; its fields; its line ending. */
type Line = readonly [
	shape: number,
	fields: readonly string[],
	ending: string,
	role?: 'header' | 'untouched',
];

export class CsvEditor {
	private readonly spool = new Spool();
	private readonly lengths: number[] = [];
	private lines: Line[] = [];
	/** The lists of columns that results have had. The first is the file's own. */
	private readonly shapes: (readonly string[])[] = [];
	private readonly shapeNumbers = new Map<string, number>();
	/** Those of the new file. */
	private readonly columns: string[] = [];
	private hadRows = false;
	private writer: ReturnType<typeof csvFieldWriter> | undefined = undefined;

	constructor(
		private readonly reader: CsvReader,
		private readonly options: OutputOptions,
	) {}

	/** For a line that is no row. */
	keep({ kind, text, fields, ending }: CsvRecord): void {
		this.lines.push(kind === 'header' ? [0, fields, ending, kind] : [-1, [text], ending]);
	}

	edit(record: CsvRecord, row: MapItem, items: readonly MapItem[]): void {
		this.hadRows = true;
		if (this.shapes.length === 0) this.shapes.push(row.keys.map(stringValue));
		for (const [index, item] of items.entries()) {
			const ending = record.ending || (index < items.length - 1 ? this.options.lineEnding : '');
			if (item === row) {
				this.lines.push([
					this.shapeOf(row.keys.map(stringValue)),
					record.fields,
					ending,
					'untouched',
				]);
				continue;
			}
			const written = new Map(row.keys.map((key, at) => [stringValue(key), record.fields[at]]));
			const values = new Map(item.keys.map((key, at) => [stringValue(key), memberAt(item, at)]));
			const shape = this.shapeOf([...values.keys()]);
			const fields = Array.from(values, ([name, value]) =>
				this.spell(spreadsheetTextOf(value), written.get(name)),
			);
			this.lines.push([shape, fields, ending]);
		}
	}

	endBatch(): void {
		const bytes = Buffer.from(JSON.stringify(this.lines));
		this.spool.add(bytes);
		this.lengths.push(bytes.length);
		this.lines = [];
	}

	/** The new text, a batch at a time. */
	*texts(name: string): Generator<string> {
		const { columns, shapes } = this;
		if (this.hadRows && columns.length === 0) throw emptyResult(name);
		const places = shapes.map((names) => columns.map((column) => names.indexOf(column)));
		const isAsBefore =
			columns.length === (shapes[0]?.length ?? 0) &&
			columns.every((column, index) => column === shapes[0][index]);
		let start = 0;
		for (const length of this.lengths) {
			const lines: Line[] = JSON.parse(new TextDecoder().decode(this.spool.read(start, length)));
			start += length;
			yield lines
				.map(([shape, fields, ending, role]) => {
					const isKept = shape < 0 || (role !== undefined && isAsBefore);
					const arranged = isKept
						? fields
						: places[shape].map((place, index) =>
								this.placed(
									fields[place] ?? this.spell(role === 'header' ? columns[index] : ''),
									place,
									index,
								),
							);
					// A lone empty field would read as a blank line.
					const text = arranged.join(this.reader.splitter.dialect.separator);
					return (
						(text === '' && !isKept ? this.reader.splitter.dialect.quote.repeat(2) : text) + ending
					);
				})
				.join('');
		}
	}

	close(): void {
		this.spool.close();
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
		warnOfFormula(value);
		if (mark === '') {
			if (!value.includes(separator) && !/[\r\n]/.test(value)) return value;
			throw new XPathError(
				'SERE0025',
				`The field ${quote(value)} needs quotation marks, which --csv has turned off.`,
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
