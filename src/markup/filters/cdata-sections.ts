import { createNormalizer } from '../../output/character-expansion.js';
import { createEscaper, type Escaper } from '../../output/escaping.js';
import type { OutputOptions } from '../../parameters/resolve.js';
import { escapesNonAscii, XML_SPECIAL_CHARACTERS, xmlReplacer } from '../emitters/xml-escaping.js';
import type { MarkupHandler, StartTag } from '../events.js';
import { isHtmlElement } from '../html-facts.js';
import { exactNameTest, type NameTest } from '../name-tests.js';
import { Filter } from './filter.js';

/** Cannot be in the text, since XML has no such character, so it can set references apart. */
const MARK = '\0';

/** Writes the text of chosen elements as CDATA sections (Serialization, 5.1.5). */
export class CdataSections extends Filter {
	private readonly isChosen: NameTest;
	private readonly chosenAncestors: boolean[] = [];
	private readonly normalize: Escaper;
	private readonly markReferences: Escaper;

	constructor(next: MarkupHandler, options: OutputOptions) {
		super(next);
		const isListed = exactNameTest(options.cdataElements);
		this.isChosen = (name) =>
			isListed(name) && !(options.method === 'html' && isHtmlElement(name, options));
		this.normalize = createNormalizer(options.normalizationForm);

		const replace = xmlReplacer(options);
		this.markReferences = createEscaper(
			XML_SPECIAL_CHARACTERS,
			escapesNonAscii(options),
			(codePoint) => {
				const written = replace(codePoint);
				return written.startsWith('&') ? MARK + written + MARK : written;
			},
		);
	}

	override startElement(tag: StartTag): void {
		this.chosenAncestors.push(this.isChosen(tag));
		this.next.startElement(tag);
	}

	override endElement(): void {
		this.chosenAncestors.pop();
		this.next.endElement();
	}

	override text(text: string): void {
		if (!this.chosenAncestors.at(-1)) {
			this.next.text(text);
			return;
		}
		for (const [index, part] of this.markReferences(this.normalize(text)).split(MARK).entries()) {
			const isReference = index % 2 === 1;
			if (isReference) this.next.rawText(part);
			else if (part !== '') {
				this.next.rawText(`<![CDATA[${part.replaceAll(']]>', ']]]]><![CDATA[>')}]]>`);
			}
		}
	}
}
