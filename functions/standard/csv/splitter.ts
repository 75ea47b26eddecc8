// Splits the rows of RFC 4180 into fields, for the functions and for the command.

import { skip, withLineFeeds } from '../../../src/model/characters.js';

export interface CsvDialect {
	readonly separator: string;
	/** Empty if nothing is quoted. */
	readonly quote: string;
	/** Whether spaces and tabs around a field are no part of it. */
	readonly trims: boolean;
	/** As in a spreadsheet, a quotation mark counts only at the start of a field. */
	readonly allowsInnerQuotes: boolean;
}

export const CSV_FAULTS = {
	unclosed: 'a quotation mark is not closed',
	afterQuote: 'text follows a closing quotation mark',
	innerQuote: 'a field that is not quoted has a quotation mark',
} as const;

/** Where a row breaks the rules. */
export interface CsvFault {
	readonly kind: keyof typeof CSV_FAULTS;
	readonly position: number;
}

function inClass(character: string): string {
	return character && `\\u{${character.codePointAt(0)?.toString(16)}}`;
}

const LINE_ENDING = /\r?\n?/y;

/** Where the next row starts, if one ends at `position`. */
export function afterLineEnding(text: string, position: number): number {
	return skip(LINE_ENDING, text, position);
}

export class CsvSplitter {
	private readonly plain: RegExp;
	private readonly padding: RegExp;
	/** The first code unit of each; -1 if there is none. */
	private readonly separatorUnit: number;
	private readonly quoteUnit: number;

	constructor(readonly dialect: CsvDialect) {
		const { separator, quote, allowsInnerQuotes } = dialect;
		this.separatorUnit = separator.charCodeAt(0);
		this.quoteUnit = quote === '' ? -1 : quote.charCodeAt(0);
		this.plain = new RegExp(
			`[^${inClass(separator)}${allowsInnerQuotes ? '' : inClass(quote)}\\r\\n]*`,
			'uy',
		);
		this.padding = new RegExp(`(?:(?!${inClass(separator)})[ \\t])*`, 'uy');
	}

	/** Adds the fields of the row at `start` as they are written, and gives where that ends. */
	split(text: string, start: number, fields: string[]): number | CsvFault {
		const { separator, quote, trims } = this.dialect;
		for (let from = start; ; ) {
			const opening = trims ? skip(this.padding, text, from) : from;
			let end = opening;
			while (text.charCodeAt(end) === this.quoteUnit && text.startsWith(quote, end)) {
				const closing = text.indexOf(quote, end + quote.length);
				if (closing < 0) return { kind: 'unclosed', position: opening };
				end = closing + quote.length;
			}
			const isQuoted = end > opening;
			if (!isQuoted) end = this.endOfPlain(text, end);
			else if (trims) end = skip(this.padding, text, end);
			fields.push(text.slice(from, end));
			if (
				text.charCodeAt(end) === this.separatorUnit &&
				(separator.length === 1 || text.startsWith(separator, end))
			)
				from = end + separator.length;
			else if (end === text.length || text[end] === '\n' || text[end] === '\r') return end;
			else return { kind: isQuoted ? 'afterQuote' : 'innerQuote', position: end };
		}
	}

	/** A field is mostly over before a regular expression has started. */
	private endOfPlain(text: string, start: number): number {
		const { separatorUnit: first, quoteUnit: second } = this;
		for (let at = start; at < text.length; at++) {
			const unit = text.charCodeAt(at);
			if (unit === 0x0a || (unit === first && first < 0xd800)) return at;
			if (unit === first || unit === second || unit === 0x0d) return skip(this.plain, text, at);
		}
		return text.length;
	}

	/** A written field without its padding. */
	unpadded(field: string): string {
		return this.dialect.trims ? field.replace(/^[ \t]+|(?<![ \t])[ \t]+$/g, '') : field;
	}

	valueOf(written: string): string {
		const { quote } = this.dialect;
		const field = this.unpadded(written);
		if (field.charCodeAt(0) !== this.quoteUnit || !field.startsWith(quote)) return field;
		return withLineFeeds(
			field.slice(quote.length, -quote.length).replaceAll(quote + quote, () => quote),
		);
	}
}
