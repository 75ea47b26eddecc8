// The text that is being read, which may be that of an entity, and the tokens that content and
// declarations share. Section numbers are those of XML 1.0.

import {
	codePointName,
	describeLine,
	describePosition,
	LimitError,
	quote,
	XPathError,
} from '../../errors.js';
import { describeLimit, type Limits } from '../../limits.js';
import { isXmlCharacter, withLineFeeds, withXml11LineFeeds } from '../../model/characters.js';
import { LineCounter } from '../line-counter.js';
import { type WrittenName, WrittenNames } from './written-names.js';

export interface XmlOptions {
	/** What errors call the text. */
	readonly name: string;
	readonly limits: Limits;
	readonly baseUri?: string | undefined;
	/** Reads an external DTD or entity. Without it, none is read. */
	readonly readEntity?:
		| ((systemId: string, baseUri: string | undefined) => ExternalText)
		| undefined;
	/** Told of an entity that is read as HTML has it, since its DTD is not. */
	readonly noteGuess?: ((name: string, text: string, doctype: string) => void) | undefined;
	/** Which references to entities that are not read become sections, and so are no error. */
	readonly keeps?: 'unknown' | 'unread' | undefined;
}

export interface ExternalText {
	readonly text: string;
	readonly uri: string;
}

export interface Entity {
	/** With its `&` or `%`, and its `;`. */
	readonly reference: string;
	/** Undefined while an external one is not read. */
	text?: string | undefined;
	/** Where the content starts, after a text declaration. */
	start?: number;
	readonly systemId?: string | undefined;
	/** Of an external one that has been read; before that, its base URI. */
	uri?: string | undefined;
	readonly isUnparsed?: boolean;
	/** It is declared in the external subset or in a parameter entity. */
	readonly isIndirect?: boolean;
	/** Of its literal, if that is in the document itself. */
	readonly offset?: number | undefined;
	isOpen?: boolean;
}

/** An entity that is being read, and where to go on after it. */
interface Frame {
	readonly entity: Entity;
	readonly text: string;
	readonly position: number;
	/** The open elements or conditional sections at its start; -1 within a declaration. */
	readonly depth: number;
}

/** Thrown where a token goes on in a piece that is yet to come. */
export const INCOMPLETE = Symbol('incomplete');

const MALFORMED = 'is not well-formed XML';
export const ONLY_XML_1_1 = 'uses what only XML 1.1 allows';
export const AGAINST_NAMESPACES = 'breaks the rules of XML namespaces';

/** Whatever the limit, the DTD may add this many times the document's own length. */
const FREE_GROWTH = 1.5;
const MAX_ENTITY_NESTING = 1000;

const CHARACTER_REFERENCE = /&#(\d+|x[\dA-Fa-f]+);/y;
const SUSPECT_UNIT = /[\0-\x08\x0B\f\x0E-\x1F\uD800-\uDFFF\uFFFE\uFFFF]/g;

/** The index of the first character that XML does not have (2.2), or -1. */
export function findBadCharacter(text: string): number {
	for (SUSPECT_UNIT.lastIndex = 0; SUSPECT_UNIT.test(text); SUSPECT_UNIT.lastIndex++) {
		const index = SUSPECT_UNIT.lastIndex - 1;
		if ((text.codePointAt(index) as number) <= 0xffff) return index;
	}
	return -1;
}

export function describeBadCharacter(code: number): string {
	return `XML does not allow the character ${codePointName(code)}`;
}

export class XmlScanner {
	text = '';
	position = 0;
	/** The offset in the document of the part of it that is at hand. */
	base = 0;
	/** More of the document is to come. */
	hasMore = false;
	/** The character at which the part at hand is cut off, because XML does not have it. */
	badCharacter: number | undefined = undefined;
	isVersion11 = false;
	isStandalone = false;
	/** The characters that entities and defaults have added. */
	growth = 0;
	readonly frames: Frame[] = [];
	lines = new LineCounter();
	readonly names = new WrittenNames();

	constructor(readonly options: XmlOptions) {}

