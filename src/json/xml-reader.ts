// Validates the XML form of JSON, and turns it into events (Functions and Operators, 17.5.4).

import { quote, XPathError } from '../errors.js';
import { tooDeep } from '../limits.js';
import { isWhitespace } from '../model/characters.js';
import { parseBoolean } from '../model/conversion.js';
import { FN_NAMESPACE } from '../model/names.js';
import {
	declaredPrefix,
	ELEMENT_NODE,
	isDocument,
	isText,
	nameOf,
	type Tree,
	type TreeNode,
} from '../model/tree.js';
import type { Output, Steps } from '../output/output.js';
import { unescapeJson, VALID_ESCAPE } from './escapes.js';
import type { JsonHandler } from './events.js';
import { KeyIndex } from './key-index.js';
import { type Entry, JsonXmlScanner } from './xml-scanner.js';

/** The open map or array at one depth. The next one at that depth uses it again. */
interface Container {
	element: TreeNode;
	isMap: boolean;
	readonly keys: KeyIndex;
}

export class JsonXmlReader {
	private readonly containers: Container[] = [];
	private depth = 0;
	/** The tree's own copy of the string, which compares by identity and not by characters. */
	private namespace = FN_NAMESPACE;
	// The attributes of the element being read.
	private isKeyEscaped = false;
	private isEscaped = false;

	constructor(
		private readonly tree: Tree,
		private readonly handler: JsonHandler,
		/** Gives the JSON for the content of a `number`, or undefined if that is not a number. */
		private readonly formatNumber: (content: string) => string | undefined,
		private readonly maxDepth: number,
	) {}

	*read(node: TreeNode, output: Output): Steps {
		const scanner = new JsonXmlScanner(this.rootElement(node), this.tree);
		for (let count = scanner.readBatch(); count > 0; count = scanner.readBatch()) {
			this.sendBatch(scanner.entries, count);
			if (output.isFull) yield;
		}
	}

	private rootElement(node: TreeNode): TreeNode {
		const content = isDocument(node.nodeType) ? Array.from(this.tree.children(node)) : [node];
		const elements = content.filter((child) => child.nodeType === ELEMENT_NODE);
		if (elements.length === 1 && !content.some((child) => isText(child.nodeType))) {
			return elements[0];
		}
		throw new XPathError('FOJS0006', 'xml-to-json needs an element, or a document of one element.');
	}

	private sendBatch(entries: readonly Entry[], count: number): void {
		for (let index = 0; index < count; index++) {
			const entry = entries[index];
			if (entry.element === undefined) this.close(entry.text);
			else this.sendElement(entry.element, entry);
		}
	}

	private sendElement(element: TreeNode, entry: Entry): void {
		if (entry.namespaceURI !== this.namespace) {
			throw this.invalid(
				element,
				`must be in the namespace ${FN_NAMESPACE}; for other XML than json-to-xml gives, use element-to-map`,
			);
		}
		this.namespace = entry.namespaceURI;
		this.isKeyEscaped = false;
		this.isEscaped = false;
		const key = entry.hasOtherAttributes ? this.readAttributes(element) : entry.key;
		// The outermost element may have a key, so that any part of a document can be converted.
		if (this.depth > 0) this.sendKey(element, key);

		const { localName, text } = entry;
		if (localName === 'map' || localName === 'array') {
			this.open(element, localName === 'map');
			if (!entry.hasChildElements) this.close(text);
		} else if (entry.hasChildElements) {
			throw this.invalid(element, 'is neither a map nor an array, so it cannot contain elements');
		} else {
			this.sendScalar(element, localName, text);
		}
	}

	private open(element: TreeNode, isMap: boolean): void {
		const { containers } = this;
		if (this.depth >= this.maxDepth) throw tooDeep('The tree', this.maxDepth);
		if (this.depth === containers.length) containers.push({ element, isMap, keys: new KeyIndex() });
		const container = containers[this.depth++];
		container.element = element;
		container.isMap = isMap;
		if (isMap) this.handler.startObject();
		else this.handler.startArray();
	}

