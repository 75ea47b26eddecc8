// The records of an input that streams.

import type { DecodedText } from '../../src/input/decode.js';
import type { Item } from '../../src/model/items.js';
import type { Source } from './source.js';

export interface InputRecord {
	/** A blank line or a header is kept in an edited file, but no query sees it. */
	readonly kind: 'record' | 'blank' | 'header';
	readonly line: number;
	/** Null for JSON's null. */
	read(): Item | null;
}

/** One that can be written again as it was. */
export interface WrittenRecord extends InputRecord {
	/** Without its line ending. */
	readonly text: string;
	readonly ending: string;
}

/** The records that a stretch of the input completes. They must be read before the next batch is. */
export interface Batch<Kind extends InputRecord = InputRecord> {
	readonly stretch: DecodedText;
	readonly records: Iterable<Kind>;
}

export function describeRecord({ name, format }: Source, line: number): string {
	return `The ${format === 'csv' ? 'row' : 'record'} is at line ${line} of ${name}.`;
}
