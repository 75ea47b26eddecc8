// An input, with all that is needed to read it.

import { tooLarge } from '../../functions/context/resources.js';
import type { XmlOptions } from '../../src/input/xml/scanner.js';
import type { Limits } from '../../src/limits.js';
import type { Notices } from '../notices.js';
import type { CsvSettings, Format } from '../options.js';

export interface Source {
	/** What messages call it. */
	readonly name: string;
	readonly givenName: string | undefined;
	readonly uri: string | undefined;
	readonly size: number | undefined;
	readonly format: Format;
	/** It is taken for XML only for want of any sign. */
	readonly isGuessed: boolean;
	readonly encoding: string | undefined;
	/** A query reads a `.json` file that has comments, but a check refuses it. */
	readonly hasComments: boolean;
	readonly csv: CsvSettings;
	readonly selection: RecordSelection | undefined;
	readonly xmlOptions: XmlOptions;
	readonly limits: Limits;
	readonly notices: Notices;
}

/** Which parts of a document are its records. `*` is for those at the top. */
export interface RecordSelection {
	readonly option: 'each' | 'eachValue';
	readonly name: string;
}

/** Takes an input a block at a time. What a call gives must be read before the next call. */
export interface Consumer<Result> {
	write(block: Uint8Array): Iterable<Result>;
	end(): Iterable<Result>;
	/** Frees what it holds, whether or not the end has come. */
	close?(): void;
}

export function hasRecords({ format, selection }: Source): boolean {
	return format === 'jsonl' || format === 'csv' || selection !== undefined;
}

/** Gives what `convert` makes of each result, and in the end what `finish` gives. */
export function converted<From, To>(
	consumer: Consumer<From>,
	convert: (result: From) => Iterable<To>,
	finish: () => Iterable<To> = () => [],
): Consumer<To> {
	return {
		*write(block) {
			for (const result of consumer.write(block)) yield* convert(result);
		},
		*end() {
			for (const result of consumer.end()) yield* convert(result);
			yield* finish();
		},
		close: () => consumer.close?.(),
	};
}

/** Gives all the bytes at the end, in a buffer of its own. */
export function gathering({
	name,
	size = 0,
	limits: { resourceBytes },
}: Source): Consumer<Uint8Array> {
	if (size > resourceBytes) throw tooLarge(name, resourceBytes);
	let all = new Uint8Array(size);
	let total = 0;
	return {
		write(block) {
			if (total + block.length > resourceBytes) throw tooLarge(name, resourceBytes);
			if (total + block.length > all.length) {
				const larger = new Uint8Array(2 * (total + block.length));
				larger.set(all.subarray(0, total));
				all = larger;
			}
			all.set(block, total);
			total += block.length;
			return [];
		},
		end: () => [all.subarray(0, total)],
	};
}
