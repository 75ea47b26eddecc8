// The content of a constructed element or document (XQuery, 3.9.1.3).

import { castToString } from '../../functions/values/cast.js';
import { XPathError } from '../../src/errors.js';
import { atomize, describeItem } from '../../src/model/conversion.js';
import {
	ArrayItem,
	type Atomic,
	type Item,
	isAtomic,
	JsonNodeItem,
} from '../../src/model/items.js';
import { lexicalName, type Name, uriQualifiedName } from '../../src/model/names.js';
import { itemAt, listOf, type Sequence, sizeOf } from '../../src/model/sequences.js';
import { ATTRIBUTE_NODE, DOCUMENT_NODE, ELEMENT_NODE, TEXT_NODE } from '../../src/model/tree.js';
import { flatten } from '../../src/model/value-walker.js';
import { createNode, setDeclarations } from './building.js';
import { BuiltNode, SHARED } from './built-node.js';
import { type CopyMode, copyNode } from './copying.js';
import { NAMESPACE_NODE } from './filters.js';
import { NO_NAME, QueryNode } from './node.js';

/** As in the engine, a finite double is spelt here just as JavaScript spells it. */
function spell(atomic: Atomic): string {
	const isPlain = typeof atomic === 'number' && atomic !== 0 && Number.isFinite(atomic);
	return isPlain ? String(atomic) : castToString(atomic);
}

export function attributeText(value: Sequence): string {
	if (typeof value === 'string') return value;
	if (value instanceof QueryNode) return value.stringValue;
	return atomize(listOf(value), 'The value of an attribute').map(spell).join(' ');
}

/** Namespace fixup (XQuery, 3.9.4): binds the prefix of a node, or gives it another. */
function bindPrefix(node: BuiltNode, namespaces: Map<string, string>): void {
	const { namespaceURI } = node;
	for (let count = 1; (namespaces.get(node.prefix) ?? namespaceURI) !== namespaceURI; count++) {
		node.prefix = `ns${count}`;
	}
	namespaces.set(node.prefix, namespaceURI);
}

/** Up to this many, attributes are compared one by one. */
const FEW_ATTRIBUTES = 8;

export function findRepeatedName(attributes: readonly QueryNode[]): QueryNode | undefined {
	if (attributes.length > FEW_ATTRIBUTES) {
		const seen = new Set<string>();
		return attributes.find((one) => seen.size === seen.add(uriQualifiedName(one)).size);
	}
	for (let index = 1; index < attributes.length; index++) {
		const { localName, namespaceURI } = attributes[index];
		for (let earlier = 0; earlier < index; earlier++) {
			const other = attributes[earlier];
			if (other.localName === localName && other.namespaceURI === namespaceURI) return other;
		}
	}
	return undefined;
}

export class ContentBuilder {
	readonly attributes: BuiltNode[] = [];
	private readonly children: BuiltNode[] = [];
	private text = '';
	/** The elements that are written directly within it. */
	private written: BuiltNode[] | undefined = undefined;
	/** What its namespace nodes bind. */
	private bound: Map<string, string> | undefined = undefined;

	constructor(
		private readonly parent: BuiltNode,
		/** A node that has this `owner` is seen by nothing else, and so needs no copy. */
		private readonly owner: number,
	) {}

	addText(text: string): void {
		this.text += text;
	}

	/** The value of one enclosed expression. */
	add(value: Sequence, mode: CopyMode): void {
		let followsAtomic = false;
		for (let index = 0, size = sizeOf(value); index < size; index++) {
			const item = itemAt(value, index);
			if (!(item instanceof ArrayItem || item instanceof JsonNodeItem))
				followsAtomic = this.addItem(item, followsAtomic, mode);
			else
				for (const member of flatten([item], Number.POSITIVE_INFINITY)) {
					followsAtomic = this.addItem(member, followsAtomic, mode);
				}
		}
	}

	/** An element that is written directly within another is no copy. */
	addWritten(element: BuiltNode): void {
		this.flushText();
		element.owner = SHARED;
		this.children.push(element);
		this.written ??= [];
		this.written.push(element);
	}

	addAttribute(name: Name, value: string): void {
		this.checkPlace('The attribute', name);
		this.attributes.push(createNode(ATTRIBUTE_NODE, name, value));
	}

	finishChildren(): BuiltNode[] {
		this.flushText();
		return this.children;
	}

