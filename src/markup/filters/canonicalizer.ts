import { quote, XPathError } from '../../errors.js';
import { compareCodePoints } from '../../model/characters.js';
import type { StartTag } from '../events.js';
import { Filter } from './filter.js';

const ABSOLUTE_URI = /^[A-Za-z][A-Za-z0-9+.-]*:/;

/** The rules of Canonical XML 1.1 for namespaces, and for what lies around the root element. */
export class Canonicalizer extends Filter {
	private depth = 0;
	private hasTopLevelNode = false;

	override startElement(tag: StartTag): void {
		for (const { namespaceURI } of tag.namespaces) {
			if (namespaceURI === '' || ABSOLUTE_URI.test(namespaceURI)) continue;
			throw new XPathError(
				'SERE0024',
				`Canonical XML does not allow the relative namespace URI ${quote(namespaceURI)}.`,
			);
		}
		tag.namespaces = [...tag.namespaces].sort((a, b) => compareCodePoints(a.prefix, b.prefix));
		this.separate();
		this.depth++;
		this.next.startElement(tag);
	}

	override endElement(): void {
		this.depth--;
		this.next.endElement();
	}

	override text(text: string): void {
		if (this.depth > 0) this.next.text(text);
	}

	override comment(text: string): void {
		this.separate();
		this.next.comment(text);
	}

	override processingInstruction(target: string, data: string): void {
		this.separate();
		this.next.processingInstruction(target, data);
	}

	private separate(): void {
		if (this.depth > 0) return;
		if (this.hasTopLevelNode) this.next.layout('\n');
		this.hasTopLevelNode = true;
	}
}
