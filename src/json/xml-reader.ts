// Reads and validates the XML form of JSON (Functions and Operators, 17.5.4).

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

interface Level {
	readonly element: TreeNode;
	readonly children: ArrayLike<TreeNode>;
	index: number;
	/** Set for a map. */
	readonly keys: KeyIndex | undefined;
	readonly depth: number;
	readonly outer: Level | undefined;
}

export class JsonXmlReader {
	private level: Level | undefined = undefined;
	// The attributes of the element being read.
	private key: string | undefined = undefined;
	private isKeyEscaped: boolean | undefined = undefined;
	private isEscaped = false;

	constructor(
		private readonly tree: Tree,
		private readonly handler: JsonHandler,
		/** Gives the JSON for the content of a `number`, or undefined if that is not a number. */
		private readonly formatNumber: (content: string) => string | undefined,
		private readonly maxDepth: number,
	) {}

	*read(node: TreeNode, output: Output): Steps {
		this.startElement(this.rootElement(node));
		while (!this.advance(output)) yield;
	}

	private rootElement(node: TreeNode): TreeNode {
		const content = isDocument(node.nodeType) ? Array.from(this.tree.children(node)) : [node];
		const elements = content.filter((child) => child.nodeType === ELEMENT_NODE);
		if (elements.length === 1 && !content.some((child) => isText(child.nodeType)))
			return elements[0];
		throw new XPathError('FOJS0006', 'xml-to-json needs an element, or a document of one element.');
	}

	/** Goes on until the output is full. Returns true at the end of the tree. */
	private advance(output: Output): boolean {
		for (let level = this.level; level !== undefined; level = this.level) {
			if (output.isFull) return false;
			if (level.index === level.children.length) {
				if (level.keys === undefined) this.handler.endArray();
				else this.handler.endObject();
				this.level = level.outer;
				continue;
			}
			const child = level.children[level.index++];
			if (child.nodeType === ELEMENT_NODE) {
				this.startElement(child);
			} else if (isText(child.nodeType) && !isWhitespace(this.tree.data(child))) {
				throw this.invalid(level.element, `cannot contain text: ${quote(this.tree.data(child))}`);
			}
		}
		return true;
	}

	private startElement(element: TreeNode): void {
		if (element.namespaceURI !== FN_NAMESPACE) {
			throw this.invalid(element, `must be in the namespace ${FN_NAMESPACE}`);
		}
		this.readAttributes(element);
		this.readKey(element);
		const { handler } = this;
		switch (element.localName) {
			case 'map':
				this.open(element, new KeyIndex());
				handler.startObject();
				break;
			case 'array':
				this.open(element, undefined);
				handler.startArray();
				break;
			case 'string': {
				const text = this.simpleContent(element);
				if (this.isEscaped) checkEscapes(text);
				handler.string(text, this.isEscaped);
				break;
			}
			case 'number':
				handler.number(this.typedContent(element, this.formatNumber, 'a finite number'));
				break;
			case 'boolean':
				handler.boolean(this.typedContent(element, parseBoolean, 'true, false, 1 or 0'));
				break;
			case 'null':
				if (this.simpleContent(element) !== '') throw this.invalid(element, 'must be empty');
				handler.null();
				break;
			default:
				throw this.invalid(element, 'is none of map, array, string, number, boolean and null');
		}
	}

	private open(element: TreeNode, keys: KeyIndex | undefined): void {
		const outer = this.level;
		const depth = (outer?.depth ?? 0) + 1;
		if (depth > this.maxDepth) throw tooDeep('The tree', this.maxDepth);
		this.level = { element, children: this.tree.children(element), index: 0, keys, depth, outer };
	}

	private readAttributes(element: TreeNode): void {
		this.key = undefined;
		this.isKeyEscaped = undefined;
		this.isEscaped = false;
		// The outermost element may have any of the three, and those that do not apply are ignored.
		const mayBeEscaped = this.level === undefined || element.localName === 'string';
		const attributes = this.tree.attributes(element);
		for (let index = 0; index < attributes.length; index++) {
			const attribute = attributes[index];
			const name = attribute.namespaceURI ? '' : attribute.localName;
			if (name === 'key') this.key = this.tree.data(attribute);
			else if (name === 'escaped-key') this.isKeyEscaped = this.readFlag(element, attribute);
			else if (name === 'escaped' && mayBeEscaped) {
				this.isEscaped = this.readFlag(element, attribute);
			} else if (!isIgnorable(attribute)) {
				throw this.invalid(element, `cannot have the attribute ${attribute.nodeName}`);
			}
		}
	}

	private readFlag(element: TreeNode, attribute: TreeNode): boolean {
		const flag = parseBoolean(this.tree.data(attribute));
		if (flag === undefined) throw this.invalid(element, `needs a boolean in ${attribute.nodeName}`);
		return flag;
	}

	private readKey(element: TreeNode): void {
		const { key, level } = this;
		// The outermost element may have a key, so that any part of a document can be converted.
		if (level === undefined) return;
		if (level.keys === undefined) {
			if (key === undefined && this.isKeyEscaped === undefined) return;
			throw this.invalid(element, 'is in an array, so it cannot have a key');
		}
		if (key === undefined) throw this.invalid(element, 'is in a map, so it needs a key');
		if (this.isKeyEscaped) checkEscapes(key);
		if (level.keys.add(this.isKeyEscaped ? unescapeJson(key) : key) >= 0) {
			throw this.invalid(element, 'repeats an earlier key of its map');
		}
		this.handler.key(key, this.isKeyEscaped === true);
	}

	private simpleContent(element: TreeNode): string {
		const children = this.tree.children(element);
		let text = '';
		for (let index = 0; index < children.length; index++) {
			const child = children[index];
			if (isText(child.nodeType)) text += this.tree.data(child);
			else if (child.nodeType === ELEMENT_NODE)
				throw this.invalid(element, 'cannot contain elements');
		}
		return text;
	}

	private typedContent<T>(
		element: TreeNode,
		read: (content: string) => T | undefined,
		expected: string,
	): T {
		const content = this.simpleContent(element);
		const value = read(content);
		if (value !== undefined) return value;
		throw this.invalid(element, `must contain ${expected}, not ${quote(content)}`);
	}

	private invalid(element: TreeNode, problem: string): XPathError {
		const key = Array.from(this.tree.attributes(element)).find((one) => one.nodeName === 'key');
		const keyed = key === undefined ? '' : ` with the key ${quote(this.tree.data(key))}`;
		return new XPathError('FOJS0006', `The element ${element.nodeName}${keyed} ${problem}.`);
	}
}

function isIgnorable(attribute: TreeNode): boolean {
	if (declaredPrefix(attribute) !== undefined) return true;
	const { namespaceURI } = nameOf(attribute);
	return namespaceURI !== '' && namespaceURI !== FN_NAMESPACE;
}

function checkEscapes(text: string): void {
	if (!text.replace(VALID_ESCAPE, '').includes('\\')) return;
	throw new XPathError(
		'FOJS0007',
		`${quote(text)} is marked as escaped, but has an invalid escape.`,
	);
}