	/** `declared` are the namespaces of the direct constructors around it, and its own. */
	finish(declared: ReadonlyMap<string, string>): BuiltNode {
		const { parent, attributes } = this;
		const repeated = findRepeatedName(attributes);
		if (repeated !== undefined) {
			throw new XPathError('XQDY0025', `The element has the attribute ${repeated.nodeName} twice.`);
		}
		const children = this.finishChildren();
		// A copy has no spare room, which would be most of a small list's size.
		if (children.length > 0) parent.setChildren(children.slice());
		if (attributes.length > 0) parent.setAttributes(attributes.slice());
		const needsFixup =
			declared.size > 0 || this.bound || attributes.some(({ prefix }) => prefix !== '');
		if (needsFixup && parent.kind === ELEMENT_NODE) this.fixUp(declared);
		if (this.written !== undefined && (needsFixup || parent.prefix !== ''))
			this.hideImplied(declared);
		return parent;
	}

	/** Such an element has the namespaces that are declared around it, but not those that names imply. */
	private hideImplied(declared: ReadonlyMap<string, string>): void {
		const implied = [this.parent, ...this.attributes]
			.map(({ prefix }) => prefix)
			.filter(
				(prefix) =>
					prefix !== '' && prefix !== 'xml' && !declared.has(prefix) && !this.bound?.has(prefix),
			);
		for (const element of this.written ?? []) {
			const hidden = implied.filter((prefix) => prefix !== element.prefix);
			if (hidden.length > 0) element.extra.hiddenPrefixes = hidden;
		}
	}

	private fixUp(declared: ReadonlyMap<string, string>): void {
		const { parent, bound } = this;
		bindPrefix(parent, new Map(bound));
		const namespaces = new Map([...declared, ...(bound ?? [])]).set(
			parent.prefix,
			parent.namespaceURI,
		);
		for (const attribute of this.attributes)
			if (attribute.prefix) bindPrefix(attribute, namespaces);
		namespaces.delete('xml');
		// The element's own name implies its namespace.
		if (parent.prefix === '' || !declared.has(parent.prefix)) namespaces.delete(parent.prefix);
		setDeclarations(parent, namespaces);
	}

	/** Says whether the item is atomic. */
	private addItem(item: Item, followsAtomic: boolean, mode: CopyMode): boolean {
		if (item instanceof QueryNode) this.addNode(item, mode);
		else if (isAtomic(item)) this.text += (followsAtomic ? ' ' : '') + castToString(item);
		else throw new XPathError('XQTY0105', `The content of a node cannot be ${describeItem(item)}.`);
		return !(item instanceof QueryNode);
	}

	private addNode(node: QueryNode, mode: CopyMode): void {
		const { kind } = node;
		if (kind === TEXT_NODE) this.text += node.stringValue;
		else if (kind === ATTRIBUTE_NODE) this.addAttribute(node, node.stringValue);
		else if (kind === NAMESPACE_NODE) this.addNamespace(node);
		else if (kind === DOCUMENT_NODE) for (const child of node.children) this.addNode(child, mode);
		else {
			this.flushText();
			const isNew = node instanceof BuiltNode && node.owner === this.owner && node.owner !== SHARED;
			const child = isNew && mode.preserves && mode.inherits ? node : copyNode(node, mode);
			child.owner = SHARED;
			this.children.push(child);
		}
	}

	private addNamespace(node: QueryNode): void {
		const { localName: prefix, stringValue: uri } = node;
		this.checkPlace('The namespace node', node);
		// An element in no namespace cannot be given a prefix to make room for a default one.
		this.bound ??= new Map(this.parent.namespaceURI ? [] : [['', '']]);
		if ((this.bound.get(prefix) ?? uri) !== uri) {
			throw new XPathError(
				'XQDY0102',
				`The element binds ${prefix || 'the default namespace'} in two ways.`,
			);
		}
		this.bound.set(prefix, uri);
	}

	private checkPlace(what: string, name: Name): void {
		if (this.parent.kind !== ELEMENT_NODE) {
			throw new XPathError(
				'XPTY0004',
				`${what} ${lexicalName(name)} cannot be part of a document.`,
			);
		}
		if (this.text !== '' || this.children.length > 0) {
			throw new XPathError(
				'XQTY0024',
				`${what} ${lexicalName(name)} must come before the other content of its element.`,
			);
		}
	}

	private flushText(): void {
		if (this.text !== '') this.children.push(createNode(TEXT_NODE, NO_NAME, this.text));
		this.text = '';
	}
}
