// The content of a constructed element or document (XQuery, 3.9.1.3).

import type { Run } from '../../engine/run.js';
import { castToString } from '../../functions/standard/strings.js';
import { XPathError } from '../../src/errors.js';
import { atomize, describeItem } from '../../src/model/conversion.js';
import { ArrayItem, type Atomic, type Item, isAtomic, NodeItem } from '../../src/model/items.js';
import { lexicalName, type Name, uriQualifiedName } from '../../src/model/names.js';
import {
	ATTRIBUTE_NODE,
	DOCUMENT_TYPE_NODE,
	ELEMENT_NODE,
	isDocument,
	isText,
	nameOf,
	TEXT_NODE,
	type TreeNode,
} from '../../src/model/tree.js';
import { flatten } from '../../src/model/value-walker.js';
import {
	createAttribute,
	createDeclaration,
	createLeaf,
	isNamespaceNode,
	type Parent,
} from './constructed.js';
import { type CopyMode, copyElement } from './copying.js';

/** As in the engine, a finite double is spelt here just as JavaScript spells it. */
export function attributeText(items: readonly Item[]): string {
	const spell = (atomic: Atomic): string =>
		typeof atomic === 'number' && atomic !== 0 && Number.isFinite(atomic)
			? String(atomic)
			: castToString(atomic);
	return atomize(items, 'The value of an attribute').map(spell).join(' ');
}

/** Namespace fixup (XQuery, 3.9.4): binds the prefix of a name, or gives it another. */
function withFreePrefix(name: Name, namespaces: Map<string, string>): Name {
	let { prefix } = name;
	for (
		let count = 1;
		(namespaces.get(prefix) ?? name.namespaceURI) !== name.namespaceURI;
		count++
	) {
		prefix = `ns${count}`;
	}
	namespaces.set(prefix, name.namespaceURI);
	return { ...name, prefix };
}

export class ContentBuilder {
	private text = '';
	private attributeNames: Set<string> | undefined = undefined;
	/** What the constructor and its namespace nodes bind. Made when it is first needed. */
	private own: Map<string, string> | undefined = undefined;

	constructor(
		private readonly run: Run,
		private readonly parent: Parent,
		/** The namespaces that the direct constructors around it, and it itself, declare. */
		private readonly declared: ReadonlyMap<string, string>,
	) {}

	addText(text: string): void {
		this.text += text;
	}

	/** The value of one enclosed expression. */
	add(items: readonly Item[], mode: CopyMode): void {
		const hasArrays = items.some((item) => item instanceof ArrayItem);
		let followsAtomic = false;
		for (const item of hasArrays ? flatten(items, Number.POSITIVE_INFINITY) : items) {
			if (isAtomic(item)) this.text += (followsAtomic ? ' ' : '') + castToString(item);
			else if (item instanceof NodeItem) this.addNode(item, mode);
			else
				throw new XPathError('XQTY0105', `The content of a node cannot be ${describeItem(item)}.`);
			followsAtomic = isAtomic(item);
		}
	}

	addAttribute(name: Name, value: string): void {
		this.checkPlace(`The attribute ${lexicalName(name)}`);
		const { attributes } = this.parent;
		if (attributes.length > 0) {
			this.attributeNames ??= new Set([uriQualifiedName(nameOf(attributes[0]))]);
			if (this.attributeNames.has(uriQualifiedName(name))) {
				throw new XPathError(
					'XQDY0025',
					`The element has the attribute ${lexicalName(name)} twice.`,
				);
			}
			this.attributeNames.add(uriQualifiedName(name));
		}
		attributes.push(createAttribute(this.run, name, value));
	}

	finish(): Parent {
		const { parent, declared, own } = this;
		this.flushText();
		if (
			declared.size === 0 &&
			own === undefined &&
			parent.attributes.every(({ prefix }) => !prefix)
		)
			return parent;
		const name = withFreePrefix(nameOf(parent), new Map(own));
		Object.assign(parent, { prefix: name.prefix, nodeName: lexicalName(name) });
		const namespaces = new Map([...declared, ...(own ?? [])]).set(name.prefix, name.namespaceURI);
		const attributes = parent.attributes
			.splice(0)
			.map((attribute) => this.fixedUp(attribute, namespaces));
		for (const [prefix, uri] of namespaces) {
			// The element's own name implies its default namespace.
			const isImplied =
				prefix === 'xml' ||
				(prefix === name.prefix && !declared.has(prefix)) ||
				prefix + name.prefix === '';
			if (!isImplied) parent.attributes.push(createDeclaration(this.run, prefix, uri));
		}
		for (const attribute of attributes) parent.attributes.push(attribute);
		return parent;
	}

	private fixedUp(attribute: TreeNode, namespaces: Map<string, string>): TreeNode {
		if (!attribute.prefix) return attribute;
		return createAttribute(
			this.run,
			withFreePrefix(nameOf(attribute), namespaces),
			this.run.tree.data(attribute),
		);
	}

	private addNode(item: NodeItem, mode: CopyMode): void {
		const { node, tree } = item;
		if (isText(node.nodeType)) this.text += tree.data(node);
		else if (isNamespaceNode(node)) this.addNamespace(node.localName, node.value);
		else if (node.nodeType === ATTRIBUTE_NODE) this.addAttribute(nameOf(node), tree.data(node));
		else if (isDocument(node.nodeType)) {
			for (const child of Array.from(tree.children(node)))
				this.addNode(new NodeItem(child, tree), mode);
		} else if (node.nodeType !== DOCUMENT_TYPE_NODE) {
			this.flushText();
			this.parent.childNodes.push(
				node.nodeType === ELEMENT_NODE ? copyElement(this.run, item, mode) : node,
			);
		}
	}

	private addNamespace(prefix: string, uri: string): void {
		this.checkPlace('A namespace node');
		// An element in no namespace cannot be given a prefix to make room for a default one.
		this.own ??= new Map(this.parent.namespaceURI ? [] : [['', '']]);
		if ((this.own.get(prefix) ?? uri) !== uri) {
			throw new XPathError(
				'XQDY0102',
				`The element binds ${prefix || 'the default namespace'} in two ways.`,
			);
		}
		this.own.set(prefix, uri);
	}

	private checkPlace(what: string): void {
		if (this.parent.nodeType !== ELEMENT_NODE)
			throw new XPathError('XPTY0004', `${what} cannot be part of a document.`);
		if (this.text !== '' || this.parent.childNodes.length > 0) {
			throw new XPathError(
				'XQTY0024',
				`${what} must come before the other content of its element.`,
			);
		}
	}

	private flushText(): void {
		if (this.text !== '') this.parent.childNodes.push(createLeaf(this.run, TEXT_NODE, this.text));
		this.text = '';
	}
}
