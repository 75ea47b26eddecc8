// RFC 4180, as the 4.0 draft extends it.

import { describePosition, quote, XPathError } from '../../../src/errors.js';
import {
	isOneCharacter,
	withLineFeeds,
	withoutByteOrderMark,
} from '../../../src/model/characters.js';

export interface CsvSyntax {
	readonly separator?: string;
	readonly 'quote-character'?: string;
	readonly 'comment-marker'?: string;
	readonly 'trim-whitespace'?: boolean;
}

function checkDelimiters(delimiters: readonly string[]): void {
	const wrong = delimiters.find(
		(one, index) => !isOneCharacter(one) || /[\r\n]/.test(one) || delimiters.indexOf(one) < index,
	);
	if (wrong === undefined) return;
	throw new XPathError(
		'FOCV0002',
		`The separator, quote-character and comment-marker must be single, different characters and no line ends; ${quote(wrong)} is not.`,
	);
}

function inClass(character: string): string {
	return `\\u{${character.codePointAt(0)?.toString(16)}}`;
}

class CsvParser {
	private position = 0;
	private readonly plain: RegExp;
	private readonly padding: RegExp;

	constructor(
		private readonly text: string,
		private readonly separator: string,
		private readonly quote: string,
		private readonly trims: boolean,
		/** What errors call the text. */
		private readonly source: string,
	) {
		this.plain = new RegExp(`[^${inClass(separator)}${inClass(quote)}\\n]*`, 'uy');
		this.padding = new RegExp(`(?:(?!${inClass(separator)})[ \\t])*`, 'uy');
	}

	*rows(commentMarker: string | undefined): Generator<string[]> {
		const { text } = this;
		while (this.position < text.length) {
			if (commentMarker !== undefined && text.startsWith(commentMarker, this.position)) {
				this.position = text.indexOf('\n', this.position) + 1 || text.length;
				continue;
			}
			const start = this.position;
			const row = [this.field()];
			while (this.take(this.separator)) row.push(this.field());
			const isBlank =
				row.length === 1 && row[0] === '' && !text.slice(start, this.position).includes(this.quote);
			if (this.take('\n') || !isBlank) yield isBlank ? [] : row;
		}
	}

	private take(expected: string): boolean {
		const isThere = this.text.startsWith(expected, this.position);
		if (isThere) this.position += expected.length;
		return isThere;
	}

	private skip(pattern: RegExp): string {
		const start = this.position;
		pattern.lastIndex = start;
		pattern.test(this.text);
		this.position = pattern.lastIndex;
		return this.text.slice(start, this.position);
	}

	private field(): string {
		if (this.trims) this.skip(this.padding);
		const isQuoted = this.take(this.quote);
		const value = isQuoted ? this.quotedContent() : this.skip(this.plain);
		if (isQuoted && this.trims) this.skip(this.padding);
		const { text, position } = this;
		if (
			position < text.length &&
			text[position] !== '\n' &&
			!text.startsWith(this.separator, position)
		) {
			const other = /[;\t|,]/.exec(isQuoted ? text[position] : text[position - 1])?.[0];
			const cure = other
				? `; if ${quote(other)} separates the fields, give it as the option separator`
				: '';
			throw this.error(
				`${isQuoted ? 'text follows a closing' : 'a field that is not quoted has a'} quotation mark${cure}`,
				position,
			);
		}
		return this.trims && !isQuoted ? value.replace(/(?<![ \t])[ \t]+$/, '') : value;
	}

	private quotedContent(): string {
		const { text, quote: mark } = this;
		const opening = this.position - mark.length;
		for (let value = ''; ; value += mark) {
			const closing = text.indexOf(mark, this.position);
			if (closing < 0) throw this.error('a quotation mark is not closed', opening);
			value += text.slice(this.position, closing);
			this.position = closing + mark.length;
			if (!this.take(mark)) return value;
		}
	}

	private error(problem: string, position: number): XPathError {
		return new XPathError(
			'FOCV0001',
			`In ${this.source} at ${describePosition(this.text, position)}: ${problem}.`,
		);
	}
}

/** A blank line is a row without fields. */
export function parseCsv(text: string, syntax: CsvSyntax, source: string): Iterable<string[]> {
	const {
		separator = ',',
		'quote-character': mark = '"',
		'comment-marker': commentMarker,
	} = syntax;
	checkDelimiters([separator, mark, ...(commentMarker === undefined ? [] : [commentMarker])]);
	const normalized = withLineFeeds(withoutByteOrderMark(text));
	return new CsvParser(
		normalized,
		separator,
		mark,
		syntax['trim-whitespace'] ?? false,
		source,
	).rows(commentMarker);
}
