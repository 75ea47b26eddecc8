// Just enough of XQuery's lexical rules to find the declarations of a prolog, and their ends.

import { quote, XPathError } from '../src/errors.js';
import { isXmlCharacter } from '../src/model/characters.js';
import { NCNAME_PATTERN } from '../src/model/names.js';

export interface Token {
	/** A constructor, with all that is in it, is one token of the kind `other`. */
	readonly kind: 'name' | 'string' | 'other';
	readonly text: string;
	readonly start: number;
}

const NAME = new RegExp(`(?:Q\\{[^{}]*\\}|${NCNAME_PATTERN}:)?${NCNAME_PATTERN}`, 'uy');
const STRING = /"[^"]*(?:""[^"]*)*"|'[^']*(?:''[^']*)*'/y;
const WHITESPACE = /[ \t\n\r]+/y;
const PRAGMA = /\(#[\s\S]*?#\)/y;
const SYMBOL = /\d[\d.]*|<<|::|[\s\S]/y;
const START_TAG = new RegExp(`<${NCNAME_PATTERN}`, 'uy');
const OPAQUE_MARKUP = /<!--[\s\S]*?-->|<!\[CDATA\[[\s\S]*?\]\]>|<\?[\s\S]*?\?>/y;

/** An operand follows these words, so a `<` after one starts a constructor. */
const OPERATOR_WORDS = new Set(
	(
		'and by case div else eq except ge gt idiv in intersect is le lt mod ne or return satisfies ' +
		'then to union when where'
	).split(' '),
);

export class Lexer {
	position = 0;
	private followsOperand = false;
	private previousText = '';

	constructor(private readonly text: string) {}

	/** Undefined at the end of the text. */
	next(): Token | undefined {
		this.skipSpace();
		const start = this.position;
		if (this.isAtEnd()) return undefined;

		let kind: Token['kind'] = 'other';
		if (this.skip(STRING)) kind = 'string';
		else if (this.skip(NAME)) kind = 'name';
		const isConstructor = kind === 'other' && this.skipConstructor();
		if (this.position === start) this.skip(SYMBOL);

		const text = this.text.slice(start, this.position);
		const isOperator =
			OPERATOR_WORDS.has(text) && !['$', '@', '/', '?', '::'].includes(this.previousText);
		this.followsOperand =
			kind === 'other' ? isConstructor || /^[\d.)\]}*]/.test(text) : !isOperator;
		this.previousText = text;
		return { kind, text, start };
	}

	private isAtEnd(): boolean {
		return this.position >= this.text.length;
	}

	private skip(expected: RegExp | string): boolean {
		if (typeof expected === 'string') {
			if (!this.text.startsWith(expected, this.position)) return false;
			this.position += expected.length;
			return true;
		}
		expected.lastIndex = this.position;
		if (!expected.test(this.text)) return false;
		this.position = expected.lastIndex;
		return true;
	}

	private skipSpace(): void {
		for (let comments = 0; !this.isAtEnd(); ) {
			if (this.skip('(:')) comments++;
			else if (comments > 0 && this.skip(':)')) comments--;
			else if (comments > 0) this.position++;
			else if (!this.skip(WHITESPACE) && !this.skip(PRAGMA)) return;
		}
	}

	private skipConstructor(): boolean {
		if (!this.skip('``[')) return !this.followsOperand && this.skipMarkup();
		while (!this.isAtEnd() && !this.skip(']``')) {
			if (this.skip('`{')) this.skipEnclosed();
			else this.position++;
		}
		return true;
	}

	private skipMarkup(): boolean {
		if (this.skip(OPAQUE_MARKUP)) return true;
		if (!this.skip(START_TAG)) return false;
		while (!this.isAtEnd() && !this.skip('>')) {
			if (this.skip('/>')) return true;
			const character = this.text[this.position++];
			if (character === '"' || character === "'") this.skipContent(character);
		}
		this.skipContent(/<\/[^>]*>/y);
		return true;
	}

	/** Skips the content of an element or attribute, and what ends it. */
	private skipContent(end: RegExp | string): void {
		while (!this.isAtEnd() && !this.skip(end)) {
			if (this.skip('{{') || this.skipMarkup()) continue;
			if (this.text[this.position++] === '{') this.skipEnclosed();
		}
	}

	private skipEnclosed(): void {
		this.followsOperand = false;
		for (let depth = 1; depth > 0; ) {
			const text = this.next()?.text ?? '}';
			if (text === '{') depth++;
			else if (text === '}') depth--;
		}
	}
}

const ENTITIES = new Map(Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }));

function resolveReference(reference: string): string {
	const entity = ENTITIES.get(reference.slice(1, -1));
	if (entity !== undefined && reference.endsWith(';')) return entity;
	const digits = /^&#(\d+|x[\dA-Fa-f]+);$/.exec(reference)?.[1];
	if (digits === undefined) {
		throw new XPathError('XPST0003', `${quote(reference)} is no reference; write "&" as "&amp;".`);
	}
	const codePoint = Number(`0${digits}`);
	if (codePoint <= 0x10ffff && isXmlCharacter(codePoint)) return String.fromCodePoint(codePoint);
	throw new XPathError('XQST0090', `${reference} is not an XML character.`);
}

/** The value of a string literal. */
export function literalValue({ text }: Token): string {
	const [delimiter] = text;
	return text
		.slice(1, -1)
		.replaceAll(delimiter + delimiter, delimiter)
		.replace(/&[#\w]*;?/g, resolveReference);
}
