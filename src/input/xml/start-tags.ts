// Start tags (3.1), with their attributes and namespaces (Namespaces in XML).

import { isReserved, uriQualifiedName, XML_NAMESPACE, XMLNS_NAMESPACE } from '../../model/names.js';
import type { Section } from '../../model/source-form.js';
import type { PooledName, TreeHandler } from '../../model/tree-events.js';
import type { AttributeList } from './dtd.js';
import { type Entities, withSingleSpaces } from './entities.js';
import { AGAINST_NAMESPACES, ONLY_XML_1_1, type XmlScanner } from './scanner.js';
import type { WrittenName } from './written-names.js';

/** An attribute of the tag that is being read. The next tag uses it again. */
class Attribute {
	name!: WrittenName;
	text = '';
	from = 0;
	to = 0;
	/** Positions in the scanner's text; -1 for a default. */
	start = 0;
	end = 0;
	sections: readonly Section[] | undefined = undefined;

	get value(): string {
		return this.text.slice(this.from, this.to);
	}

	set value(text: string) {
		this.text = text;
		this.from = 0;
		this.to = text.length;
	}
}

export class StartTagReader {
	attributeLists: ReadonlyMap<WrittenName, AttributeList> | undefined = undefined;
	private readonly attributes: Attribute[] = [];
	private count = 0;
	private tagNumber = 0;
	private readonly namespaces = new Map<string, string>([
		['', ''],
		['xml', XML_NAMESPACE],
	]);
	/** Changes whenever the namespaces do. */
	private scope = 0;
	/** The bindings that open elements have replaced, with the depth of each element. */
	private readonly shadowed: [depth: number, prefix: string, uri: string | undefined][] = [];

	constructor(
		private readonly scanner: XmlScanner,
		private readonly entities: Entities,
		private readonly handler: TreeHandler,
	) {}

	/** After the name, which is at `start + 1`. Says whether the element is empty. */
	read(name: WrittenName, start: number, depth: number): boolean {
		const { scanner, attributes, handler } = this;
		const isEmpty = this.readAttributes();
		const list = this.attributeLists?.get(name);
		if (list !== undefined) this.applyDeclarations(list, start);
		const { count } = this;
		let prefixed = 0;
		for (let index = 0; index < count; index++) {
			const attribute = attributes[index];
			const { declares, prefix, text } = attribute.name;
			if (declares !== undefined) this.declare(declares, attribute, start, depth);
			else if (prefix !== '') {
				prefixed++;
				// xml:id, 4.
				if (text === 'xml:id') attribute.value = withSingleSpaces(attribute.value);
			}
		}
		if (prefixed > 1) this.checkExpandedNames(start);
		if (name.elementScope !== this.scope) {
			name.asElement = this.resolve(name, start + 1);
			name.elementScope = this.scope;
		}
		const base = scanner.offsetOf(0);
		const isWritten = base >= 0;
		handler.startElement(
			name.asElement as PooledName,
			isWritten ? base + start : -1,
			isWritten ? base + scanner.position : -1,
		);
		for (let index = 0; index < count; index++) {
			const one = attributes[index];
			const isOwn = isWritten && one.start >= 0;
			handler.attribute(
				this.nameOf(one, start),
				one.text,
				one.from,
				one.to,
				isOwn ? base + one.start : -1,
				isOwn ? base + one.end : -1,
				one.sections,
			);
		}
		return isEmpty;
	}

	/** Takes the declarations of an element out of scope. */
	close(depth: number): void {
		const { shadowed } = this;
		while (shadowed.length > 0 && shadowed[shadowed.length - 1][0] === depth) {
			const [, prefix, uri] = shadowed.pop() as (typeof shadowed)[0];
			if (uri === undefined) this.namespaces.delete(prefix);
			else this.namespaces.set(prefix, uri);
			this.scope++;
		}
	}

	private add(name: WrittenName, start: number): Attribute {
		if (this.count === this.attributes.length) this.attributes.push(new Attribute());
		const attribute = this.attributes[this.count++];
		attribute.name = name;
		attribute.start = start;
		attribute.sections = undefined;
		name.lastTag = this.tagNumber;
		return attribute;
	}

