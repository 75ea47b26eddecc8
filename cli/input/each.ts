// --each: the records within one XML document or JSON text, which may be of any size.

import { tooLarge } from '../../functions/context/resources.js';
import { messageOf, quote, XPathError } from '../../src/errors.js';
import { requireRoom } from '../../src/heap.js';
import type { DecodedText } from '../../src/input/decode.js';
import { warn } from '../messages.js';
import { BadBytes, readPieces } from './pieces.js';
import type { Batch, InputRecord } from './records.js';
import { ENCODING_CURE, type Source } from './source.js';

/** Finds records in a text that comes in pieces. */
export interface RecordFinder {
	/** Those that are complete. Whoever reads them takes them out. */
	readonly records: InputRecord[];
	/** Of the record, or else the token, that has not ended yet. */
	readonly pendingLength: number;
	/** Where that starts. */
	readonly pendingLine: number;
	/** The names that records could have had. */
	readonly names: ReadonlySet<string>;
	write(piece: string): void;
	end(): void;
	/** Reads what it holds as far as that can be read, and gives the line at its end. */
	flush(): number;
}

/** A finder notes no more names than a warning shows. */
export const MAX_NAMES = 20;

/** The parts of a pending record are joined, and then parsed. */
const BYTES_PER_PENDING_UNIT = 4;

export async function* eachRecord(
	source: Source,
	finder: RecordFinder,
	recordName: string,
	maxLength: number,
): AsyncGenerator<Batch> {
	let stretch: DecodedText | undefined;
	let count = 0;
	function* found(): Generator<Batch> {
		count += finder.records.length;
		if (stretch && finder.records.length > 0) yield { stretch, records: finder.records.splice(0) };
	}
	try {
		for await (stretch of readPieces(source, source.format === 'xml' ? 'xml' : 'json')) {
			finder.write(stretch.text);
			if (finder.pendingLength > maxLength)
				throw tooLarge(`the record at line ${finder.pendingLine} of ${source.name}`, maxLength);
			if (finder.pendingLength > 2 ** 20)
				requireRoom(BYTES_PER_PENDING_UNIT * finder.pendingLength);
			yield* found();
		}
		finder.end();
	} catch (error) {
		const line = error instanceof BadBytes ? finder.flush() : undefined;
		yield* found();
		if (line === undefined) throw error;
		throw new XPathError(
			'FOUT1200',
			`${source.name} is not valid ${messageOf(error)} at line ${line}; ${ENCODING_CURE}.`,
		);
	}
	yield* found();
	if (count > 0) return;
	const names = [...finder.names].map((name) => (name === '*' ? name : quote(name))).join(', ');
	const more = finder.names.size === MAX_NAMES ? ' and perhaps more' : '';
	warn(
		`${source.name} has no record for --each ${recordName}; ${names ? `the names in it are ${names}${more}` : 'it has no array'}.`,
	);
}
