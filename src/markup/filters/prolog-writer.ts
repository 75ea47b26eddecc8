import { isWhitespace } from '../../model/characters.js';
import { lexicalName } from '../../model/names.js';
import type { OutputOptions } from '../../parameters/resolve.js';
import { createMarkupCheck } from '../emitters/xml-escaping.js';
import type { MarkupHandler, StartTag } from '../events.js';
import { isHtmlElementNamed } from '../html-facts.js';
import { Filter } from './filter.js';

/** Writes the XML declaration and the document type declaration. */
export class PrologWriter extends Filter {
	private hasElement = false;
	private hasText = false;
	/** The declaration is written, and gets a line of its own unless text follows it. */
	private owesLineBreak = false;

	constructor(
		next: MarkupHandler,
		private readonly options: OutputOptions,
	) {
		super(next);
	}

	override startDocument(hasText: boolean): void {
		this.next.startDocument(hasText);
		const { method, xmlDeclaration, xmlVersion, encodingName, standalone, quote } = this.options;
		if (method === 'html' || !xmlDeclaration) return;
		let declaration = `<?xml version="${xmlVersion}" encoding="${encodingName}"`;
		if (standalone !== 'omit') declaration += ` standalone="${standalone ? 'yes' : 'no'}"`;
		this.next.layout(`${declaration.replaceAll('"', quote)}?>`);
		this.owesLineBreak = this.options.indent && !hasText;
	}

	override startElement(tag: StartTag): void {
		if (!this.hasElement) {
			this.hasElement = true;
			this.endDeclarationLine();
			this.writeDoctype(tag);
		}
		this.next.startElement(tag);
	}

	override text(text: string): void {
		this.owesLineBreak = false;
		if (!this.hasElement && !isWhitespace(text)) this.hasText = true;
		this.next.text(text);
	}

	override rawText(text: string): void {
		this.owesLineBreak = false;
		if (!this.hasElement && !isWhitespace(text)) this.hasText = true;
		this.next.rawText(text);
	}

	override comment(text: string): void {
		this.endDeclarationLine();
		this.next.comment(text);
	}

	override processingInstruction(target: string, data: string): void {
		this.endDeclarationLine();
		this.next.processingInstruction(target, data);
	}

	private endDeclarationLine(): void {
		if (this.owesLineBreak) this.next.layout('\n');
		this.owesLineBreak = false;
	}

	private writeDoctype(root: StartTag): void {
		const { options } = this;
		const isHtml = options.method === 'html';
		const details = this.externalId() + (isHtml ? '' : this.internalSubset());
		const isHtml5Root = options.html5 && !this.hasText && isHtmlElementNamed(root, 'html', options);
		if (details === '' && !isHtml5Root) return;

		const check = createMarkupCheck(options, 'the document type declaration');
		this.next.layout(check(`<!DOCTYPE ${isHtml ? 'html' : lexicalName(root)}${details}>`));
		if (options.indent) this.next.layout('\n');
	}

	private externalId(): string {
		const { method, doctypePublic, doctypeSystem } = this.options;
		if (doctypeSystem === '') {
			// Only HTML allows a public identifier alone.
			return method === 'html' && doctypePublic !== '' ? ` PUBLIC "${doctypePublic}"` : '';
		}
		const literal = doctypeSystem.includes('"') ? `'${doctypeSystem}'` : `"${doctypeSystem}"`;
		return doctypePublic === '' ? ` SYSTEM ${literal}` : ` PUBLIC "${doctypePublic}" ${literal}`;
	}

	private internalSubset(): string {
		const { internalSubset } = this.options;
		return internalSubset === '' ? '' : ` [${internalSubset}]`;
	}
}
