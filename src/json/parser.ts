import { LimitError, quote } from '../errors.js';
import { describeLimit } from '../limits.js';
import { NON_XML_CHARACTER } from '../model/characters.js';
import { escapeSequence } from './escapes.js';
import type { JsonHandler } from './events.js';
import { KeyIndex } from './key-index.js';
import {
	APOSTROPHE,
	END,
	isDigit,
	JsonScanner,
	MINUS,
	QUOTE,
	type ScanOptions,
} from './scanner.js';

export interface JsonParseOptions extends ScanOptions {
	/** Reads any number of texts. */
	readonly multiple: boolean;
	readonly rejectsDuplicates: boolean;
	/** Keeps special characters as escapes. */
	readonly escape: boolean;
	/** Gives the text for a character that XML lacks, from its escape. Without it, all are kept. */
	readonly fallback: ((escapeSequence: string) => string) | undefined;
	readonly maxDepth: number;
	/** Gives strings as they are written, with their escapes. */
	readonly keepsSpelling?: boolean;
	readonly afterValue?: (() => void) | undefined;
	/** Completes "there is more after the JSON value; ". */
	readonly cureForMore: string;
}

const COMMA = 0x2c;
const COLON = 0x3a;
const OPEN_ARRAY = 0x5b;
const CLOSE_ARRAY = 0x5d;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;

const SPECIAL_CHARACTER = /[\0-\x1F\\\x7F-\x9F\p{Cs}\uFFFE\uFFFF]/gu;

export function parseJson(text: string, options: JsonParseOptions, handler: JsonHandler): void {
	new JsonParser(new JsonScanner(text, options), options, handler).parse();
}

/** The grammar of RFC 8259, without recursion. */
export class JsonParser {
	/** The closing bracket of each open array and object. */
	private readonly closers: number[] = [];
	/** The keys of each open object, if duplicates are to be refused. */
	private readonly keyIndexes: KeyIndex[] = [];

	constructor(
		private readonly scanner: JsonScanner,
		private readonly options: JsonParseOptions,
		private readonly handler: JsonHandler,
	) {}

	parse(): void {
		const { scanner } = this;
		if (this.options.multiple) {
			while (scanner.peek() !== END) this.parseOneOfMany();
			return;
		}
		if (scanner.peek() === END) throw scanner.error('the text is empty, and JSON needs a value');
		this.parseText();
		if (scanner.peek() === END) return;
		if (!/[-"[{\dtfn]/.test(scanner.text[scanner.position])) {
			throw scanner.unexpected('nothing more');
		}
		throw scanner.error(`there is more after the JSON value; ${this.options.cureForMore}`);
	}

	private parseOneOfMany(): void {
		this.parseText();
		const { text, position } = this.scanner;
		if (/^[A-Za-z\d]{2}$/.test(text.slice(position - 1, position + 1))) {
			throw this.scanner.error('whitespace must separate these two JSON texts');
		}
	}

	/** Reads the one value that comes next. */
	parseText(): void {
		do {
			while (this.startValue());
			this.options.afterValue?.();
		} while (this.finishValue());
	}

	/** Returns true if it opened an array or object whose first value comes next. */
	private startValue(): boolean {
		const { scanner, handler } = this;
		const unit = scanner.peek();
		if (unit === OPEN_OBJECT) return this.open(CLOSE_OBJECT);
		if (unit === OPEN_ARRAY) return this.open(CLOSE_ARRAY);
		if (isDigit(unit) || unit === MINUS) {
			handler.number(scanner.readNumber());
		} else if (unit === QUOTE || unit === APOSTROPHE) {
			const text = this.readString(unit);
			handler.string(text, this.isEscaped(text));
		} else if (unit === 0x6e) {
			scanner.readWord('null');
			handler.null();
		} else {
			const value = unit === 0x74;
			scanner.readWord(value ? 'true' : 'false');
			handler.boolean(value);
		}
		return false;
	}

	/** Closes what ends here. Returns true if another value comes next. */
	private finishValue(): boolean {
		const { scanner, closers } = this;
		while (closers.length > 0) {
			const closer = closers[closers.length - 1];
			const unit = scanner.peek();
			if (unit === COMMA) {
				scanner.position++;
				if (scanner.peek() !== closer) {
					if (closer === CLOSE_OBJECT) this.readKey();
					return true;
				}
				scanner.requireComments('trailing commas');
			} else if (unit !== closer) {
				throw scanner.unexpected(`"," or "${String.fromCharCode(closer)}"`);
			}
			this.close();
		}
		return false;
	}

	private open(closer: number): boolean {
		const { scanner, options } = this;
		if (this.closers.push(closer) > options.maxDepth) {
			const problem = `the nesting is deeper than ${describeLimit('depth', options.maxDepth)}`;
			throw scanner.error(problem, scanner.position, 'FOJS0001', LimitError);
		}
		scanner.position++;
		if (closer === CLOSE_ARRAY) {
			this.handler.startArray();
		} else {
			this.handler.startObject();
			if (options.rejectsDuplicates) this.keyIndexes.push(new KeyIndex());
		}
		if (scanner.peek() === closer) {
			this.close();
			return false;
		}
		if (closer === CLOSE_OBJECT) this.readKey();
		return true;
	}

	private close(): void {
		this.scanner.position++;
		if (this.closers.pop() === CLOSE_ARRAY) {
			this.handler.endArray();
		} else {
			if (this.options.rejectsDuplicates) this.keyIndexes.pop();
			this.handler.endObject();
		}
	}

	private readKey(): void {
		const { scanner } = this;
		const unit = scanner.peek();
		const start = scanner.position;
		const key =
			unit === QUOTE || unit === APOSTROPHE ? this.readString(unit) : scanner.readBareKey();
		if (this.options.rejectsDuplicates && (this.keyIndexes.at(-1) as KeyIndex).add(key) >= 0) {
			throw scanner.error(`the key ${quote(key)} is a duplicate`, start, 'FOJS0003');
		}
		if (scanner.peek() !== COLON) throw scanner.unexpected('":"');
		scanner.position++;
		this.handler.key(key, this.isEscaped(key));
	}

	private readString(delimiter: number): string {
		const { scanner, options } = this;
		if (delimiter === APOSTROPHE) scanner.requireLiberal('single quotes');
		const opening = scanner.position;
		const text = scanner.readString(delimiter);
		if (!scanner.mayHaveSpecialCharacters) return text;
		if (options.keepsSpelling) return scanner.text.slice(opening + 1, scanner.position - 1);
		const toEscape = (character: string): string => escapeSequence(character.charCodeAt(0));
		const { escape: escapes, fallback } = options;
		if (escapes) return text.replace(SPECIAL_CHARACTER, toEscape);
		return fallback ? text.replace(NON_XML_CHARACTER, (one) => fallback(toEscape(one))) : text;
	}

	private isEscaped(text: string): boolean {
		return (this.options.escape || this.options.keepsSpelling === true) && text.includes('\\');
	}
}
