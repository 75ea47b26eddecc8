import { isWhitespace } from '../../model/characters.js';
import { XHTML_NAMESPACE } from '../../model/names.js';
import type { DoctypeDeclaration } from '../../model/source-form.js';
import { LineBreaks } from '../../output/line-breaks.js';
import type { OutputOptions } from '../../parameters/resolve.js';
import type { MarkupHandler, StartTag } from '../events.js';
import { BLOCK_ELEMENTS, FORMATTED_ELEMENTS, isKnownElement } from '../html-facts.js';
import { htmlAttribute, htmlNameTest, type NameTest, preservesSpace } from '../name-tests.js';
import { Filter } from './filter.js';

/** `head` shows none of its children; `xml` is an element of XHTML output that is outside HTML. */
type Layout = 'block' | 'head' | 'xml';

/**
 * Breaks lines only between the tags of blocks, where a browser shows no whitespace
 * (Serialization, 7.4.3). Inline and formatted elements are left as they are, with their content.
 */
export class HtmlIndenter extends Filter {
	private readonly lineBreaks: LineBreaks;
	private readonly isSuppressed: NameTest;
	private readonly isDoubleSpaced: NameTest;
	private readonly blocks: Layout[] = [];
	/** The number of open elements in content that is left untouched. */
	private untouched = 0;
	private isUntouchedBlock = false;
	private previous: 'nothing' | 'block start' | 'block end' | 'inline' = 'nothing';
	/** Whitespace, comments and instructions after a block's tag, until it is known what follows. */
	private held: (string | (() => void))[] = [];

	constructor(
		next: MarkupHandler,
		private readonly options: OutputOptions,
	) {
		super(next);
		this.lineBreaks = new LineBreaks(options.indentUnit);
		this.isSuppressed = htmlNameTest(options.suppressIndentation, options.html5);
		this.isDoubleSpaced = htmlNameTest(options.doubleSpace, options.html5);
	}

	override doctype(declaration: DoctypeDeclaration): void {
		this.sendInvisible(() => this.next.doctype(declaration));
	}

	override startElement(tag: StartTag): void {
		if (this.untouched > 0) this.untouched++;
		else this.openElement(tag);
		this.next.startElement(tag);
	}

	override endElement(): void {
		if (this.untouched === 0) {
			if (this.previous === 'block end') this.breakLine(this.blocks.length - 1);
			else this.release();
			this.blocks.pop();
			this.previous = 'block end';
		} else if (--this.untouched === 0) {
			this.previous = this.isUntouchedBlock ? 'block end' : 'inline';
		}
		this.next.endElement();
	}

	override text(text: string): void {
		if (this.isAtBoundary() && isWhitespace(text)) {
			this.held.push(text);
			return;
		}
		this.startRunningText();
		this.next.text(text);
	}

	override rawText(text: string): void {
		this.startRunningText();
		this.next.rawText(text);
	}

	override comment(text: string): void {
		this.sendInvisible(() => this.next.comment(text));
	}

	override processingInstruction(target: string, data: string): void {
		this.sendInvisible(() => this.next.processingInstruction(target, data));
	}

	override endDocument(): void {
		this.release();
		this.next.endDocument();
	}

	private openElement(tag: StartTag): void {
		const name = tag.localName.toLowerCase();
		const layout = this.layoutOf(tag, name);
		if (layout !== undefined && this.previous !== 'inline') {
			this.breakLine(this.blocks.length, this.isDoubleSpaced(tag));
			tag.lineBreak = this.lineBreaks.at(this.blocks.length);
		} else {
			this.release();
		}

		const keepsContent =
			layout === undefined ||
			this.blocks.at(-1) === 'head' ||
			FORMATTED_ELEMENTS.has(name) ||
			this.isSuppressed(tag) ||
			preservesSpace(tag, false);
		if (keepsContent) {
			this.untouched = 1;
			this.isUntouchedBlock = layout !== undefined;
		} else {
			this.blocks.push(layout);
			this.previous = 'block start';
		}
	}

	/** Undefined for an element that a browser may show inline, or not at all. */
	private layoutOf(tag: StartTag, name: string): Layout | undefined {
		const parent = this.blocks.at(-1);
		const mayBeHtml = tag.namespaceURI === '' || tag.namespaceURI === XHTML_NAMESPACE;
		if (mayBeHtml && parent === 'head') return 'block';
		if (mayBeHtml && BLOCK_ELEMENTS.has(name)) {
			if (htmlAttribute(tag, 'hidden') !== undefined) return undefined;
			return name === 'head' ? 'head' : 'block';
		}
		const isHtml = tag.namespaceURI === XHTML_NAMESPACE || (mayBeHtml && isKnownElement(name));
		const isOutsideHtml = !isHtml && (parent ?? 'xml') === 'xml';
		return isOutsideHtml && this.options.method === 'xhtml' ? 'xml' : undefined;
	}

	private isAtBoundary(): boolean {
		return this.untouched === 0 && this.previous !== 'inline';
	}

	private startRunningText(): void {
		if (this.untouched > 0) return;
		this.release();
		this.previous = 'inline';
		// Nothing says which children of such an element are blocks, so the rest is left as it is.
		if (this.blocks.at(-1) === 'xml') {
			this.blocks.pop();
			this.untouched = 1;
			this.isUntouchedBlock = true;
		}
	}

	private sendInvisible(send: () => void): void {
		if (this.isAtBoundary()) this.held.push(send);
		else send();
	}

	/** Writes what is held as it came. */
	private release(): void {
		if (this.held.length === 0) return;
		for (const entry of this.held) {
			if (typeof entry === 'string') this.next.text(entry);
			else entry();
		}
		this.held = [];
	}

	/** Replaces the held whitespace: each held node gets a line, and so does the coming tag. */
	private breakLine(depth: number, isDoubleSpaced = false): void {
		let isFirst = this.previous === 'nothing';
		for (const entry of this.held) {
			if (typeof entry === 'string') continue;
			if (!isFirst) this.next.layout(this.lineBreaks.at(this.blocks.length));
			isFirst = false;
			entry();
		}
		this.held = [];
		if (!isFirst) this.next.layout((isDoubleSpaced ? '\n' : '') + this.lineBreaks.at(depth));
	}
}
