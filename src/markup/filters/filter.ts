import type { DoctypeDeclaration } from '../../model/source-form.js';
import type { MarkupHandler, StartTag } from '../events.js';

/** Passes every event on. A filter overrides those that it has a use for. */
export class Filter implements MarkupHandler {
	constructor(protected readonly next: MarkupHandler) {}

	startDocument(hasText: boolean): void {
		this.next.startDocument(hasText);
	}

	doctype(declaration: DoctypeDeclaration): void {
		this.next.doctype(declaration);
	}

	startElement(tag: StartTag): void {
		this.next.startElement(tag);
	}

	endElement(): void {
		this.next.endElement();
	}

	text(text: string): void {
		this.next.text(text);
	}

	cdata(text: string): void {
		this.next.cdata(text);
	}

	rawText(text: string): void {
		this.next.rawText(text);
	}

	layout(text: string): void {
		this.next.layout(text);
	}

	comment(text: string): void {
		this.next.comment(text);
	}

	processingInstruction(target: string, data: string): void {
		this.next.processingInstruction(target, data);
	}

	endDocument(): void {
		this.next.endDocument();
	}
}
