// The records of JSON Lines, and what they have in common with the rows of CSV.

import { isWhitespace } from '../../src/model/characters.js';
import type { Item } from '../../src/model/items.js';
import { JsonReader } from './json.js';
import type { Stretch } from './lines.js';

export interface InputRecord {
	/** As it is written, without its line ending. */
	readonly text: string;
	readonly ending: string;
	readonly line: number;
	/** A blank line or a header is kept in an edited file, but no query sees it. */
	readonly kind: 'record' | 'blank' | 'header';
}

export interface RecordReader {
	/** Gives the records that a stretch completes. */
	split(stretch: Stretch): Iterable<InputRecord>;
	/** Throws if the input has ended within a record. */
	finish?(): void;
	read(record: InputRecord): Item | null;
	/** A sentence that names it. */
	describe(record: InputRecord): string;
}

export class JsonLinesReader implements RecordReader {
	private readonly json: JsonReader;

	constructor(
		private readonly name: string,
		maxDepth: number,
	) {
		this.json = new JsonReader(maxDepth);
	}

	split(stretch: Stretch): InputRecord[] {
		const lines = stretch.text.split('\n');
		return lines.map((whole, index): InputRecord => {
			const isLast = index === lines.length - 1;
			const hasReturn = !isLast && whole.endsWith('\r');
			const text = hasReturn ? whole.slice(0, -1) : whole;
			const ending = hasReturn ? '\r\n' : isLast ? '' : '\n';
			return {
				text,
				ending,
				line: stretch.line + index,
				kind: isWhitespace(text) ? 'blank' : 'record',
			};
		});
	}

	read({ text, line }: InputRecord): Item | null {
		return this.json.read({ text, line, name: this.name });
	}

	describe({ line }: InputRecord): string {
		return `The record is at line ${line} of ${this.name}.`;
	}
}
