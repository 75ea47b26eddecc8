// The records of an input that streams.

import { XPathError } from '../../src/errors.js';
import type { DecodedText } from '../../src/input/decode.js';
import type { Item } from '../../src/model/items.js';
import { withNote } from '../notices.js';
import type { Source } from './source.js';

export interface InputRecord {
	/** The others are kept in an edited file, but no query sees them. */
	readonly kind: 'record' | 'blank' | 'header';
	readonly line: number;
	/** Its own key in a JSON object, or else that of its array. */
	readonly key?: string | undefined;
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
export interface Batch<
	Kind extends InputRecord = InputRecord,
	Text extends DecodedText = DecodedText,
> {
	readonly stretch: Text;
	readonly records: Iterable<Kind>;
}

/** Names the record that an error has come from. */
export function inRecord(error: unknown, { name, format }: Source, line: number): unknown {
	if (error instanceof XPathError) error.input = { name, line };
	return withNote(
		error,
		`The ${format === 'csv' ? 'row' : 'record'} is at line ${line} of ${name}.`,
	);
}
