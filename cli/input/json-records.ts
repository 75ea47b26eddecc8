// The members of the outermost arrays under a key. Only what lies around them is walked here.

import { tooLarge } from '../../functions/context/resources.js';
import { positionIn } from '../../src/errors.js';
import { LineCounter } from '../../src/input/line-counter.js';
import { type JsonParseOptions, JsonParser } from '../../src/json/parser.js';
import { END, JsonScanner, QUOTE } from '../../src/json/scanner.js';
import { tooDeep } from '../../src/limits.js';
import type { Item } from '../../src/model/items.js';
import { MAX_NAMES, type RecordFinder } from './each.js';
import { exactValueBuilder } from './json.js';
import type { InputRecord } from './records.js';

/** An open array or object that is no part of a record. */
interface Level {
	readonly closer: string;
	readonly holdsRecords: boolean;
	hasMembers: boolean;
}

const INCOMPLETE = Symbol('incomplete');
/** A piece that ends in one of these cuts no token in two, but for a string or a comment. */
const SAFE_ENDS = [',', ']', '}'];

class JsonRecord implements InputRecord {
	readonly kind = 'record';

	constructor(
		private readonly value: Item | null,
		private readonly piece: { readonly text: string; readonly line: number },
		private readonly start: number,
	) {}

	/** Counted only for a message. */
	get line(): number {
		return this.piece.line + positionIn(this.piece.text, this.start).line - 1;
	}

	read(): Item | null {
		return this.value;
	}
}

export class JsonRecordFinder implements RecordFinder {
	readonly records: InputRecord[] = [];
	readonly names = new Set<string>();
	private readonly levels: Level[] = [];
	private readonly lines = new LineCounter();
	private held = '';
	private wanted = 0;
	private isEmpty = true;

	/** `*` names the members of the top array. */
	constructor(
		private readonly recordName: string,
		private readonly options: JsonParseOptions,
		private readonly maxLength: number,
	) {}

	get pendingLength(): number {
		return this.held.length;
	}

	get pendingLine(): number {
		return this.lines.lineAt(this.held, Math.max(this.held.search(/[^\s,]/), 0));
	}

	write(piece: string): void {
		this.held += piece;
		// A long record is tried again only when there is twice as much, so the work stays linear.
		if (this.held.length >= Math.min(this.wanted, this.maxLength)) this.read(true);
	}

	end(): void {
		this.read(false);
	}

	flush(): number {
		this.read(true);
		return this.lines.lineAt(this.held, this.held.length);
	}

	private read(hasMore: boolean): void {
		const { held, lines } = this;
		const end = hasMore
			? Math.max(...SAFE_ENDS.map((one) => held.lastIndexOf(one))) + 1
			: held.length;
		const piece = { text: held.slice(0, end), line: lines.lineAt(held, 0) };
		const reachEnd = (): void => {
			if (hasMore) throw INCOMPLETE;
		};
		const scanner = new JsonScanner(piece.text, {
			...this.options,
			pieces: { describe: (text, position) => lines.describe(text, position), reachEnd },
		});
		const builder = exactValueBuilder();
		const parser = new JsonParser(scanner, this.options, builder);
		const readValue = (): JsonRecord => {
			const start = scanner.position;
			parser.parseText();
			const record = new JsonRecord(builder.take(), piece, start);
			if (scanner.position - start <= this.maxLength) return record;
			throw tooLarge(`the record at line ${record.line} of ${this.options.source}`, this.maxLength);
		};
		let done = 0;
		try {
			while (this.step(scanner, readValue)) done = scanner.position;
		} catch (error) {
			if (error !== INCOMPLETE) throw error;
		}
		lines.drop(held, done);
		this.held = held.slice(done);
		this.wanted = 2 * this.held.length;
	}

	/** Passes a closing bracket, or a member as far as its own opening one. Nothing changes until it has. */
	private step(scanner: JsonScanner, readValue: () => JsonRecord): boolean {
		const { levels, recordName } = this;
		const level = levels.at(-1);
		const next = (): string | undefined =>
			scanner.peek() === END ? undefined : scanner.text[scanner.position];
		if (level === undefined && next() === undefined && !this.isEmpty) return false;
		if (level?.hasMembers && next() !== level.closer) {
			if (next() !== ',') throw scanner.unexpected(`"," or "${level.closer}"`);
			scanner.position++;
			if (next() === level.closer) scanner.requireComments('trailing commas');
		}
		if (level !== undefined && next() === level.closer) {
			scanner.position++;
			return levels.pop() !== undefined;
		}
		const name = level === undefined ? '*' : level.closer === '}' ? readKey(scanner) : undefined;
		const opener = next();
		if (level?.holdsRecords) this.records.push(readValue());
		else if (opener !== '[' && opener !== '{') readValue();
		else {
			const isArray = opener === '[';
			if (isArray && name !== undefined && this.names.size < MAX_NAMES) this.names.add(name);
			const holdsRecords = isArray && name === recordName && (name !== '*' || level === undefined);
			const { maxDepth, source } = this.options;
			if (levels.push({ closer: isArray ? ']' : '}', holdsRecords, hasMembers: false }) > maxDepth)
				throw tooDeep(source, maxDepth);
			scanner.position++;
		}
		if (level !== undefined) level.hasMembers = true;
		this.isEmpty = false;
		return true;
	}
}

function readKey(scanner: JsonScanner): string {
	if (scanner.peek() !== QUOTE) throw scanner.unexpected('a key in double quotes');
	const key = scanner.readString(QUOTE);
	if (scanner.peek() === END || scanner.text[scanner.position] !== ':')
		throw scanner.unexpected('":"');
	scanner.position++;
	return key;
}
