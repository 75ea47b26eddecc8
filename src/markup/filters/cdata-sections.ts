import { createNormalizer } from '../../output/character-expansion.js';
import { createEscaper, type Escaper } from '../../output/escaping.js';
import type { OutputOptions } from '../../parameters/resolve.js';
import {
	ambiguousCharacters,
	escapesNonAscii,
	XML_SPECIAL_CHARACTERS,
	xmlReplacer,
} from '../emitters/xml-escaping.js';
import type { MarkupHandler, StartTag } from '../events.js';
import { isHtmlElement } from '../html-facts.js';
import { exactNameTest, type NameTest } from '../name-tests.js';
import { Filter } from './filter.js';

/** Cannot be in the text, since XML has no such character, so it can set references apart. */
const MARK = '\0';

/** Writes CDATA sections: those that are kept, and the text of chosen elements (Serialization, 5.1.5). */
export class CdataSections extends Filter {
	private readonly isChosen: NameTest;
	/** For each open element, which of its text is written as CDATA. */
	private readonly ancestors: ('all' | 'kept' | 'none')[] = [];
	private readonly normalize: Escaper;
	private readonly markReferences: Escaper;

	constructor(
		next: MarkupHandler,
		private readonly options: OutputOptions,
	) {
		super(next);
		this.isChosen = exactNameTest(options.cdataElements);
		this.normalize = createNormalizer(options.normalizationForm);

		const replace = xmlReplacer(options);
		this.markReferences = createEscaper(
			XML_SPECIAL_CHARACTERS + ambiguousCharacters(options),
			escapesNonAscii(options),
			(codePoint) => {
				const written = replace(codePoint);
				return written.startsWith('&') ? MARK + written + MARK : written;
			},
		);
	}

	override startElement(tag: StartTag): void {
		// An HTML parser may read a section as a comment that ends at the first ">".
		const isHtml = this.options.method === 'html';
		if (this.isChosen(tag) && !(isHtml && isHtmlElement(tag, this.options)))
			this.ancestors.push('all');
		else this.ancestors.push(isHtml ? 'none' : 'kept');
		this.next.startElement(tag);
	}

	override endElement(): void {
		this.ancestors.pop();
		this.next.endElement();
	}

	override text(text: string): void {
		if (this.ancestors.at(-1) === 'all') this.writeSection(text);
		else this.next.text(text);
	}

	override cdata(text: string): void {
		const isAllowed = (this.ancestors.at(-1) ?? 'none') !== 'none';
		if (isAllowed) this.writeSection(text);
		else if (text !== '') this.next.text(text);
	}

	private writeSection(text: string): void {
		if (text === '') this.next.rawText('<![CDATA[]]>');
		for (const [index, part] of this.markReferences(this.normalize(text)).split(MARK).entries()) {
			const isReference = index % 2 === 1;
			if (isReference) this.next.rawText(part);
			else if (part !== '') {
				this.next.rawText(`<![CDATA[${part.replaceAll(']]>', ']]]]><![CDATA[>')}]]>`);
			}
		}
	}
}
