// The members of the outermost arrays or objects under a key. Only what lies around them is walked here.

import { tooLarge } from '../../functions/context/resources.js';
import type { Place } from '../../src/errors.js';
import { positionIn } from '../../src/errors.js';
import { type JsonParseOptions, JsonParser } from '../../src/json/parser.js';
import { END, isDigit, JsonScanner, QUOTE } from '../../src/json/scanner.js';
import { tooDeep } from '../../src/limits.js';
import { skip } from '../../src/model/characters.js';
import type { Item } from '../../src/model/items.js';
import { MAX_NAMES, type RecordFinder } from './each.js';
import { exactValueBuilder, parseOptionsFor } from './json.js';
import type { Shapes } from './json-shapes.js';
import { MovingLines } from './moving-lines.js';
import type { InputRecord } from './records.js';
import type { RecordSelection, Source } from './source.js';
import { SHORT_TOKEN } from './xml-pieces.js';

/** An open array or object that is no part of a record. */
interface Level {
	readonly closer: string;
	readonly holdsRecords: boolean;
	/** Of an array. */
	readonly key: string | undefined;
	hasMembers: boolean;
}

const INCOMPLETE = Symbol('incomplete');
const IN_TOKEN = /[\w.+\\/-]/;
/** Of a string, as much as is whole and right. */
const STRING_PART = /(?:[^"\\\0-\x1F]+|\\["\\/bfnrt]|\\u[\dA-Fa-f]{4}){0,1000}/y;

interface TextPiece {
	readonly text: string;
	readonly line: number;
	/** Of its start, in the whole text. */
	readonly offset: number;
}

/** A record, or else a bracket around records: one that opens is a header, and one that closes is blank. */
export class JsonRecord implements InputRecord {
	constructor(
		readonly kind: InputRecord['kind'],
		private readonly piece: TextPiece,
		/** Positions in the piece. The first is that of its key, if it has one. */
		private readonly keyAt: number,
		private readonly from: number,
		private readonly to: number,
		readonly key?: string,
		private readonly value: Item | null = null,
	) {}

	/** Counted only for a message. */
	get line(): number {
		return this.piece.line + positionIn(this.piece.text, this.from).line - 1;
	}

	get text(): string {
		return this.piece.text.slice(this.from, this.to);
	}

	/** With its colon, and what is around that. */
	get keyText(): string {
		return this.piece.text.slice(this.keyAt, this.from);
	}

	/** Offsets in the whole text. */
	get start(): number {
		return this.piece.offset + this.keyAt;
	}

	get end(): number {
		return this.piece.offset + this.to;
	}

	read(): Item | null {
		return this.value;
	}
}

export class JsonRecordFinder implements RecordFinder<JsonRecord> {
	readonly records: JsonRecord[] = [];
	readonly names = new Set<string>();
	/** The offset of what is not yet read. */
	offset = 0;
	private readonly levels: Level[] = [];
	private readonly lines = new MovingLines();
	private readonly options: JsonParseOptions;
	private readonly selection: RecordSelection;
	private held = '';
	private wanted = 0;
	private isEmpty = true;
	/** A string outside the records has begun, which is passed over as it comes. */
	private isInString = false;

	constructor(
		private readonly source: Source,
		private readonly shapes?: Shapes,
	) {
		this.options = parseOptionsFor(source);
		this.selection = source.selection as RecordSelection;
	}

	get pendingLength(): number {
		return this.held.length;
	}

	get pendingLine(): number {
		return this.lines.lineAt(this.held, Math.max(this.held.search(/[^\s,]/), 0));
	}

	write(piece: string): void {
		this.held += piece;
		if (this.held.length >= Math.min(this.wanted, this.source.limits.resourceBytes))
			this.read(true);
	}

	end(): void {
		this.read(false);
	}

	flush(): number {
		this.read(true);
		return this.lines.lineAt(this.held, this.held.length);
	}

	private drop(length: number): void {
		this.lines.drop(this.held, length);
		this.offset += length;
		this.held = this.held.slice(length);
	}

	private scannerOf(text: string, hasMore: boolean): JsonScanner {
		const reachEnd = (): void => {
			if (hasMore) throw INCOMPLETE;
		};
		const placeOf = (piece: string, position: number): Place => this.lines.placeOf(piece, position);
		return new JsonScanner(text, { ...this.options, pieces: { placeOf, reachEnd } });
	}

	/** Says whether the string has ended. */
	private passString(hasMore: boolean): boolean {
		let end = 0;
		for (
			let next = skip(STRING_PART, this.held, 0);
			next > end;
			next = skip(STRING_PART, this.held, end)
		)
			end = next;
		this.isInString = this.held[end] !== '"';
		this.drop(this.isInString ? end : end + 1);
		const mayGoOn = hasMore && /^(?:\\(?:u.{0,3})?)?$/s.test(this.held.slice(0, 7));
		if (!this.isInString || mayGoOn) return !this.isInString;
		// The scanner words the fault.
		const scanner = this.scannerOf(this.held, false);
		scanner.position = -1;
		scanner.readString(QUOTE);
		return false;
	}

