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
	/** A sentence that names the record of a line. */
	describe(line: number): string;
}

export class JsonLinesReader implements RecordReader {
	private readonly json: JsonReader;

	constructor(
		private readonly name: string,
		maxDepth: number,
	) {
		this.json = new JsonReader(maxDepth);
	}

	*split({ text: lines, line }: Stretch): Generator<InputRecord> {
		for (let start = 0, number = line; start < lines.length; number++) {
			const feed = lines.indexOf('\n', start);
			const ending = feed < 0 ? '' : lines[feed - 1] === '\r' ? '\r\n' : '\n';
			const next = feed < 0 ? lines.length : feed + 1;
			const text = lines.slice(start, next - ending.length);
			const isBlank = text[0] !== '{' && isWhitespace(text);
			yield { text, ending, line: number, kind: isBlank ? 'blank' : 'record' };
			start = next;
		}
	}

	read({ text, line }: InputRecord): Item | null {
		return this.json.read({ text, line, name: this.name });
	}

	describe(line: number): string {
		return `The record is at line ${line} of ${this.name}.`;
	}
}
