import { quote, XPathError } from '../../errors.js';
import type { Name } from '../../model/names.js';
import { createEncodingCheck, type Escaper } from '../../output/escaping.js';
import { Output } from '../../output/output.js';
import type { OutputOptions } from '../../parameters/resolve.js';
import type { MarkupHandler, StartTag } from '../events.js';
import {
	FOREIGN_ROOTS,
	isHtmlElement,
	isVoidElement,
	LITERAL_TEXT_ELEMENTS,
	NEWLINE_DROPPING_ELEMENTS,
	RAW_TEXT_ELEMENTS,
	UNPARSED_ELEMENTS,
} from '../html-facts.js';
import { AttributeWriter } from './attribute-writer.js';
import { checkContained, checkHtmlComment, checkIgnorable } from './html-containment.js';
import {
	createHtmlAttributeEscaper,
	createHtmlCheck,
	createHtmlTextEscaper,
} from './html-escaping.js';
import { NameCache } from './name-cache.js';
import { checkedName, instructionContent } from './well-formedness.js';

/** What follows from an element's name. */
interface ElementFacts {
	readonly lowerCase: string;
	readonly opening: string;
	readonly start: string;
	readonly end: string;
	readonly isVoid: boolean;
	readonly dropsNewline: boolean;
	/** A parser reads its content in another way than its parent's. */
	readonly changesParsing: boolean;
}

/** How content is written at some place in the document. */
interface Context {
	readonly output: Output;
	readonly escapeText: Escaper;
	readonly attributes: AttributeWriter;
	/** In script or style, nothing is escaped. */
	readonly isRaw: boolean;
	/** `svg` or `math`, in which script and style are ordinary elements; else empty. */
	readonly foreignRoot: string;
	/** The depth at which text is a child of `xmp` or its kind, and so is not escaped; else 0. */
	readonly literalDepth: number;
}

/** An open element that has a context of its own. */
interface Boundary {
	readonly depth: number;
	readonly name: string;
	readonly outer: Context;
}

/** Writes HTML syntax (Serialization, 7). */
export class HtmlEmitter implements MarkupHandler {
	private readonly facts: NameCache<ElementFacts>;
	private readonly endTags: string[] = [];
	private readonly boundaries: Boundary[] = [];
	private context: Context;
	private hasFrameset = false;
	/** The last event was the start tag of an element of one of these kinds. */
	private justOpened: 'none' | 'xml island' | 'newline dropper' = 'none';

	constructor(
		private readonly options: OutputOptions,
		output: Output,
	) {
		this.facts = new NameCache((name) => describeElement(name, options));
		this.context = {
			output,
			escapeText: createHtmlTextEscaper(options),
			attributes: new AttributeWriter(options, createHtmlAttributeEscaper(options)),
			isRaw: false,
			foreignRoot: '',
			literalDepth: 0,
		};
	}

	startDocument(): void {}

	doctype(): void {}

	startElement(tag: StartTag): void {
		this.startContent('');
		const facts = this.facts.get(tag);
		const isHtml = isHtmlElement(tag, this.options);
		const { output, attributes } = this.context;
		if (isHtml && tag.attributes.length === 0 && tag.namespaces.length === 0) {
			output.write(facts.start);
		} else {
			output.write(facts.opening);
			attributes.writeAll(tag, isHtml, output);
			if (isHtml) output.write('>');
		}
		this.endTags.push(isHtml && facts.isVoid ? '' : facts.end);

		if (!isHtml) this.justOpened = 'xml island';
		else if (facts.dropsNewline) this.justOpened = 'newline dropper';
		if (facts.changesParsing && !this.context.isRaw) this.enterContext(facts.lowerCase, isHtml);
	}

	endElement(): void {
		const isEmptyIsland = this.justOpened === 'xml island';
		this.justOpened = 'none';
		const { boundaries, endTags } = this;
		if (boundaries.length > 0 && boundaries[boundaries.length - 1].depth === endTags.length) {
			this.leaveContext(boundaries.pop() as Boundary);
		}
		const endTag = endTags.pop() as string;
		this.context.output.write(isEmptyIsland ? '/>' : endTag);
	}

