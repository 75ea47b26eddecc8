import {
	Document,
	type Element,
	unsafeAppendAttribute,
	unsafeCreateAttribute,
	unsafeCreateElement,
} from 'slimdom';
import { FN_NAMESPACE } from '../model/names.js';
import type { JsonHandler } from './events.js';
import { KeyIndex } from './key-index.js';

interface OpenElement {
	readonly element: Element;
	readonly keys: KeyIndex | undefined;
	readonly isDropped: boolean;
}

/**
 * slimdom's "unsafe" functions skip the check of names, and these names are constants. An array
 * that grows by one gets room for 16 more, which would double the size of such small elements.
 */
function setAttribute(element: Element, name: string, value: string): void {
	const attribute = unsafeCreateAttribute(null, null, name, value, element);
	if (element.attributes.length > 0) unsafeAppendAttribute(attribute, element);
	else (element as { attributes: unknown }).attributes = [attribute];
}

/**
 * Builds the XML form of JSON (Functions and Operators, 17.4.2). An element joins its parent when
 * it is complete, because slimdom visits all the ancestors of each node that is appended.
 */
export class XmlBuilder implements JsonHandler {
	readonly document = new Document();
	private readonly open: OpenElement[] = [];
	private pendingKey: string | undefined = undefined;
	private isKeyEscaped = false;
	private isDuplicate = false;

	constructor(private readonly dropsDuplicates: boolean) {}

	startObject(): void {
		this.start('map', this.dropsDuplicates ? new KeyIndex() : undefined);
	}

	key(text: string, isEscaped: boolean): void {
		this.pendingKey = text;
		this.isKeyEscaped = isEscaped;
		this.isDuplicate = (this.open[this.open.length - 1].keys?.add(text) ?? -1) >= 0;
	}

	endObject(): void {
		this.end();
	}

	startArray(): void {
		this.start('array', undefined);
	}

	endArray(): void {
		this.end();
	}

	string(text: string, isEscaped: boolean): void {
		this.scalar('string', text, isEscaped);
	}

	number(text: string): void {
		this.scalar('number', text, false);
	}

	boolean(value: boolean): void {
		this.scalar('boolean', String(value), false);
	}

	null(): void {
		this.scalar('null', '', false);
	}

	private scalar(name: string, text: string, isEscaped: boolean): void {
		const element = this.start(name, undefined);
		if (isEscaped) setAttribute(element, 'escaped', 'true');
		if (text !== '') element.appendChild(this.document.createTextNode(text));
		this.end();
	}

	private start(name: string, keys: KeyIndex | undefined): Element {
		const element = unsafeCreateElement(this.document, name, FN_NAMESPACE, null);
		if (this.pendingKey !== undefined) {
			setAttribute(element, 'key', this.pendingKey);
			if (this.isKeyEscaped) setAttribute(element, 'escaped-key', 'true');
		}
		this.open.push({ element, keys, isDropped: this.isDuplicate });
		this.pendingKey = undefined;
		this.isDuplicate = false;
		return element;
	}

	private end(): void {
		const { element, isDropped } = this.open.pop() as OpenElement;
		if (element.firstChild !== null) element.childNodes = element.childNodes.slice();
		if (!isDropped) (this.open.at(-1)?.element ?? this.document).appendChild(element);
	}
}
