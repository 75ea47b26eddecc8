import { XPathError } from '../../errors.js';
import { isWhitespace } from '../../model/characters.js';
import { lexicalName } from '../../model/names.js';
import type { DoctypeDeclaration } from '../../model/source-form.js';
import type { OutputOptions } from '../../parameters/resolve.js';
import { spellDoctype } from '../emitters/doctype.js';
import type { MarkupHandler, StartTag } from '../events.js';
import { isHtmlElementNamed } from '../html-facts.js';
import { Filter } from './filter.js';

/** Writes the XML declaration and the document type declaration. */
export class PrologWriter extends Filter {
	private hasElement = false;
	private hasText = false;
	private hasDoctype = false;
	/** The declaration is written, and gets a line of its own unless text follows it. */
	private owesLineBreak = false;
	/**
	 * Set while the encoding calls for a declaration, until markup shows that the result is XML and
	 * not mere text. It holds the whitespace that has come so far.
	 */
	private leadingSpace: string | undefined = undefined;

	constructor(
		next: MarkupHandler,
		private readonly options: OutputOptions,
	) {
		super(next);
	}

	override startDocument(hasText: boolean): void {
		this.next.startDocument(hasText);
		const { method, xmlDeclaration, needsDeclaration, isEncoded, indent } = this.options;
		if (method === 'html') return;
		if (xmlDeclaration) this.writeDeclaration();
		else if (needsDeclaration && isEncoded) this.leadingSpace = '';
		else return;
		this.owesLineBreak = indent && !hasText;
	}

	override doctype(own: DoctypeDeclaration): void {
		if (this.hasElement || this.hasText || this.hasDoctype) {
			throw new XPathError(
				'SEPM0004',
				'keep-doctype needs one document, but the result has a doctype after other content.',
			);
		}
		this.hasDoctype = true;
		this.startMarkup();
		this.next.layout(spellDoctype(own, this.options));
	}

	override startElement(tag: StartTag): void {
		if (!this.hasElement) {
			this.hasElement = true;
			this.startMarkup();
			if (!this.hasDoctype) this.addDoctype(tag);
		}
		this.next.startElement(tag);
	}

	override text(text: string): void {
		if (this.hasElement || !this.holdsBack(text)) this.next.text(text);
	}

	override rawText(text: string): void {
		if (this.hasElement || !this.holdsBack(text)) this.next.rawText(text);
	}

	override comment(text: string): void {
		this.startMarkup();
		this.next.comment(text);
	}

	override processingInstruction(target: string, data: string): void {
		this.startMarkup();
		this.next.processingInstruction(target, data);
	}

	override endDocument(): void {
		this.releaseSpace();
		this.next.endDocument();
	}

	/** Notes text before the first element. */
	private holdsBack(text: string): boolean {
		this.owesLineBreak = false;
		if (!isWhitespace(text)) {
			this.hasText = true;
			this.releaseSpace();
		}
		if (this.leadingSpace === undefined) return false;
		this.leadingSpace += text;
		return true;
	}

	private releaseSpace(): void {
		if (this.leadingSpace) this.next.text(this.leadingSpace);
		this.leadingSpace = undefined;
	}

	private startMarkup(): void {
		if (this.leadingSpace !== undefined) this.writeDeclaration();
		this.releaseSpace();
		if (this.owesLineBreak) this.next.layout('\n');
		this.owesLineBreak = false;
	}

	private writeDeclaration(): void {
		const { declarationText, xmlVersion, encodingName, standalone, quote } = this.options;
		let declaration = `<?xml version="${xmlVersion}" encoding="${encodingName}"`;
		if (standalone !== 'omit') declaration += ` standalone="${standalone ? 'yes' : 'no'}"`;
		this.next.layout(declarationText ?? `${declaration.replaceAll('"', quote)}?>`);
	}

	private addDoctype(root: StartTag): void {
		const { options } = this;
		const isHtml = options.method === 'html';
		const isAskedFor =
			options.doctypeSystem !== '' ||
			(isHtml ? options.doctypePublic : options.internalSubset) !== '';
		const isHtml5Root = options.html5 && !this.hasText && isHtmlElementNamed(root, 'html', options);
		if (!isAskedFor && !isHtml5Root) return;

		const name = isHtml ? 'html' : lexicalName(root);
		const bare = { name, publicId: '', systemId: '', internalSubset: '', source: undefined };
		this.next.layout(spellDoctype(bare, options));
		if (options.indent) this.next.layout('\n');
	}
}