	text(text: string): void {
		this.startContent(text);
		const { output, escapeText, literalDepth } = this.context;
		const isLiteral = literalDepth > 0 && literalDepth === this.endTags.length;
		output.writeEscaped(text, isLiteral ? createHtmlCheck(this.options, 'raw text') : escapeText);
	}

	cdata(text: string): void {
		this.text(text);
	}

	rawText(text: string): void {
		this.layout(createEncodingCheck(this.options.charset, 'unescaped text')(text));
	}

	layout(text: string): void {
		this.startContent(text);
		this.context.output.write(text);
	}

	comment(text: string): void {
		checkHtmlComment(text);
		this.layout(`<!--${createHtmlCheck(this.options, 'a comment')(text)}-->`);
	}

	processingInstruction(target: string, data: string): void {
		const check = createHtmlCheck(this.options, 'a processing instruction');
		const content = check(instructionContent(target, data));
		if (this.options.html5 && this.options.rules.writesInstructionsAsComments) {
			this.layout(`<!--?${content.replace(/-(?=-)/g, '- ')}?-->`);
		} else if (data.includes('>')) {
			throw new XPathError('SERE0015', `In HTML, ">" would end the instruction ${quote(content)}.`);
		} else {
			this.layout(`<?${content}>`);
		}
	}

	endDocument(): void {}

	private startContent(text: string): void {
		if (this.justOpened === 'none') return;
		if (this.justOpened === 'xml island') this.context.output.write('>');
		else if (text.startsWith('\n') && this.context.foreignRoot === '') {
			this.context.output.write('\n');
		}
		this.justOpened = 'none';
	}

	private enterContext(name: string, isHtml: boolean): void {
		const outer = this.context;
		if (FOREIGN_ROOTS.has(name)) {
			this.context = { ...outer, foreignRoot: outer.foreignRoot || name };
		} else if (name === 'foreignobject') {
			if (outer.foreignRoot === 'svg') this.context = { ...outer, foreignRoot: '' };
		} else if (isHtml && outer.foreignRoot === '' && RAW_TEXT_ELEMENTS.has(name)) {
			const check = createHtmlCheck(this.options, `a ${name} element`);
			const attributes = new AttributeWriter(this.options, check);
			this.context = { ...outer, output: new Output(), escapeText: check, attributes, isRaw: true };
		} else if (name === 'frameset') {
			this.hasFrameset = true;
		} else if (name !== 'select') {
			const isLiteral = isHtml && outer.foreignRoot === '' && LITERAL_TEXT_ELEMENTS.has(name);
			const literalDepth = isLiteral ? this.endTags.length : 0;
			this.context = { ...outer, output: new Output(), literalDepth };
		}
		this.boundaries.push({ depth: this.endTags.length, name, outer });
	}

	/** Content that was held back is written once it is known to stay inside its element. */
	private leaveContext({ name, outer }: Boundary): void {
		const { output, isRaw, literalDepth } = this.context;
		this.context = outer;
		if (output === outer.output) return;
		const content = output.takeText();
		checkContained(content, name);
		if (isRaw || literalDepth > 0) {
			const isInSelect = this.boundaries.some((boundary) => boundary.name === 'select');
			if (isInSelect && name !== 'script') checkIgnorable(content, name, 'select');
			if (this.hasFrameset && name !== 'noframes' && !this.isInNoframes()) {
				checkIgnorable(content, name, 'frameset');
			}
		}
		outer.output.write(content);
	}

	private isInNoframes(): boolean {
		return this.boundaries.some(({ name }) => name === 'noframes');
	}
}

function describeElement(name: Name, options: OutputOptions): ElementFacts {
	const lexical = checkedName(name, 'element', options);
	const lowerCase = lexical.toLowerCase();
	return {
		lowerCase,
		opening: `<${lexical}`,
		start: `<${lexical}>`,
		end: `</${lexical}>`,
		isVoid: isVoidElement(lowerCase, options.html5),
		dropsNewline: NEWLINE_DROPPING_ELEMENTS.has(lowerCase),
		changesParsing:
			['foreignobject', 'frameset', 'select'].includes(lowerCase) ||
			[RAW_TEXT_ELEMENTS, UNPARSED_ELEMENTS, FOREIGN_ROOTS].some((set) => set.has(lowerCase)),
	};
}
