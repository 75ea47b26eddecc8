// XQuery has no tokens apart from its grammar, so the parser asks for what it can use next.

import { LimitError, quote, type XPathError } from '../../src/errors.js';
import { collapseWhitespace, isXmlCharacter } from '../../src/model/characters.js';
import { NCNAME_PATTERN, PREDEFINED_ENTITIES } from '../../src/model/names.js';
import { HOW_TO_USE_DRAFT } from '../language.js';
import { errorAt } from './site.js';
import type { Expression, QName, Source } from './tree.js';

/** Of expressions, types and direct constructors within each other. */
const MAX_NESTING = 500;

const NAME = new RegExp(`(?:Q\\{([^{}]*)\\}|(${NCNAME_PATTERN}):)?(${NCNAME_PATTERN})`, 'uy');
/** In 4.0, a name may have both a URI and a prefix. */
const DRAFT_NAME = new RegExp(
	`(?:Q\\{([^{}]*)\\})?(?:(${NCNAME_PATTERN}):)?(${NCNAME_PATTERN})`,
	'uy',
);
export const NCNAME = new RegExp(NCNAME_PATTERN, 'uy');
const STRING = /"[^"]*(?:""[^"]*)*"|'[^']*(?:''[^']*)*'/y;
const COMMENT_MARK = /\(:|:\)/g;
const SHOWN = /[\p{L}\p{N}_-]{1,30}|["'][^"'\n]{0,20}["']?|[\s\S]/uy;

export interface Grammar {
	/** Whether the syntax of the 4.0 draft is allowed. */
	readonly isDraft: boolean;
	/** XPath has the namespace axis, but no prolog, no constructors, and no references in its literals. */
	readonly isXPath: boolean;
}

export class Scanner {
	position = 0;
	readonly text: string;
	/** A version declaration may set it. */
	isDraft: boolean;
	readonly isXPath: boolean;
	private depth = 0;
	private nameStart = -1;
	private nameMatch: RegExpExecArray | null = null;

	constructor(
		readonly source: Source,
		{ isDraft, isXPath }: Grammar,
		/** The rule for ExprSingle, which all others come back to. */
		private readonly singleRule: (scanner: Scanner) => Expression,
	) {
		this.text = source.text;
		this.isDraft = isDraft;
		this.isXPath = isXPath;
	}

	error(problem: string, at = this.position, code = 'XPST0003'): XPathError {
		return errorAt(this.source, at, code, problem);
	}

	unexpected(expected: string): XPathError {
		const at = this.position;
		const found = this.match(SHOWN)?.[0];
		return this.error(
			`expected ${expected}, but found ${found ? quote(found) : 'the end of the query'}`,
			at,
		);
	}

	requireDraft(feature: string, at: number): void {
		if (!this.isDraft) throw this.error(`XQuery 3.1 has no ${feature}; ${HOW_TO_USE_DRAFT}`, at);
	}

	/** As `take`, for what only the draft has. */
	takeDraft(feature: string, ...tokens: string[]): boolean {
		const at = this.here();
		if (!this.take(...tokens)) return false;
		this.requireDraft(feature, at);
		return true;
	}

	requireXQuery(feature: string, at: number): void {
		if (this.isXPath)
			throw this.error(
				`XPath has no ${feature}; set the option language to XQuery3.1 for that`,
				at,
			);
	}

	/** Skips whitespace and comments, and gives the position of the next token. */
	here(): number {
		const { text } = this;
		for (;;) {
			const character = text[this.position];
			if (character === ' ' || character === '\n' || character === '\t') this.position++;
			else if (character === '(' && text[this.position + 1] === ':') this.skipComment();
			else return this.position;
		}
	}

	/** Matches at the very position, with no space skipped. */
	match(pattern: RegExp): RegExpExecArray | null {
		pattern.lastIndex = this.position;
		const match = pattern.exec(this.text);
		if (match !== null) this.position = pattern.lastIndex;
		return match;
	}

	/** Takes this text, with no space skipped. */
	takeRaw(text: string): boolean {
		const isThere = this.text.startsWith(text, this.position);
		if (isThere) this.position += text.length;
		return isThere;
	}

	/** The text of the name that comes next, if one does. */
	peekName(): string | undefined {
		return this.nameAhead()?.[0];
	}

	/** Takes all of the words and symbols, or none. */
	take(...tokens: string[]): boolean {
		const start = this.here();
		for (const token of tokens) {
			this.here();
			const isWord = token[0] >= 'a' && token[0] <= 'z';
			if ((isWord && this.peekName() !== token) || !this.takeRaw(token)) {
				this.position = start;
				return false;
			}
		}
		return true;
	}

	sees(...tokens: string[]): boolean {
		return this.lookAhead(() => this.take(...tokens));
	}

	lookAhead<Result>(read: () => Result): Result {
		const start = this.here();
		const result = read();
		this.position = start;
		return result;
	}

	expect(...tokens: string[]): void {
		for (const token of tokens) {
			if (!this.take(token)) throw this.unexpected(`"${token}"`);
		}
	}

	takeOneOf<const Token extends string>(...tokens: Token[]): Token | undefined {
		return tokens.find((token) => this.take(token));
	}

	expectOneOf<const Token extends string>(...tokens: Token[]): Token {
		const token = this.takeOneOf(...tokens);
		if (token === undefined) throw this.unexpected(tokens.map((one) => `"${one}"`).join(' or '));
		return token;
	}

	name(): QName {
		const match = this.nameAhead();
		if (match === null) throw this.unexpected('a name');
		const at = this.position;
		const [text, uri, prefix = '', localName] = match;
		this.position += text.length;
		return { prefix, localName, uri: uri === undefined ? uri : this.uriValue(uri, at), at };
	}

	ncname(): string {
		this.here();
		const match = this.match(NCNAME);
		if (match === null) throw this.unexpected('a name');
		return match[0];
	}

	variableName(): QName {
		this.expect('$');
		return this.name();
	}

	seesString(): boolean {
		return this.sees('"') || this.sees("'");
	}

	string(): string {
		const at = this.here();
		const literal = this.match(STRING)?.[0];
		if (literal === undefined)
			throw this.seesString()
				? this.error('the string is not closed')
				: this.unexpected('a string');
		return this.withReferences(
			literal.slice(1, -1).replaceAll(literal[0] + literal[0], literal[0]),
			at,
		);
	}

	uriValue(text: string, at: number): string {
		return collapseWhitespace(this.withReferences(text, at));
	}

	/** Replaces character references and the predefined entities. */
	withReferences(text: string, at: number): string {
		if (this.isXPath) return text;
		return text.replace(/&[#\w]*;?/g, (reference) => {
			const entity = PREDEFINED_ENTITIES.get(reference.slice(1, -1));
			if (entity !== undefined && reference.endsWith(';')) return entity;
			const digits = /^&#(\d+|x[\dA-Fa-f]+);$/.exec(reference)?.[1];
			if (digits === undefined)
				throw this.error(`${quote(reference)} is no reference; write "&" as "&amp;"`, at);
			const codePoint = Number(`0${digits}`);
			if (codePoint <= 0x10ffff && isXmlCharacter(codePoint))
				return String.fromCodePoint(codePoint);
			throw this.error(`${reference} is not an XML character`, at, 'XQST0090');
		});
	}

	/** One or more, with `separator` between them. */
	list<Member>(read: () => Member, separator = ','): Member[] {
		const members = [read()];
		while (this.take(separator)) members.push(read());
		return members;
	}

	/** Any number, with commas between them, up to and with `closer`. */
	listUntil<Member>(closer: string, read: () => Member): Member[] {
		if (this.take(closer)) return [];
		const members = this.list(read);
		if (!this.take(closer)) throw this.unexpected(`"," or "${closer}"`);
		return members;
	}

	nested<Result>(read: (scanner: Scanner) => Result): Result {
		if (++this.depth > MAX_NESTING) {
			const problem = `the query is nested deeper than the limit of ${MAX_NESTING}`;
			throw errorAt(this.source, this.here(), 'XPDY0130', problem, LimitError);
		}
		const result = read(this);
		this.depth--;
		return result;
	}

	single(): Expression {
		return this.nested(this.singleRule);
	}

	expression(): Expression {
		const at = this.here();
		return sequenceOf(
			this.list(() => this.single()),
			at,
		);
	}

	/** An expression that may be empty, up to and with `closer`. */
	expressionUntil(closer: string): Expression {
		const at = this.here();
		return sequenceOf(
			this.listUntil(closer, () => this.single()),
			at,
		);
	}

	enclosed(): Expression {
		this.expect('{');
		return this.expressionUntil('}');
	}

	private nameAhead(): RegExpExecArray | null {
		const start = this.here();
		if (this.nameStart !== start) {
			this.nameStart = start;
			const pattern = this.isDraft ? DRAFT_NAME : NAME;
			pattern.lastIndex = start;
			this.nameMatch = pattern.exec(this.text);
		}
		return this.nameMatch;
	}

	private skipComment(): void {
		COMMENT_MARK.lastIndex = this.position + 2;
		for (let depth = 1; depth > 0; ) {
			const mark = COMMENT_MARK.exec(this.text)?.[0];
			if (mark === undefined) throw this.error('the comment is not closed');
			depth += mark === '(:' ? 1 : -1;
		}
		this.position = COMMENT_MARK.lastIndex;
	}
}

function sequenceOf(items: readonly Expression[], at: number): Expression {
	return items.length === 1 ? items[0] : { kind: 'sequence', items, at };
}
