import type { Place } from '../errors.js';
import { codePointName, describeLine, positionIn, quote, XPathError } from '../errors.js';
import { SHORT_ESCAPES } from './escapes.js';

export const END = -1;
export const QUOTE = 0x22;
export const APOSTROPHE = 0x27;
export const MINUS = 0x2d;
const SLASH = 0x2f;
const ZERO = 0x30;
const BACKSLASH = 0x5c;

export function isDigit(unit: number): boolean {
	return unit >= ZERO && unit <= 0x39;
}

const COMMENT = /\/\/[^\n\r]*|\/\*[\s\S]*?\*\//y;
const BARE_KEY = /[\p{ID_Continue}$-]+/uy;

const MARGIN = /[ \t]*/y;

/** Indented JSON is mostly margins, which a regular expression passes faster than a loop. */
function endOfMargin(text: string, start: number): number {
	MARGIN.lastIndex = start;
	MARGIN.test(text);
	return MARGIN.lastIndex;
}

export interface ScanOptions {
	readonly liberal: boolean;
	/** Follows the error for what only `liberal` allows. */
	readonly cureForLiberal: string;
	/** Of that, allows comments and trailing commas alone; and what follows the error for those. */
	readonly hasComments?: boolean | undefined;
	readonly cureForComments?: string;
	/** What errors call the text, and the number that they give its first line. */
	readonly source: string;
	readonly firstLine?: number;
	/** For a piece of a text: tells its places, and is called when a token may go on in the next. */
	readonly pieces?: { placeOf(piece: string, position: number): Place; reachEnd(): void };
}

/** Reads the tokens of a JSON text. */
export class JsonScanner {
	position: number;
	/** The last string had an escape, a control character or a code unit from U+D800 on. */
	mayHaveSpecialCharacters = false;

	private readonly isLiberal: boolean;

	constructor(
		readonly text: string,
		private readonly options: ScanOptions,
	) {
		this.isLiberal = options.liberal;
		this.position = text.startsWith('\uFEFF') ? 1 : 0;
	}

	error(
		problem: string,
		position = this.position,
		code = 'FOJS0001',
		kind = XPathError,
	): XPathError {
		const { source, firstLine = 1, pieces } = this.options;
		const { line, column } = positionIn(this.text, position);
		const place = pieces?.placeOf(this.text, position) ?? {
			line: firstLine - 1 + line,
			column,
			uri: undefined,
		};
		return Object.assign(new kind(code, `In ${source} at ${describeLine(place)}: ${problem}.`), {
			place,
		});
	}

	unexpected(expected: string): XPathError {
		const { text, position } = this;
		const codePoint = text.codePointAt(position);
		if (codePoint === undefined) return this.error(`expected ${expected}, but the text ends`);
		const word = /^[!-~](?:(?<=\w)\w+)?/.exec(text.slice(position, position + 20));
		return this.error(
			`expected ${expected}, not ${word ? quote(word[0]) : codePointName(codePoint)}`,
		);
	}

	requireLiberal(feature: string): void {
		if (!this.isLiberal) {
			throw this.error(`JSON has no ${feature}${this.options.cureForLiberal}`);
		}
	}

	requireComments(feature: string): void {
		const { hasComments, cureForComments = '' } = this.options;
		if (!hasComments) this.requireLiberal(feature + cureForComments);
	}

	/** Moves to the next token, and gives its first code unit. */
	peek(): number {
		const { text } = this;
		for (let position = this.position; position < text.length; position++) {
			const unit = text.charCodeAt(position);
			if (unit === 0x0a) position = endOfMargin(text, position + 1) - 1;
			if (unit === 0x20 || unit === 0x0a || unit === 0x09 || unit === 0x0d) continue;
			this.position = position;
			if (unit !== SLASH || !this.skipComment()) return unit;
			position = this.position - 1;
		}
		this.options.pieces?.reachEnd();
		this.position = text.length;
		return END;
	}