	private close(text: string): void {
		const { element, isMap, keys } = this.containers[--this.depth];
		if (text.length > 0 && !isWhitespace(text)) {
			throw this.invalid(element, `cannot contain text: ${quote(text)}`);
		}
		if (isMap) {
			keys.finish();
			this.handler.endObject();
		} else {
			this.handler.endArray();
		}
	}

	private sendScalar(element: TreeNode, localName: string, text: string): void {
		const { handler } = this;
		if (localName === 'number') {
			handler.number(this.formatNumber(text) ?? this.refuseText(element, 'a finite number', text));
		} else if (localName === 'string') {
			if (this.isEscaped) checkEscapes(text);
			handler.string(text, this.isEscaped);
		} else if (localName === 'boolean') {
			handler.boolean(parseBoolean(text) ?? this.refuseText(element, 'true, false, 1 or 0', text));
		} else if (localName === 'null') {
			if (text !== '') this.refuseText(element, 'nothing', text);
			handler.null();
		} else {
			throw this.invalid(element, 'is none of map, array, string, number, boolean and null');
		}
	}

	/** Returns the key. The outermost element may have any of the three attributes. */
	private readAttributes(element: TreeNode): string | undefined {
		const isOutermost = this.depth === 0;
		let key: string | undefined;
		for (const attribute of Array.from(this.tree.attributes(element))) {
			const { namespaceURI, localName } = nameOf(attribute);
			const isForeign = namespaceURI !== '' && namespaceURI !== FN_NAMESPACE;
			if (isForeign || declaredPrefix(attribute) !== undefined) continue;

			const name = namespaceURI === '' ? localName : '';
			if (name === 'key') {
				key = this.tree.data(attribute);
			} else if (name === 'escaped-key' && (isOutermost || this.containers[this.depth - 1].isMap)) {
				this.isKeyEscaped = this.readFlag(element, attribute);
			} else if (name === 'escaped' && (isOutermost || element.localName === 'string')) {
				this.isEscaped = this.readFlag(element, attribute);
			} else {
				throw this.invalid(element, `cannot have the attribute ${attribute.nodeName} here`);
			}
		}
		return key;
	}

	private readFlag(element: TreeNode, attribute: TreeNode): boolean {
		const flag = parseBoolean(this.tree.data(attribute));
		if (flag === undefined) throw this.invalid(element, `needs a boolean in ${attribute.nodeName}`);
		return flag;
	}

	private sendKey(element: TreeNode, key: string | undefined): void {
		const { isMap, keys } = this.containers[this.depth - 1];
		if (!isMap && key !== undefined) {
			throw this.invalid(element, 'is in an array, so it cannot have a key');
		}
		if (!isMap) return;
		if (key === undefined) throw this.invalid(element, 'is in a map, so it needs a key');
		if (this.isKeyEscaped) checkEscapes(key);
		if (keys.add(this.isKeyEscaped ? unescapeJson(key) : key) >= 0) {
			throw this.invalid(element, 'repeats an earlier key of its map');
		}
		this.handler.key(key, this.isKeyEscaped);
	}

	private refuseText(element: TreeNode, expected: string, text: string): never {
		throw this.invalid(element, `must contain ${expected}, not ${quote(text)}`);
	}

	private invalid(element: TreeNode, problem: string): XPathError {
		const key = Array.from(this.tree.attributes(element)).find((one) => one.nodeName === 'key');
		const keyed = key === undefined ? '' : ` with the key ${quote(this.tree.data(key))}`;
		return new XPathError('FOJS0006', `The element ${element.nodeName}${keyed} ${problem}.`);
	}
}

function checkEscapes(text: string): void {
	if (!text.replace(VALID_ESCAPE, '').includes('\\')) return;
	throw new XPathError(
		'FOJS0007',
		`${quote(text)} is marked as escaped, but has an invalid escape.`,
	);
}