	private readAttributes(): boolean {
		const { scanner } = this;
		const { text } = scanner;
		this.count = 0;
		this.tagNumber++;
		for (;;) {
			const hasSpace = scanner.skipSpace();
			const start = scanner.position;
			const code = start < text.length ? text.charCodeAt(start) : 0;
			if (code === 0x3e) {
				scanner.position++;
				return false;
			}
			if (code === 0x2f && scanner.take('/>')) return true;
			if (!hasSpace) scanner.expected('a space or ">"');
			const name = scanner.qualifiedName('an attribute or ">"');
			if (name.lastTag === this.tagNumber) {
				scanner.fail(`the attribute ${name.text} is given twice`, start);
			}
			scanner.skipSpace();
			if (text[scanner.position] !== '=') scanner.expected(`"=" and a value for ${name.text}`);
			scanner.position++;
			scanner.skipSpace();
			this.readValue(this.add(name, start));
		}
	}

	private readValue(attribute: Attribute): void {
		const { scanner, entities } = this;
		const mark = scanner.openingQuote();
		const closing = mark.charCodeAt(0);
		const { text, position, isVersion11 } = scanner;
		let end = position;
		let code = 0;
		for (; end < text.length; end++) {
			code = text.charCodeAt(end);
			if (
				code > 0x3c
					? isVersion11
					: code === closing || code < 0x20 || code === 0x26 || code === 0x3c
			)
				break;
		}
		if (code === closing) {
			attribute.text = text;
			attribute.from = position;
			attribute.to = end;
			scanner.position = end + 1;
		} else {
			attribute.value = entities.attributeValue(mark, attribute.name.declares === undefined);
			attribute.sections = entities.sections;
		}
		attribute.end = scanner.position;
	}

	private applyDeclarations({ types, defaults }: AttributeList, start: number): void {
		for (let index = 0; index < this.count; index++) {
			const attribute = this.attributes[index];
			const isToken = (types.get(attribute.name) ?? 'CDATA') !== 'CDATA';
			if (isToken) attribute.value = withSingleSpaces(attribute.value);
		}
		for (const [name, value] of defaults) {
			if (name.lastTag === this.tagNumber) continue;
			this.scanner.grow(name.text.length + value.length, start);
			this.add(name, -1).value = value;
		}
	}

	private declare(prefix: string, attribute: Attribute, tagStart: number, depth: number): void {
		const { scanner, namespaces } = this;
		const { value: uri } = attribute;
		const at = Math.max(attribute.start, tagStart);
		if (isReserved(prefix, uri)) {
			scanner.fail(
				`XML reserves the prefix or the namespace of ${attribute.name.text}`,
				at,
				AGAINST_NAMESPACES,
			);
		}
		if (uri === '' && prefix !== '') {
			const problem = scanner.isVersion11 ? ONLY_XML_1_1 : AGAINST_NAMESPACES;
			scanner.fail(`the prefix ${prefix} cannot be undeclared`, at, problem);
		}
		const earlier = namespaces.get(prefix);
		if (earlier === uri) return;
		this.shadowed.push([depth, prefix, earlier]);
		namespaces.set(prefix, uri);
		this.scope++;
	}

	private resolve({ prefix, localName }: WrittenName, at: number): PooledName {
		const uri = this.namespaces.get(prefix);
		if (uri !== undefined) return this.handler.pool.add(localName, uri, prefix);
		const cure = prefix === 'xmlns' ? '' : `; add xmlns:${prefix}="…"`;
		return this.scanner.fail(`the prefix ${prefix} is not declared${cure}`, at, AGAINST_NAMESPACES);
	}

	private nameOf({ name, start }: Attribute, tagStart: number): PooledName {
		const { prefix, localName, declares } = name;
		if (prefix === '' || declares !== undefined) {
			const uri = declares === undefined ? '' : XMLNS_NAMESPACE;
			name.asAttribute ??= this.handler.pool.add(localName, uri, prefix);
		} else if (name.attributeScope !== this.scope) {
			name.asAttribute = this.resolve(name, Math.max(start, tagStart));
			name.attributeScope = this.scope;
		}
		return name.asAttribute as PooledName;
	}

	private checkExpandedNames(tagStart: number): void {
		const seen = new Set<string>();
		for (const attribute of this.attributes.slice(0, this.count)) {
			const name = uriQualifiedName(this.nameOf(attribute, tagStart));
			if (seen.size < seen.add(name).size || attribute.name.declares !== undefined) continue;
			const at = Math.max(attribute.start, tagStart);
			this.scanner.fail(`the attribute ${name} is given twice`, at, AGAINST_NAMESPACES);
		}
	}
}