	/** The part of the document that is at hand. */
	get ownText(): string {
		return this.frames[0]?.text ?? this.text;
	}

	/** The offset in the document of a position; -1 within an entity. */
	offsetOf(position: number): number {
		return this.frames.length === 0 ? this.base + position : -1;
	}

	/** The error `detail` follows the place. Within an entity, that is where the entity stands. */
	error(problem: string, detail: string, at: number, Kind = XPathError): XPathError {
		const { frames, base } = this;
		const external = frames.findLastIndex(({ entity }) => entity.systemId !== undefined);
		const { offset = -1, reference } = frames.at(-1)?.entity ?? {};
		const positionIn = (level: number): number => {
			const frame = frames[level];
			return frame ? Math.max(frame.position - frame.entity.reference.length, 0) : at;
		};
		const own = external < 0 && offset >= base && detail !== '' ? offset - base : positionIn(0);
		const place = this.lines.placeOf(this.ownText, own);
		let where = describeLine(place);
		if (external >= 0) {
			const { text, uri } = frames[external].entity;
			where = `${describePosition(text as string, positionIn(external + 1))} of ${uri}`;
		}
		const within = frames.length - 1 > external && detail !== '' ? ` (in ${reference})` : '';
		return Object.assign(
			new Kind('FODC0006', `${this.options.name} ${problem} at ${where}${detail}${within}.`),
			{ place },
		);
	}

	fail(cause: string, at = this.position, problem = MALFORMED): never {
		if (at >= this.text.length) this.reachEnd();
		throw this.error(problem, `: ${cause}`, at);
	}

	/** Throws unless the text at hand ends where the document or the entity does. */
	reachEnd(): void {
		if (this.frames.length > 0) return;
		if (this.badCharacter !== undefined) {
			throw this.error(MALFORMED, `: ${describeBadCharacter(this.badCharacter)}`, this.text.length);
		}
		if (this.hasMore) throw INCOMPLETE;
	}

	expected(what: string): never {
		const code = this.text.codePointAt(this.position);
		const found = code === undefined ? 'the end' : quote(String.fromCodePoint(code));
		return this.fail(`expected ${what}, but found ${found}`);
	}

	take(token: string): boolean {
		const isThere = this.text.startsWith(token, this.position);
		if (isThere) this.position += token.length;
		return isThere;
	}

	expect(token: string): void {
		if (!this.take(token)) this.expected(`"${token}"`);
	}

	match(sticky: RegExp): RegExpExecArray | null {
		sticky.lastIndex = this.position;
		const match = sticky.exec(this.text);
		if (match !== null) this.position = sticky.lastIndex;
		return match;
	}

	/** Says whether there was any. */
	skipSpace(): boolean {
		const { text, position } = this;
		let at = position;
		for (; at < text.length; at++) {
			const code = text.charCodeAt(at);
			// No other control character gets this far.
			if (code > 0x20 && !(this.isVersion11 && (code === 0x85 || code === 0x2028))) break;
		}
		this.position = at;
		return at > position;
	}

	/** Undefined if none starts here. */
	optionalName(): WrittenName | undefined {
		const name = this.names.at(this.text, this.position);
		if (name !== undefined) this.position += name.text.length;
		return name;
	}

	/** That of an element or an attribute. */
	qualifiedName(what = 'a name'): WrittenName {
		const start = this.position;
		const name = this.optionalName() ?? this.expected(what);
		if (name.localName !== '') return name;
		return this.fail(`${name.text} is no qualified name`, start, AGAINST_NAMESPACES);
	}

	/** That of an entity, a notation or an instruction. */
	plainName(): string {
		const { text, prefix } = this.qualifiedName();
		if (prefix === '') return text;
		return this.fail(
			`${text} cannot have a colon`,
			this.position - text.length,
			AGAINST_NAMESPACES,
		);
	}

	/** 2.11. */
	withLineFeeds(text: string): string {
		return this.isVersion11 ? withXml11LineFeeds(text) : withLineFeeds(text);
	}