	private read(hasMore: boolean): void {
		if (this.isInString && !this.passString(hasMore)) return;
		const { held } = this;
		let end = held.length;
		// A number, a word, an escape or the start of a comment may go on in the next piece.
		while (hasMore && end > 0 && IN_TOKEN.test(held[end - 1])) end--;
		const piece = {
			text: held.slice(0, end),
			line: this.lines.lineAt(held, 0),
			offset: this.offset,
		};
		const scanner = this.scannerOf(piece.text, hasMore);
		const builder = exactValueBuilder();
		const parser = new JsonParser(scanner, this.options, builder);
		const readValue = (): Item | null => {
			parser.parseText();
			return builder.take();
		};
		let done = 0;
		try {
			for (let isOn = true; isOn && !this.isInString; done = scanner.position)
				isOn = this.step(scanner, piece, readValue);
		} catch (error) {
			if (error !== INCOMPLETE) throw error;
		}
		this.drop(done);
		if (this.isInString) this.read(hasMore);
		this.wanted = this.held.length > SHORT_TOKEN ? 2 * this.held.length : 0;
	}

	/** Passes a closing bracket, or a member as far as its own opening one. Nothing changes until it has. */
	private step(scanner: JsonScanner, piece: TextPiece, readValue: () => Item | null): boolean {
		const { levels, records } = this;
		const level = levels.at(-1);
		const next = (): string | undefined =>
			scanner.peek() === END ? undefined : scanner.text[scanner.position];
		if (level === undefined && next() === undefined && !this.isEmpty) return false;
		if (level?.hasMembers && next() !== level.closer) {
			if (next() !== ',') throw scanner.unexpected(`"," or "${level.closer}"`);
			scanner.position++;
			if (next() === level.closer) scanner.requireComments('trailing commas');
		}
		const isClosing = next() === level?.closer && level !== undefined;
		const keyAt = scanner.position;
		if (isClosing) {
			if (level.holdsRecords) records.push(new JsonRecord('blank', piece, keyAt, keyAt, keyAt));
			scanner.position++;
			return levels.pop() !== undefined;
		}
		const key = level?.closer === '}' ? readKey(scanner) : undefined;
		const opener = next();
		const from = scanner.position;
		if (level?.holdsRecords) {
			const value = this.readRecord(scanner, readValue);
			const to = scanner.position;
			// A number that the text ends in may have been cut off.
			if (
				isDigit(scanner.text.charCodeAt(to - 1)) &&
				to === scanner.text.length &&
				next() === undefined
			)
				throw scanner.unexpected(`"," or "${level.closer}"`);
			const record = new JsonRecord('record', piece, keyAt, from, to, key ?? level.key, value);
			const { resourceBytes } = this.source.limits;
			if (to - from > resourceBytes)
				throw tooLarge(`the record at line ${record.line} of ${this.source.name}`, resourceBytes);
			records.push(record);
		} else if (opener === '[' || opener === '{') {
			const holdsRecords = this.enter(opener, key);
			if (holdsRecords) records.push(new JsonRecord('header', piece, from, from, from + 1));
			scanner.position++;
		} else this.passValue(scanner, readValue);
		if (level !== undefined) level.hasMembers = true;
		this.isEmpty = false;
		return true;
	}

	private readRecord(scanner: JsonScanner, readValue: () => Item | null): Item | null {
		const { shapes } = this;
		const matched = shapes?.match(scanner.text, scanner.position);
		if (shapes && matched) {
			scanner.position = shapes.end;
			return matched;
		}
		const record = readValue();
		shapes?.learn(record);
		return record;
	}

	private passValue(scanner: JsonScanner, readValue: () => unknown): void {
		const from = scanner.position;
		try {
			readValue();
		} catch (error) {
			if (error !== INCOMPLETE || scanner.text[from] !== '"') throw error;
			scanner.position = from + 1;
			this.isInString = true;
		}
	}

	/** Says whether its members are records. */
	private enter(opener: string, key: string | undefined): boolean {
		const { levels, selection, source } = this;
		const isOfKind = (opener === '[') === (selection.option === 'each');
		const name = levels.length === 0 ? '*' : key;
		if (isOfKind && name !== undefined && this.names.size < MAX_NAMES) this.names.add(name);
		const holdsRecords =
			isOfKind && name === selection.name && (name !== '*' || levels.length === 0);
		const level = { closer: opener === '[' ? ']' : '}', holdsRecords, key, hasMembers: false };
		if (levels.push(level) > source.limits.depth) throw tooDeep(source.name, source.limits.depth);
		return holdsRecords;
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
