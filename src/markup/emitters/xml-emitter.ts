import { createEncodingCheck, type Escaper } from '../../output/escaping.js';
import type { Output } from '../../output/output.js';
import type { OutputOptions } from '../../parameters/resolve.js';
import type { MarkupHandler, StartTag } from '../events.js';
import { isHtmlElement, isVoidElement } from '../html-facts.js';
import { AttributeWriter } from './attribute-writer.js';
import { NameCache } from './name-cache.js';
import { checkComment, checkedName, instructionContent } from './well-formedness.js';
import {
	createMarkupCheck,
	createXmlAttributeEscaper,
	createXmlTextEscaper,
} from './xml-escaping.js';

interface Tags {
	/** The start tag up to its attributes. */
	readonly opening: string;
	/** The whole start tag, if it has no attributes. */
	readonly start: string;
	readonly end: string;
}

function isBare({ attributes, namespaces }: StartTag): boolean {
	return attributes.length === 0 && namespaces.length === 0;
}

/** Writes XML syntax, for the xml and xhtml methods. */
export class XmlEmitter implements MarkupHandler {
	private readonly escapeText: Escaper;
	private readonly attributes: AttributeWriter;
	private readonly tags: NameCache<Tags>;
	private readonly open: Tags[] = [];
	/** The last start tag, until it is known whether its element is empty. */
	private unfinished: StartTag | undefined = undefined;

	constructor(
		private readonly options: OutputOptions,
		private readonly output: Output,
	) {
		this.escapeText = createXmlTextEscaper(options);
		this.attributes = new AttributeWriter(options, createXmlAttributeEscaper(options));
		this.tags = new NameCache((name) => {
			const lexical = checkedName(name, 'element', options);
			return { opening: `<${lexical}`, start: `<${lexical}>`, end: `</${lexical}>` };
		});
	}

	startDocument(): void {}

	doctype(): void {}

	startElement(tag: StartTag): void {
		this.startContent();
		const tags = this.tags.get(tag);
		this.open.push(tags);
		this.unfinished = tag;
		if (isBare(tag)) return;
		this.output.write(tags.opening);
		this.attributes.writeAll(tag, false, this.output);
	}

	endElement(): void {
		const tag = this.unfinished;
		const tags = this.open.pop() as Tags;
		if (tag === undefined) {
			this.output.write(tags.end);
			return;
		}
		this.unfinished = undefined;
		if (isBare(tag)) this.output.write(tags.opening);
		this.output.write(this.emptyTagEnding(tag) ?? `>${tags.end}`);
	}

	text(text: string): void {
		this.startContent();
		this.output.writeEscaped(text, this.escapeText);
	}

	cdata(text: string): void {
		this.text(text);
	}

	rawText(text: string): void {
		this.layout(createEncodingCheck(this.options.charset, 'unescaped text')(text));
	}

	layout(text: string): void {
		this.startContent();
		this.output.write(text);
	}

	comment(text: string): void {
		checkComment(text);
		this.layout(`<!--${createMarkupCheck(this.options, 'a comment')(text)}-->`);
	}

	processingInstruction(target: string, data: string): void {
		const check = createMarkupCheck(this.options, 'a processing instruction');
		this.layout(`<?${check(instructionContent(target, data))}?>`);
	}

	endDocument(): void {}

	private startContent(): void {
		const tag = this.unfinished;
		if (tag === undefined) return;
		this.unfinished = undefined;
		this.output.write(isBare(tag) ? this.open[this.open.length - 1].start : '>');
	}

	/** Undefined if an empty element needs an end tag (Serialization, 6). */
	private emptyTagEnding(tag: StartTag): string | undefined {
		const { options } = this;
		if (options.method !== 'xhtml') return options.canonical ? undefined : '/>';
		const isVoid =
			isHtmlElement(tag, options) && isVoidElement(tag.localName.toLowerCase(), options.html5);
		if (!isVoid) return undefined;
		return options.html5 ? '/>' : ' />';
	}
}
