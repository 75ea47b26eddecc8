import { escapeHtmlUri } from '../../model/characters.js';
import type { OutputOptions } from '../../parameters/resolve.js';
import { NameCache } from '../emitters/name-cache.js';
import type { MarkupHandler, StartTag, TagAttribute } from '../events.js';
import { isHtmlElement, URI_ATTRIBUTES } from '../html-facts.js';
import { htmlAttribute } from '../name-tests.js';
import { Filter } from './filter.js';

/** Percent-encodes the URI attributes of HTML elements (Serialization, 4, rule 3a). */
export class UriEscaper extends Filter {
	private readonly elementsFor = new NameCache(
		({ localName }) => URI_ATTRIBUTES.get(localName.toLowerCase()) ?? null,
	);

	constructor(
		next: MarkupHandler,
		private readonly options: OutputOptions,
	) {
		super(next);
	}

	override startElement(tag: StartTag): void {
		const { attributes } = tag;
		for (let index = 0; index < attributes.length; index++) {
			const attribute = attributes[index];
			if (!this.holdsUri(tag, attribute)) continue;
			attribute.runs = [{ text: escapeHtmlUri(attribute.value.normalize('NFC')), isMapped: false }];
		}
		this.next.startElement(tag);
	}

	private holdsUri(tag: StartTag, attribute: TagAttribute): boolean {
		if (!this.elementsFor.get(attribute)?.has(tag.localName.toLowerCase())) return false;
		const name = attribute.localName.toLowerCase();
		if (attribute.namespaceURI !== '' || !isHtmlElement(tag, this.options)) return false;
		// In any other input the value is the user's text, and would be shown percent-encoded.
		return name !== 'value' || htmlAttribute(tag, 'type')?.toLowerCase() === 'url';
	}
}
