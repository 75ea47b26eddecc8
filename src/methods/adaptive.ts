// The adaptive method (Serialization, 10).

import { AttributeWriter } from '../markup/emitters/attribute-writer.js';
import { createXmlAttributeEscaper } from '../markup/emitters/xml-escaping.js';
import { tagAttribute } from '../markup/events.js';
import {
	type Atomic,
	FunctionItem,
	type Item,
	isStringLike,
	type MapItem,
	NodeItem,
	stringValue,
} from '../model/items.js';
import { BUILT_IN_NAMESPACES, type Name, uriQualifiedName } from '../model/names.js';
import { scientificNotation } from '../model/numbers.js';
import { ATTRIBUTE_NODE, nameOf } from '../model/tree.js';
import { type Leaf, type ValueVisitor, walkValue } from '../model/value-walker.js';
import { createExpander, expandingEscaper } from '../output/character-expansion.js';
import { createEncodingCheck, type Escaper } from '../output/escaping.js';
import { Output, type Steps } from '../output/output.js';
import type { OutputOptions } from '../parameters/resolve.js';
import { writeMarkup } from './markup.js';

const CONVENTIONAL_PREFIXES = new Map(
	[...BUILT_IN_NAMESPACES].map(([prefix, uri]) => [uri, prefix]),
);

function conventionalName(name: Name): string {
	const prefix = CONVENTIONAL_PREFIXES.get(name.namespaceURI);
	return prefix === undefined ? uriQualifiedName(name) : `${prefix}:${name.localName}`;
}

export function* writeAdaptive(
	items: Iterable<Item>,
	options: OutputOptions,
	output: Output,
): Steps {
	const visitor = new AdaptiveVisitor(options, output);
	let separator = '';
	for (const item of items) {
		visitor.startItem(separator);
		separator = options.itemSeparator ?? '\n';
		yield* walkValue(item, visitor, output, options.limits.depth);
	}
}

class AdaptiveVisitor implements ValueVisitor {
	private readonly check: Escaper;
	private readonly escapeString: Escaper;
	private readonly nodeOptions: OutputOptions;
	private needsComma = false;

	constructor(
		private readonly options: OutputOptions,
		private readonly output: Output,
	) {
		const check = createEncodingCheck(options.charset, 'the adaptive method');
		this.check = check;
		this.escapeString = expandingEscaper(
			options,
			(text) => check(text).replaceAll('"', '""'),
			check,
		);
		this.nodeOptions = { ...options, method: 'xml', needsDeclaration: false };
	}

	startItem(separator: string): void {
		this.output.write(this.check(separator));
		this.needsComma = false;
	}

	startMap(map: MapItem): MapItem {
		this.open(this.options.rules.writesShortLiterals ? '{' : 'map{');
		return map;
	}

	key(key: Atomic): void {
		this.open(`${this.atomicText(key)}:`);
	}

	endMap(): void {
		this.close('}');
	}

	startArray(): void {
		this.open('[');
	}

	endArray(): void {
		this.close(']');
	}

	startSequence(): void {
		this.open('(');
	}

	endSequence(): void {
		this.close(')');
	}

	empty(): void {
		this.writeValue('()');
	}

	leaf(item: Leaf): Steps | undefined {
		if (item instanceof FunctionItem) {
			const name = item.name ? this.check(conventionalName(item.name)) : '(anonymous-function)';
			this.writeValue(`${name}#${item.arity}`);
		} else if (!(item instanceof NodeItem)) {
			this.writeValue(this.atomicText(item));
		} else if (item.node.nodeType === ATTRIBUTE_NODE) {
			this.writeValue(this.attributeText(item));
		} else {
			this.writeValue('');
			return writeMarkup([item], this.nodeOptions, this.output);
		}
		return undefined;
	}

	private open(text: string): void {
		if (this.needsComma) this.output.write(',');
		this.output.write(text);
		this.needsComma = false;
	}

	private close(text: string): void {
		this.output.write(text);
		this.needsComma = true;
	}

	private writeValue(text: string): void {
		this.open(text);
		this.needsComma = true;
	}

	private atomicText(atomic: Atomic): string {
		if (typeof atomic === 'boolean') return `${atomic}()`;
		if (typeof atomic === 'number') return scientificNotation(atomic, 'e');
		if (typeof atomic === 'string' || isStringLike(atomic)) {
			return `"${this.escapeString(stringValue(atomic))}"`;
		}
		const { type, text, name } = atomic;
		if (name !== undefined) return this.check(this.qnameText(name));
		return type === 'integer' || type === 'decimal'
			? text
			: `xs:${type}("${this.escapeString(text)}")`;
	}

	private qnameText(name: Name): string {
		if (!this.options.rules.writesShortLiterals) return uriQualifiedName(name);
		return `#${name.namespaceURI === '' ? name.localName : conventionalName(name)}`;
	}

	private attributeText({ node, tree }: NodeItem): string {
		const options = this.nodeOptions;
		const attribute = tagAttribute(nameOf(node), tree.data(node));
		attribute.runs = createExpander(options)?.(attribute.value);
		const writer = new AttributeWriter(options, createXmlAttributeEscaper(options));
		return Output.capture((output) => writer.write(attribute, false, output)).trimStart();
	}
}
