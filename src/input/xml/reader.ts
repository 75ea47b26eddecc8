// Checks XML 1.0 with namespaces, and pushes its events. It can stop within a text, and go on with more.

import { LimitError, XPathError } from '../../errors.js';
import { describeLimit } from '../../limits.js';
import { withoutByteOrderMark } from '../../model/characters.js';
import { sendText, type TreeHandler } from '../../model/tree-events.js';
import { DtdReader } from './dtd.js';
import { Entities } from './entities.js';
import { findBadCharacter, INCOMPLETE, type XmlOptions, XmlScanner } from './scanner.js';
import { StartTagReader } from './start-tags.js';
import { isAt, type WrittenName } from './written-names.js';
import { readXmlDeclaration, type XmlDeclaration } from './xml-declaration.js';

/** What keeps text from being just its characters, in XML 1.0, in XML 1.1 and in an entity. */
const NOT_PLAIN = [/[&\r]|\]\]>/g, /[&\r\x85\u2028]|\]\]>/g, /[&<]|\]\]>/g];

export class XmlReader {
	declaration: (XmlDeclaration & { readonly end: number }) | undefined = undefined;
	readonly scanner: XmlScanner;
	readonly entities: Entities;
	readonly tags: StartTagReader;
	private hasStarted = false;
	private hasDoctype = false;
	private hasRoot = false;
	protected readonly open: WrittenName[] = [];
	/** The offset of the start tag of each open element or, once that text is dropped, minus its line. */
	protected readonly openedAt: number[] = [];
	/** The next positions in the document's text of a tag, and of what is not plain. */
	private nextTag = -1;
	private plainEnd = -1;

	/** A fragment is an external parsed entity (4.3.2). */
	constructor(
		options: XmlOptions,
		private readonly handler: TreeHandler,
		private readonly isFragment = false,
	) {
		this.scanner = new XmlScanner(options);
		this.entities = new Entities(this.scanner);
		this.tags = new StartTagReader(this.scanner, this.entities, handler);
	}

	/** That of an offset in the last event. */
	lineAt(offset: number): number {
		const { lines, ownText, base, frames } = this.scanner;
		return lines.lineAt(ownText, offset < 0 ? frames[0].position : offset - base);
	}

	end(text: string): void {
		const { scanner, open } = this;
		this.read(this.startOf(text), false);
		if (open.length > 0) scanner.fail(`${this.describeOpen()} is not closed`);
		if (this.hasRoot || this.isFragment) return;
		if (this.declaration || this.hasDoctype || /\S/.test(scanner.text)) {
			scanner.fail('there is no root element');
		}
		const { name } = scanner.options;
		throw new XPathError('FODC0006', `${name} is empty, and XML needs a root element.`);
	}

	protected startOf(text: string): string {
		return this.hasStarted ? text : withoutByteOrderMark(text);
	}

	/** Gives how much of the text has been read. */
	protected read(text: string, hasMore: boolean): number {
		const { scanner } = this;
		const bad = findBadCharacter(text);
		scanner.badCharacter = bad < 0 ? undefined : text.charCodeAt(bad);
		scanner.text = bad < 0 ? text : text.slice(0, bad);
		scanner.position = 0;
		scanner.hasMore = hasMore;
		this.nextTag = this.plainEnd = -1;
		let start = 0;
		let { growth } = scanner;
		try {
			if (!this.hasStarted) this.readDeclaration();
			for (;;) {
				start = scanner.position;
				growth = scanner.growth;
				if (start < scanner.text.length) this.readToken();
				else if (scanner.frames.length > 0) this.leaveEntity();
				else break;
			}
			if (bad >= 0) scanner.reachEnd();
		} catch (error) {
			if (error !== INCOMPLETE) throw error;
			scanner.growth = growth;
		}
		return start;
	}

	private readDeclaration(): void {
		const { scanner } = this;
		if (scanner.text === '') scanner.reachEnd();
		const declaration = readXmlDeclaration(scanner, this.isFragment);
		this.declaration = declaration && { ...declaration, end: scanner.position };
		scanner.isVersion11 = declaration?.version === '1.1';
		scanner.isStandalone = declaration?.standalone === 'yes';
		this.hasStarted = true;
	}

	private readToken(): void {
		const { scanner } = this;
		const { text, position } = scanner;
		const code = text.charCodeAt(position);
		if (code === 0x3c) {
			const next = position + 1 < text.length ? text.charCodeAt(position + 1) : 0;
			if (next === 0x2f) this.readEndTag(position);
			else if (next === 0x21 || next === 0x3f) this.readOtherMarkup(position);
			else this.readStartTag(position);
		} else if (this.open.length === 0 && !this.isFragment) {
			const where = this.hasRoot ? 'after' : 'before';
			if (!scanner.skipSpace()) scanner.fail(`there is text ${where} the root element`);
		} else if (code === 0x26) this.readReference();
		else this.readText(position);
	}

	private readText(start: number): void {
		const { scanner, handler } = this;
		const { text } = scanner;
		let end: number;
		if (scanner.frames.length > 0) end = this.findNotPlain(NOT_PLAIN[2], start);
		else {
			if (this.plainEnd < start) {
				this.plainEnd = this.findNotPlain(NOT_PLAIN[Number(scanner.isVersion11)], start);
			}
			if (this.nextTag < start)
				this.nextTag = (text.indexOf('<', start) + 1 || text.length + 1) - 1;
			end = Math.min(this.nextTag, this.plainEnd);
		}
		scanner.position = end;
		if (end > start) handler.text(text, start, end);
		else if (text[start] === ']') scanner.fail('text cannot contain "]]>"; write ">" as &gt;');
		else {
			scanner.match(scanner.isVersion11 ? /\r[\n\x85]|./sy : /\r\n?/y);
			// The LF of a CR LF can stay a part of the text that follows.
			if (text[scanner.position - 1] === '\n') scanner.position--;
			else sendText(handler, '\n');
		}
	}

