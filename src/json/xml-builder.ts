import { Document, type Element, unsafeCreateAttribute, unsafeCreateElement } from 'slimdom';
import { FN_NAMESPACE } from '../model/names.js';
import type { JsonHandler } from './events.js';
import { KeyIndex } from './key-index.js';

interface OpenElement {
	readonly element: Element;
	/** Where its children start on the stack of elements. */
	readonly start: number;
	readonly keys: KeyIndex | undefined;
}

// The nodes are new and unobserved, and their names are constants. So they are linked through
// slimdom's public fields, which spares its checks and mutation records.

function addAttribute(element: Element, name: string, value: string): void {
	const attribute = unsafeCreateAttribute(null, null, name, value, element);
	// An array that is pushed to gets room for 16 more, which would double an element's size.
	if (element.attributes.length === 0) {
		(element as { attributes: unknown }).attributes = [attribute];
	} else element.attributes.push(attribute);
}

function setText(element: Element, document: Document, data: string): void {
	const text = document.createTextNode(data);
	text.parentNode = element;
	element.firstChild = element.lastChild = text;
	element.childNodes = [text];
}

function setChildren(parent: Element, children: Element[]): void {
	let previous: Element | null = null;
	for (const child of children) {
		child.parentNode = parent;
		child.previousSibling = previous;
		if (previous !== null) previous.nextSibling = child;
		previous = child;
	}
	parent.firstChild = parent.firstElementChild = children[0];
	parent.lastChild = parent.lastElementChild = previous;
	parent.childElementCount = children.length;
	parent.childNodes = children;
}

/** Builds the XML form of JSON (Functions and Operators, 17.4.2). */
export class XmlBuilder implements JsonHandler {
	private readonly document = new Document();
	private readonly open: OpenElement[] = [];
	/** The children of all open elements, after the root. */
	private readonly elements: Element[] = [];
	private count = 0;
	private pendingKey: string | undefined = undefined;
	private isKeyEscaped = false;
	private isDuplicate = false;

	constructor(private readonly dropsDuplicates: boolean) {}

	finish(): Document {
		this.document.appendChild(this.elements[0]);
		return this.document;
	}

	startObject(): void {
		const element = this.add('map');
		this.open.push({
			element,
			start: this.count,
			keys: this.dropsDuplicates ? new KeyIndex() : undefined,
		});
	}

	key(text: string, isEscaped: boolean): void {
		this.pendingKey = text;
		this.isKeyEscaped = isEscaped;
		this.isDuplicate = (this.open[this.open.length - 1].keys?.add(text) ?? -1) >= 0;
	}

	endObject(): void {
		this.endArray();
	}

	startArray(): void {
		const element = this.add('array');
		this.open.push({ element, start: this.count, keys: undefined });
	}

	endArray(): void {
		const { element, start } = this.open.pop() as OpenElement;
		if (this.count > start) setChildren(element, this.elements.slice(start, this.count));
		this.count = start;
	}

	string(text: string, isEscaped: boolean): void {
		const element = this.add('string');
		if (isEscaped) addAttribute(element, 'escaped', 'true');
		if (text !== '') setText(element, this.document, text);
	}

	number(text: string): void {
		setText(this.add('number'), this.document, text);
	}

	boolean(value: boolean): void {
		setText(this.add('boolean'), this.document, String(value));
	}

	null(): void {
		this.add('null');
	}

	private add(name: string): Element {
		const element = unsafeCreateElement(this.document, name, FN_NAMESPACE, null);
		if (this.pendingKey !== undefined) {
			addAttribute(element, 'key', this.pendingKey);
			if (this.isKeyEscaped) addAttribute(element, 'escaped-key', 'true');
		}
		if (!this.isDuplicate) this.elements[this.count++] = element;
		this.pendingKey = undefined;
		this.isDuplicate = false;
		return element;
	}
}