	/** For a part of the text at hand. In an entity, a CR can only come from a reference, and stays. */
	normalized(text: string): string {
		return this.frames.length > 0 ? text : this.withLineFeeds(text);
	}

	/** Gives what comes before `closing`, and passes both. `start` is that of the token. */
	until(closing: string, what: string, start: number): string {
		const { text, position } = this;
		const end = text.indexOf(closing, position);
		if (end < 0) {
			this.reachEnd();
			this.fail(`${what} is not closed by ${closing}`, start);
		}
		this.position = end + closing.length;
		return this.normalized(text.slice(position, end));
	}

	openingQuote(): string {
		const mark = this.text[this.position];
		if (mark !== '"' && mark !== "'") this.expected('a value in quotation marks');
		this.position++;
		return mark;
	}

	/** After its `<!--`. */
	comment(): string {
		const text = this.until('--', 'the comment', this.position - '<!--'.length);
		if (this.position === this.text.length) this.reachEnd();
		if (!this.take('>')) this.fail('a comment cannot contain "--"', this.position - 2);
		return text;
	}

	/** After its `<?`. */
	instruction(): [target: string, data: string] {
		const start = this.position - '<?'.length;
		const target = this.plainName();
		if (target === 'xml') {
			this.fail('the XML declaration must come first, with nothing before it', start);
		}
		if (target.toLowerCase() === 'xml') this.fail(`write <?xml, not <?${target}`, start);
		if (!this.skipSpace() && !this.text.startsWith('?>', this.position)) this.expected('a space');
		return [target, this.until('?>', 'the instruction', start)];
	}

	/** Undefined unless one starts here. */
	characterReference(): string | undefined {
		const start = this.position;
		if (this.text[start + 1] !== '#') return undefined;
		const [reference, digits] =
			this.match(CHARACTER_REFERENCE) ??
			this.fail('a character reference is written as &#38; or &#x26;');
		const code = Number(`0${digits}`);
		if (code <= 0x10ffff && isXmlCharacter(code)) return String.fromCodePoint(code);
		if (this.isVersion11 && code > 0 && code < 0x20) {
			this.fail('control characters are not supported', start, ONLY_XML_1_1);
		}
		return this.fail(`${reference} is no character that XML allows`, start);
	}

	/** Gives the name in the reference whose `&` or `%` is here. */
	entityReference(): string {
		const start = this.position++;
		const name = this.optionalName();
		if (name !== undefined && this.take(';')) {
			if (!name.text.includes(':')) return name.text;
			this.fail(`${name.text} cannot have a colon`, start, AGAINST_NAMESPACES);
		}
		const mark = this.text[start];
		const cure = mark === '&' ? '&amp;' : '&#37;';
		return this.fail(`"${mark}" starts no reference here; write it as ${cure}`, start);
	}

	grow(characters: number, at: number): void {
		this.growth += characters;
		const { entityExpansion } = this.options.limits;
		const { growth, base, ownText } = this;
		if (growth <= entityExpansion || growth <= FREE_GROWTH * (base + ownText.length)) return;
		const limit = describeLimit('entityExpansion', entityExpansion);
		const problem = `has attribute defaults or entities that expand beyond ${limit}`;
		throw this.error(problem, '', at, LimitError);
	}

	/** Goes on in the text of an entity, whose reference has just been passed. */
	enter(entity: Entity, depth: number): void {
		const { text, position, frames } = this;
		const start = Math.max(position - entity.reference.length, 0);
		if (entity.isOpen) this.fail(`the entity ${entity.reference} refers to itself`, start);
		if (frames.length >= MAX_ENTITY_NESTING) {
			this.fail(`entities are nested more than ${MAX_ENTITY_NESTING} deep`, start, 'is refused');
		}
		this.grow((entity.text as string).length, start);
		frames.push({ entity, text, position, depth });
		entity.isOpen = true;
		this.text = entity.text as string;
		this.position = entity.start ?? 0;
	}

	leave(): Entity {
		const { entity, text, position } = this.frames.pop() as Frame;
		entity.isOpen = false;
		this.text = text;
		this.position = position;
		return entity;
	}
}