	private findNotPlain(pattern: RegExp, start: number): number {
		const { text } = this.scanner;
		pattern.lastIndex = start;
		if (!pattern.test(text)) return text.length;
		return pattern.lastIndex - (text[pattern.lastIndex - 1] === '>' ? ']]>'.length : 1);
	}

	private readReference(): void {
		const { scanner, handler } = this;
		const found = this.entities.resolve(false);
		if (typeof found === 'string') sendText(handler, found);
		else if ('reference' in found) {
			if (scanner.frames.length === 0) handler.startEntity?.();
			scanner.enter(found, this.open.length);
		} else handler.section(found);
	}

	private leaveEntity(): void {
		const { scanner, open } = this;
		const { frames } = scanner;
		if (open.length > frames[frames.length - 1].depth) {
			scanner.fail(`<${open[open.length - 1].text}> is not closed within its entity`);
		}
		const { reference, systemId } = scanner.leave();
		const end = scanner.offsetOf(scanner.position);
		if (end >= 0) this.handler.endEntity?.(end - reference.length, end, systemId !== undefined);
	}

	private readStartTag(start: number): void {
		const { scanner, open } = this;
		scanner.position++;
		const name =
			scanner.optionalName() ?? scanner.fail('"<" starts no tag here; write it as &lt;', start);
		if (name.localName === '') {
			scanner.position = start + 1;
			scanner.qualifiedName();
		}
		const depth = open.length;
		if (depth === 0 && this.hasRoot && !this.isFragment) {
			scanner.fail(`<${name.text}> follows the root element, and there can be only one`, start);
		}
		if (depth >= scanner.options.limits.depth) {
			const limit = describeLimit('depth', scanner.options.limits.depth);
			throw scanner.error(`is nested deeper than ${limit}`, '', start, LimitError);
		}
		const isEmpty = this.tags.read(name, start, depth);
		this.hasRoot = true;
		if (isEmpty) {
			const end = scanner.offsetOf(scanner.position);
			this.tags.close(depth);
			this.handler.endElement(end, end);
		} else {
			open.push(name);
			this.openedAt.push(scanner.base + (scanner.frames[0]?.position ?? start));
		}
	}

	private readEndTag(start: number): void {
		const { scanner, open } = this;
		const { text, frames } = scanner;
		const floor = frames.length === 0 ? 0 : frames[frames.length - 1].depth;
		const expected = open.length > floor ? open[open.length - 1] : undefined;
		const nameEnd = start + 2 + (expected?.text.length ?? 0);
		const isPlain =
			expected !== undefined && nameEnd < text.length && text.charCodeAt(nameEnd) === 0x3e;
		if (isPlain && isAt(expected.text, text, start + 2)) scanner.position = nameEnd + 1;
		else {
			scanner.position += 2;
			const name = scanner.optionalName() ?? scanner.expected('a name');
			if (name !== expected) {
				const problem = expected ? `does not close ${this.describeOpen()}` : 'has no start tag';
				scanner.fail(`</${name.text}> ${problem}`, start);
			}
			scanner.skipSpace();
			scanner.expect('>');
		}
		open.pop();
		this.openedAt.pop();
		this.tags.close(open.length);
		this.handler.endElement(scanner.offsetOf(start), scanner.offsetOf(scanner.position));
	}

	private describeOpen(): string {
		const at = this.openedAt.at(-1) as number;
		return `<${this.open.at(-1)?.text}> of line ${at < 0 ? -at : this.lineAt(at)}`;
	}

	private readOtherMarkup(start: number): void {
		const { scanner, handler } = this;
		const offset = scanner.offsetOf(start);
		const isInContent = this.open.length > 0 || this.isFragment;
		if (scanner.take('<!--')) {
			handler.comment(scanner.comment(), offset, scanner.offsetOf(scanner.position));
		} else if (scanner.take('<?')) {
			const [target, data] = scanner.instruction();
			handler.processingInstruction(target, data, offset, scanner.offsetOf(scanner.position));
		} else if (isInContent && scanner.take('<![CDATA[')) {
			handler.section({ isCdata: true, data: scanner.until(']]>', 'the CDATA section', start) });
		} else if (!isInContent && !this.hasRoot && !this.hasDoctype && scanner.take('<!DOCTYPE')) {
			this.readDoctype(offset);
		} else {
			const word = scanner.match(/<!(?:DOCTYPE|\[CDATA\[)/iy)?.[0] ?? '';
			const problem = word === word.toUpperCase() ? 'cannot stand here' : 'must be in capitals';
			scanner.fail(
				word ? `${word} ${problem}` : '"<!" starts no comment; write "<" as &lt;',
				start,
			);
		}
	}

	private readDoctype(offset: number): void {
		const { scanner, entities } = this;
		// An earlier attempt may have met the end of its piece.
		entities.general.clear();
		entities.unreadDoctype = undefined;
		const dtd = new DtdReader(scanner, entities);
		const declaration = dtd.read();
		this.hasDoctype = true;
		// The limit holds for the DTD and for the content, each by itself.
		scanner.growth = 0;
		if (dtd.attributeLists.size > 0) this.tags.attributeLists = dtd.attributeLists;
		this.handler.doctype(declaration, offset, scanner.offsetOf(scanner.position));
	}
}
