// The records within one XML document or JSON text, which may be of any size.

import { tooLarge } from '../../functions/context/resources.js';
import { quote, XPathError } from '../../src/errors.js';
import { requireRoom } from '../../src/heap.js';
import type { Piece } from './pieces.js';
import { BadBytes, pieceReader } from './pieces.js';
import type { Batch, InputRecord } from './records.js';
import type { Consumer, RecordSelection, Source } from './source.js';

/** Finds records in a text that comes in pieces. */
export interface RecordFinder<Kind extends InputRecord> {
	/** Those that are complete. Whoever reads them takes them out. */
	readonly records: Kind[];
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

/** There is a batch for each piece of the text, though it may have no records. */
export function eachRecord<Kind extends InputRecord>(
	source: Source,
	finder: RecordFinder<Kind>,
): Consumer<Batch<Kind, Piece>> {
	const {
		name,
		notices,
		limits: { resourceBytes },
	} = source;
	const pieces = pieceReader(source);
	let hasRecord = false;
	function* batches(given: Iterable<Piece>, isLast: boolean): Generator<Batch<Kind, Piece>> {
		let failure: unknown;
		let stretch: Piece | undefined;
		try {
			for (stretch of given) finder.write(stretch.text);
			if (isLast) finder.end();
			else if (finder.pendingLength > resourceBytes)
				throw tooLarge(`the record at line ${finder.pendingLine} of ${name}`, resourceBytes);
			else if (finder.pendingLength > 2 ** 20)
				requireRoom(BYTES_PER_PENDING_UNIT * finder.pendingLength);
		} catch (error) {
			failure =
				error instanceof BadBytes
					? new XPathError(
							'FOUT1200',
							`${name} is not valid ${error.message} at line ${finder.flush()}; ${notices.advice('encoding')}.`,
						)
					: error;
		}
		hasRecord ||= finder.records.some(({ kind }) => kind === 'record');
		if (stretch) {
			const records = finder.records.splice(0);
			yield { stretch, records };
			// V8 keeps a generator's closures until a full collection, and would keep the records with them.
			records.length = 0;
		}
		if (failure !== undefined) throw failure;
		if (isLast && !hasRecord) warnOfNoRecord(source, finder.names);
	}
	return {
		write: (block) => batches(pieces.write(block), false),
		end: () => batches(pieces.end(), true),
	};
}

function warnOfNoRecord({ name, selection, notices }: Source, known: ReadonlySet<string>): void {
	const { option, name: sought } = selection as RecordSelection;
	const names = [...known].map((one) => (one === '*' ? one : quote(one))).join(', ');
	const more = known.size === MAX_NAMES ? ' and perhaps more' : '';
	const found = names
		? `the names in it are ${names}${more}`
		: `it has no ${option === 'each' ? 'array' : 'object'}`;
	notices.warn(`${name} has no record for ${notices.advice(option)} ${sought}; ${found}.`);
}
