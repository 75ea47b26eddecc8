import { isWhitespace } from '../../model/characters.js';
import type { DoctypeDeclaration } from '../../model/source-form.js';
import { LineBreaks } from '../../output/line-breaks.js';
import type { OutputOptions } from '../../parameters/resolve.js';
import type { MarkupHandler, StartTag } from '../events.js';
import { exactNameTest, type NameTest, preservesSpace } from '../name-tests.js';
import { Filter } from './filter.js';

/**
 * Gives each child a line where an element holds only elements (Serialization, 5.1.4). Mixed
 * content is left as it is, with all that is inside it.
 */
export class XmlIndenter extends Filter {
	private readonly lineBreaks: LineBreaks;
	private readonly isSuppressed: NameTest;
	private readonly isDoubleSpaced: NameTest;
	/** For each open element outside untouched content, whether xml:space is `preserve`. */
	private readonly preserving: boolean[] = [];
	/** The number of open elements in content that is left untouched. */
	private untouched = 0;
	/** At the top level: whether a node that follows needs a line break. */
	private followsNode = false;

	constructor(next: MarkupHandler, options: OutputOptions) {
		super(next);
		this.lineBreaks = new LineBreaks(options.indentUnit);
		this.isSuppressed = exactNameTest(options.suppressIndentation);
		this.isDoubleSpaced = exactNameTest(options.doubleSpace);
	}

	override startDocument(hasText: boolean): void {
		if (hasText) this.untouched = 1;
		this.next.startDocument(hasText);
	}

	override doctype(declaration: DoctypeDeclaration): void {
		if (this.untouched === 0) this.startLine(false);
		this.next.doctype(declaration);
	}

	override startElement(tag: StartTag): void {
		if (this.untouched > 0) {
			this.untouched++;
		} else {
			const isPreserved = this.isPreserved();
			if (!isPreserved) {
				this.startLine(this.isDoubleSpaced(tag));
				tag.lineBreak = this.lineBreaks.at(this.preserving.length);
			}
			if (!tag.hasElementContent || this.isSuppressed(tag)) this.untouched = 1;
			else this.preserving.push(preservesSpace(tag, isPreserved));
		}
		this.next.startElement(tag);
	}

	override endElement(): void {
		if (this.untouched > 0) this.untouched--;
		else if (!this.preserving.pop()) this.next.layout(this.lineBreaks.at(this.preserving.length));
		this.next.endElement();
	}

	override text(text: string): void {
		if (this.untouched > 0 || this.isPreserved()) {
			this.next.text(text);
		} else if (this.preserving.length === 0) {
			this.noteTopLevelText(text);
			this.next.text(text);
		}
		// Any other text is whitespace between elements, and the line breaks replace it.
	}

	override rawText(text: string): void {
		if (this.untouched === 0 && this.preserving.length === 0) this.noteTopLevelText(text);
		this.next.rawText(text);
	}

	override comment(text: string): void {
		if (this.untouched === 0 && !this.isPreserved()) this.startLine(false);
		this.next.comment(text);
	}

	override processingInstruction(target: string, data: string): void {
		if (this.untouched === 0 && !this.isPreserved()) this.startLine(false);
		this.next.processingInstruction(target, data);
	}

	private isPreserved(): boolean {
		const { preserving } = this;
		return preserving.length > 0 && preserving[preserving.length - 1];
	}

	private noteTopLevelText(text: string): void {
		this.followsNode = false;
		if (!isWhitespace(text)) this.untouched = 1;
	}

	private startLine(isDoubleSpaced: boolean): void {
		const depth = this.preserving.length;
		if (depth > 0 || this.followsNode) {
			if (isDoubleSpaced) this.next.layout('\n');
			this.next.layout(this.lineBreaks.at(depth));
		}
		this.followsNode = true;
	}
}