	private skipComment(): boolean {
		const kind = this.text[this.position + 1];
		if (kind !== '/' && kind !== '*') return false;
		this.requireComments('comments');
		if (this.match(COMMENT) !== undefined) return true;
		this.options.pieces?.reachEnd();
		throw this.error('the comment is not closed');
	}

	private match(pattern: RegExp): string | undefined {
		pattern.lastIndex = this.position;
		const matched = pattern.exec(this.text)?.[0];
		if (matched !== undefined) this.position += matched.length;
		return matched;
	}

	readWord(word: string): void {
		if (!this.text.startsWith(word, this.position)) throw this.unexpected('a value');
		this.position += word.length;
	}

	readBareKey(): string {
		const start = this.position;
		const key = this.match(BARE_KEY);
		if (key === undefined) throw this.unexpected('a key in double quotes');
		this.position = start;
		this.requireLiberal('unquoted keys');
		this.position += key.length;
		this.mayHaveSpecialCharacters = false;
		return key;
	}

	readNumber(): string {
		const { text, position: start } = this;
		const firstDigit = text.charCodeAt(start) === MINUS ? start + 1 : start;
		let end = this.skipDigits(firstDigit);
		if (end > firstDigit + 1 && text.charCodeAt(firstDigit) === ZERO) {
			throw this.error('a number cannot have a leading zero', start);
		}
		if (this.unitAt(end) === 0x2e) end = this.skipDigits(end + 1);
		if ((this.unitAt(end) | 0x20) === 0x65) {
			const sign = this.unitAt(end + 1);
			end = this.skipDigits(sign === MINUS || sign === 0x2b ? end + 2 : end + 1);
		}
		this.position = end;
		return text.slice(start, end);
	}

	// Reading past the end of a string would make V8 drop the optimized code.
	private unitAt(position: number): number {
		return position < this.text.length ? this.text.charCodeAt(position) : END;
	}

	private skipDigits(start: number): number {
		const { text } = this;
		let end = start;
		while (end < text.length && isDigit(text.charCodeAt(end))) end++;
		if (end > start) return end;
		this.position = start;
		throw this.unexpected('a digit');
	}

	/** Reads the string that `delimiter` opens here, and decodes its escapes. */
	readString(delimiter: number): string {
		const { text, position: opening } = this;
		let isSpecial = false;
		let hasEscapes = false;
		for (let position = opening + 1; position < text.length; position++) {
			const unit = text.charCodeAt(position);
			if (unit === delimiter) {
				this.position = position + 1;
				this.mayHaveSpecialCharacters = isSpecial || hasEscapes;
				return hasEscapes ? this.decode(opening, position) : text.slice(opening + 1, position);
			}
			if (unit === BACKSLASH) {
				hasEscapes = true;
				this.checkEscape(position++);
			} else if (unit < 0x20) {
				throw this.error(`${codePointName(unit)} must be escaped in a string`, position);
			} else if (unit >= 0x7f && (unit <= 0x9f || unit >= 0xd800)) {
				isSpecial = true;
			}
		}
		this.options.pieces?.reachEnd();
		throw this.error('the string is not closed', opening);
	}

	private checkEscape(backslash: number): void {
		const letter = this.text.charAt(backslash + 1);
		if (SHORT_ESCAPES.has(letter) || (letter === "'" && this.isLiberal)) return;
		const digits = letter === 'u' ? this.text.slice(backslash + 2, backslash + 6) : '';
		if (/^[0-9A-Fa-f]{4}$/.test(digits)) return;
		throw this.error(`${quote(letter + digits)} cannot follow a backslash`, backslash);
	}

	/** JSON.parse makes a flat string, where joining parts would take memory for every escape. */
	private decode(opening: number, closing: number): string {
		if (!this.isLiberal) return JSON.parse(this.text.slice(opening, closing + 1));
		const content = this.text.slice(opening + 1, closing);
		const strict = content.replace(/\\.|"/g, (part) => ({ "\\'": "'", '"': '\\"' })[part] ?? part);
		return JSON.parse(`"${strict}"`);
	}
}
