import { lexicalName, XMLNS_NAMESPACE } from '../../model/names.js';
import { joinRuns } from '../../output/character-expansion.js';
import { createEncodingCheck, type Escaper } from '../../output/escaping.js';
import { Output } from '../../output/output.js';
import type { OutputOptions } from '../../parameters/resolve.js';
import type { NamespaceBinding, StartTag, TagAttribute } from '../events.js';
import { BOOLEAN_ATTRIBUTES } from '../html-facts.js';
import { NameCache } from './name-cache.js';
import { checkedName } from './well-formedness.js';

/** Writes the namespace declarations and attributes of a start tag, for XML and HTML. */
export class AttributeWriter {
	/** The text from the space before the name to the opening quote. */
	private readonly openings: NameCache<string>;
	private readonly wraps: boolean;

	constructor(
		private readonly options: OutputOptions,
		private readonly escaper: Escaper,
	) {
		this.openings = new NameCache(
			(name) => ` ${checkedName(name, 'attribute', options)}=${options.quote}`,
		);
		this.wraps = options.indentAttributes || options.lineLength !== undefined;
	}

	/** `isHtmlElement` allows boolean attributes to be minimized. */
	writeAll(tag: StartTag, isHtmlElement: boolean, output: Output): void {
		// After a minimized attribute, a name that starts with "=" would be read as its value.
		const isHtml = isHtmlElement && !tag.attributes.some(({ localName }) => localName[0] === '=');
		if (this.wraps && tag.lineBreak !== undefined) {
			this.writeWrapped(tag, tag.lineBreak, isHtml, output);
			return;
		}
		const { namespaces, attributes } = tag;
		for (let index = 0; index < namespaces.length; index++) {
			output.write(this.declaration(namespaces[index]));
		}
		for (let index = 0; index < attributes.length; index++) {
			this.write(attributes[index], isHtml, output);
		}
	}

	/** Writes a space, and then the attribute. */
	write(attribute: TagAttribute, isHtml: boolean, output: Output): void {
		const opening = this.openings.get(attribute);
		if (isHtml && isMinimized(attribute)) {
			output.write(` ${attribute.localName}`);
			return;
		}
		output.write(opening);
		if (attribute.runs === undefined) {
			output.writeEscaped(attribute.value, this.escaper);
		} else {
			const checkMapped = createEncodingCheck(this.options.charset, 'a character map');
			output.write(joinRuns(attribute.runs, this.escaper, checkMapped));
		}
		output.write(this.options.quote);
	}

	private declaration({ prefix, namespaceURI }: NamespaceBinding): string {
		const { quote } = this.options;
		const opening =
			prefix === ''
				? ` xmlns=${quote}`
				: this.openings.get({ prefix: 'xmlns', localName: prefix, namespaceURI: XMLNS_NAMESPACE });
		return opening + this.escaper(namespaceURI) + quote;
	}

	/** Continues on new lines, under the first attribute. */
	private writeWrapped(tag: StartTag, lineBreak: string, isHtml: boolean, output: Output): void {
		const { indentAttributes, lineLength = Number.POSITIVE_INFINITY } = this.options;
		const parts = [
			...tag.namespaces.map((binding) => this.declaration(binding)),
			...tag.attributes.map((one) => Output.capture((part) => this.write(one, isHtml, part))),
		];
		const continuation = lineBreak + ' '.repeat(`<${lexicalName(tag)}`.length);
		const firstColumn = continuation.length - 1;
		let column = firstColumn;
		for (const [index, part] of parts.entries()) {
			const end = column + part.length + (index === parts.length - 1 ? '/>'.length : 0);
			if (index > 0 && (indentAttributes || end > lineLength)) {
				output.write(continuation);
				column = firstColumn;
			}
			output.write(part);
			column += part.length;
		}
	}
}

function isMinimized({ namespaceURI, localName, value }: TagAttribute): boolean {
	if (value.length !== localName.length || namespaceURI !== '') return false;
	const name = localName.toLowerCase();
	return value.toLowerCase() === name && BOOLEAN_ATTRIBUTES.has(name);
}
