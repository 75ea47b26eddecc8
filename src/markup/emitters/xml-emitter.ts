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

/** Writes XML syntax, for the xml and xhtml methods. */
export class XmlEmitter implements MarkupHandler {
	private readonly escapeText: Escaper;
	private readonly attributes: AttributeWriter;
	private readonly tags: NameCache<Tags>;
	private readonly endTags: string[] = [];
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

	startElement(tag: StartTag): void {
		this.startContent();
		this.unfinished = tag;
	}

	endElement(): void {
		const tag = this.unfinished;
		if (tag === undefined) {
			this.output.write(this.endTags.pop() as string);
			return;
		}
		this.unfinished = undefined;
		const tags = this.tags.get(tag);
		this.writeStartTag(tag, tags.opening, this.emptyTagEnding(tag) ?? `>${tags.end}`);
	}

	text(text: string): void {
		this.startContent();
		this.output.writeEscaped(text, this.escapeText);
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
		const tags = this.tags.get(tag);
		this.endTags.push(tags.end);
		if (tag.attributes.length === 0 && tag.namespaces.length === 0) this.output.write(tags.start);
		else this.writeStartTag(tag, tags.opening, '>');
	}

	private writeStartTag(tag: StartTag, opening: string, ending: string): void {
		this.output.write(opening);
		this.attributes.writeAll(tag, false, this.output);
		this.output.write(ending);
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
