import type { HeldEvent, MarkupHandler, StartTag } from '../markup/events.js';
import { DispatchingFilter } from '../markup/filters/dispatching-filter.js';
import { isWhitespace } from '../model/characters.js';
import { XHTML_NAMESPACE } from '../model/names.js';

type Method = 'xml' | 'xhtml' | 'html';

function methodFor({ namespaceURI, localName }: StartTag): Method {
	if (namespaceURI === XHTML_NAMESPACE && localName === 'html') return 'xhtml';
	return namespaceURI === '' && localName.toLowerCase() === 'html' ? 'html' : 'xml';
}

/** Holds events until the first element or text decides the method (XSLT 3.0, 26). */
export class DeferredMethod extends DispatchingFilter {
	private next: MarkupHandler | undefined = undefined;
	private readonly held: HeldEvent[] = [];

	constructor(private readonly createPipeline: (method: Method) => MarkupHandler) {
		super();
	}

	override startElement(tag: StartTag): void {
		(this.next ?? this.decide(methodFor(tag))).startElement(tag);
	}

	override text(text: string): void {
		if (this.next === undefined && !isWhitespace(text)) this.decide('xml');
		super.text(text);
	}

	override rawText(text: string): void {
		if (this.next === undefined && !isWhitespace(text)) this.decide('xml');
		super.rawText(text);
	}

	override endDocument(): void {
		(this.next ?? this.decide('xml')).endDocument();
	}

	protected dispatch(event: HeldEvent): void {
		if (this.next === undefined) this.held.push(event);
		else event(this.next);
	}

	private decide(method: Method): MarkupHandler {
		const next = this.createPipeline(method);
		this.next = next;
		for (const event of this.held.splice(0)) event(next);
		return next;
	}
}
