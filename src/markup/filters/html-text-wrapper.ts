import { lexicalName, XHTML_NAMESPACE } from '../../model/names.js';
import { LineBreaks } from '../../output/line-breaks.js';
import type { OutputOptions } from '../../parameters/resolve.js';
import type { MarkupHandler, StartTag } from '../events.js';
import {
	BLOCK_ELEMENTS,
	FOREIGN_ROOTS,
	FORMATTED_ELEMENTS,
	UNPARSED_ELEMENTS,
} from '../html-facts.js';
import { htmlNameTest, type NameTest, preservesSpace } from '../name-tests.js';
import { Filter } from './filter.js';

interface OpenElement {
	readonly endTagLength: number;
	readonly canWrap: boolean;
	readonly depth: number;
}

/** A space between two words. One next to a tag stays, as Serialization, 7.4.3 requires. */
const WORD_GAP = /(?<=[^ \t\n\r]) (?=[^ \t\n\r])/;

/** Turns spaces in running text into line breaks. Columns are counted before escaping. */
export class HtmlTextWrapper extends Filter {
	private readonly lineBreaks: LineBreaks;
	private readonly isSuppressed: NameTest;
	private readonly open: OpenElement[] = [];
	private column = 0;

	constructor(
		next: MarkupHandler,
		private readonly lineLength: number,
		private readonly options: OutputOptions,
	) {
		super(next);
		this.lineBreaks = new LineBreaks(options.indentUnit);
		this.isSuppressed = htmlNameTest(options.suppressIndentation, options.html5);
	}

	override startElement(tag: StartTag): void {
		const parent = this.open.at(-1);
		const nameLength = lexicalName(tag).length;
		this.open.push({
			endTagLength: nameLength + '</>'.length,
			canWrap: (parent?.canWrap ?? true) && this.collapsesWhitespace(tag, parent === undefined),
			depth: (parent?.depth ?? 0) + (tag.lineBreak === undefined ? 0 : 1),
		});
		this.column += nameLength + '<>'.length;
		for (const attribute of tag.attributes) {
			this.column += lexicalName(attribute).length + attribute.value.length + ' =""'.length;
		}
		this.next.startElement(tag);
	}

	override endElement(): void {
		this.column += (this.open.pop() as OpenElement).endTagLength;
		this.next.endElement();
	}

	override text(text: string): void {
		const element = this.open.at(-1);
		const [first, ...words] = element?.canWrap ? text.split(WORD_GAP) : [text];
		this.writeText(first);
		for (const word of words) {
			const width = word.includes('\n') ? word.indexOf('\n') : word.length;
			if (this.column + 1 + width > this.lineLength) {
				this.layout(this.lineBreaks.at(element?.depth ?? 0));
			} else this.writeText(' ');
			this.writeText(word);
		}
	}

	override layout(text: string): void {
		this.advance(text);
		this.next.layout(text);
	}

	private collapsesWhitespace(tag: StartTag, isRoot: boolean): boolean {
		const name = tag.localName.toLowerCase();
		if (tag.namespaceURI !== '' && tag.namespaceURI !== XHTML_NAMESPACE) return false;
		// XHTML output that does not start with HTML is some other XML.
		const isOtherXml = isRoot && tag.namespaceURI === '' && !BLOCK_ELEMENTS.has(name);
		if (isOtherXml && this.options.method === 'xhtml') return false;
		if ([FORMATTED_ELEMENTS, UNPARSED_ELEMENTS, FOREIGN_ROOTS].some((set) => set.has(name))) {
			return false;
		}
		return !this.isSuppressed(tag) && !preservesSpace(tag, false);
	}

	private writeText(text: string): void {
		this.advance(text);
		this.next.text(text);
	}

	private advance(text: string): void {
		const lineStart = text.lastIndexOf('\n') + 1;
		this.column = lineStart > 0 ? text.length - lineStart : this.column + text.length;
	}
}
