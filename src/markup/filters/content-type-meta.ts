import type { OutputOptions } from '../../parameters/resolve.js';
import { type MarkupHandler, NONE, type StartTag, startTag, tagAttribute } from '../events.js';
import { isHtmlElementNamed } from '../html-facts.js';
import { htmlAttribute } from '../name-tests.js';
import { Filter } from './filter.js';

const CHARSET_PARAMETER = /\s*;\s*charset\s*=[^;]*/gi;

/** Starts `head` with a `meta` that names the encoding, and drops rivals (Serialization, 7.4.13). */
export class ContentTypeMeta extends Filter {
	private depth = 0;
	private readonly headDepths: number[] = [];
	/** The number of open elements that are being dropped. */
	private dropping = 0;
	private readonly usesCharset: boolean;

	constructor(
		next: MarkupHandler,
		private readonly options: OutputOptions,
	) {
		super(next);
		this.usesCharset = options.html5 && options.rules.writesMetaCharset;
	}

	override startElement(tag: StartTag): void {
		if (this.dropping > 0 || (this.isInHead() && this.isRival(tag))) {
			this.dropping++;
			return;
		}
		this.depth++;
		this.next.startElement(tag);
		if (isHtmlElementNamed(tag, 'head', this.options)) {
			this.headDepths.push(this.depth);
			this.addMeta(tag);
		}
	}

	override endElement(): void {
		if (this.dropping > 0) {
			this.dropping--;
			return;
		}
		if (this.isInHead()) this.headDepths.pop();
		this.depth--;
		this.next.endElement();
	}

	override text(text: string): void {
		if (this.dropping === 0) this.next.text(text);
	}

	override cdata(text: string): void {
		if (this.dropping === 0) this.next.cdata(text);
	}

	override rawText(text: string): void {
		if (this.dropping === 0) this.next.rawText(text);
	}

	override comment(text: string): void {
		if (this.dropping === 0) this.next.comment(text);
	}

	override processingInstruction(target: string, data: string): void {
		if (this.dropping === 0) this.next.processingInstruction(target, data);
	}

	private isInHead(): boolean {
		return this.headDepths.length > 0 && this.headDepths.at(-1) === this.depth;
	}

	private isRival(tag: StartTag): boolean {
		if (!isHtmlElementNamed(tag, 'meta', this.options)) return false;
		if (htmlAttribute(tag, 'charset') !== undefined) return true;
		return htmlAttribute(tag, 'http-equiv')?.trim().toLowerCase() === 'content-type';
	}

	private addMeta({ prefix, namespaceURI, isFromHtml }: StartTag): void {
		const { encodingName } = this.options;
		const mediaType = this.options.mediaType.replace(CHARSET_PARAMETER, '');
		const values = this.usesCharset
			? { charset: encodingName }
			: { 'http-equiv': 'Content-Type', content: `${mediaType}; charset=${encodingName}` };
		const attributes = Object.entries(values).map(([localName, value]) =>
			tagAttribute({ prefix: '', localName, namespaceURI: '' }, value),
		);
		const meta = startTag({ prefix, localName: 'meta', namespaceURI }, attributes, NONE);
		this.next.startElement({ ...meta, isFromHtml });
		this.next.endElement();
	}
}
