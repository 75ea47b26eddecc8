import type { DoctypeDeclaration } from '../../model/source-form.js';
import type { HeldEvent, MarkupHandler, StartTag } from '../events.js';

/** For filters that hold events back or drop them: each one goes through `dispatch`. */
export abstract class DispatchingFilter implements MarkupHandler {
	protected abstract dispatch(event: HeldEvent): void;

	startDocument(hasText: boolean): void {
		this.dispatch((next) => next.startDocument(hasText));
	}

	doctype(declaration: DoctypeDeclaration): void {
		this.dispatch((next) => next.doctype(declaration));
	}

	startElement(tag: StartTag): void {
		this.dispatch((next) => next.startElement(tag));
	}

	endElement(): void {
		this.dispatch((next) => next.endElement());
	}

	text(text: string): void {
		this.dispatch((next) => next.text(text));
	}

	cdata(text: string): void {
		this.dispatch((next) => next.cdata(text));
	}

	rawText(text: string): void {
		this.dispatch((next) => next.rawText(text));
	}

	layout(text: string): void {
		this.dispatch((next) => next.layout(text));
	}

	comment(text: string): void {
		this.dispatch((next) => next.comment(text));
	}

	processingInstruction(target: string, data: string): void {
		this.dispatch((next) => next.processingInstruction(target, data));
	}

	endDocument(): void {
		this.dispatch((next) => next.endDocument());
	}
}
