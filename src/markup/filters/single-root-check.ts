import type { XPathError } from '../../errors.js';
import { isWhitespace } from '../../model/characters.js';
import type { MarkupHandler, StartTag } from '../events.js';
import { Filter } from './filter.js';

/** Refuses output that is a fragment where a document is needed. */
export class SingleRootCheck extends Filter {
	private depth = 0;
	private hasRoot = false;

	constructor(
		next: MarkupHandler,
		/** Gets a phrase such as "a second root element". */
		private readonly refuse: (found: string) => XPathError,
		private readonly requiresRoot: boolean,
	) {
		super(next);
	}

	override startElement(tag: StartTag): void {
		if (this.depth++ === 0 && this.hasRoot) throw this.refuse('a second root element');
		this.hasRoot = true;
		this.next.startElement(tag);
	}

	override endElement(): void {
		this.depth--;
		this.next.endElement();
	}

	override text(text: string): void {
		if (this.depth === 0 && !isWhitespace(text)) throw this.refuse('text outside the root element');
		this.next.text(text);
	}

	override endDocument(): void {
		if (this.requiresRoot && !this.hasRoot) throw this.refuse('no element');
		this.next.endDocument();
	}
}
