// Builds a slimdom tree of events. The nodes are new and unobserved, and their names have been
// checked. So they are linked through slimdom's public fields, which spares its mutation records.

import {
	Document,
	type Element,
	type Node,
	unsafeCreateAttribute,
	unsafeCreateElement,
} from 'slimdom';
import { type DoctypeDeclaration, keepDoctype, keepSections, type Section } from './source-form.js';
import { DOCUMENT_NODE, ELEMENT_NODE } from './tree.js';
import {
	detached,
	NamePool,
	type PooledName,
	type TreeHandler,
	type TreeSource,
} from './tree-events.js';

function setChildren(parent: Element, children: Node[]): void {
	let previous: Node | null = null;
	for (const child of children) {
		child.parentNode = parent;
		child.previousSibling = previous;
		if (previous !== null) previous.nextSibling = child;
		previous = child;
		if (child.nodeType !== ELEMENT_NODE) continue;
		parent.firstElementChild ??= child as Element;
		parent.lastElementChild = child as Element;
		parent.childElementCount++;
	}
	parent.firstChild = children[0];
	parent.lastChild = previous;
	parent.childNodes = children;
}

/** A DOM cannot hold a reference. */
function requireRead({ unread }: Section): void {
	if (unread !== undefined) throw unread.error();
}

class SlimdomBuilder implements TreeHandler {
	readonly pool = new NamePool();
	private readonly document = new Document();
	/** The children of the root and of all open elements. */
	private readonly nodes: Node[] = [];
	private count = 0;
	/** Where those of each open element start. */
	private readonly starts: number[] = [];
	private characters = '';
	private sections: Section[] | undefined = undefined;

	startElement({ prefix, localName, namespaceURI }: PooledName): void {
		this.add(unsafeCreateElement(this.document, localName, namespaceURI || null, prefix || null));
		this.starts.push(this.count);
	}

	attribute(
		name: PooledName,
		text: string,
		from: number,
		to: number,
		_start?: number,
		_end?: number,
		sections?: readonly Section[],
	): void {
		sections?.forEach(requireRead);
		const element = this.nodes[this.count - 1] as Element;
		const attribute = unsafeCreateAttribute(
			name.namespaceURI || null,
			name.prefix || null,
			name.localName,
			detached(text.slice(from, to)),
			element,
		);
		// An array that is pushed to gets room for 16 more, which would double an element's size.
		if (element.attributes.length === 0) {
			(element as { attributes: unknown }).attributes = [attribute];
		} else element.attributes.push(attribute);
	}

	endElement(): void {
		this.endText();
		const { nodes, count } = this;
		const start = this.starts.pop() as number;
		if (count > start) setChildren(nodes[start - 1] as Element, nodes.slice(start, count));
		this.count = start;
	}

	text(text: string, from: number, to: number): void {
		const data = text.slice(from, to);
		this.characters += data;
		const last = this.sections?.at(-1);
		if (last?.isCdata) this.sections?.push({ isCdata: false, data });
		else if (last) this.sections?.splice(-1, 1, { isCdata: false, data: last.data + data });
	}

	section(section: Section): void {
		requireRead(section);
		this.sections ??= this.characters ? [{ isCdata: false, data: this.characters }] : [];
		this.sections.push(section);
		this.characters += section.data;
	}

	comment(text: string): void {
		this.add(this.document.createComment(text));
	}

	processingInstruction(target: string, data: string): void {
		this.add(this.document.createProcessingInstruction(target, data));
	}

	doctype(declaration: DoctypeDeclaration): void {
		const { name, publicId, systemId } = declaration;
		const doctype = this.document.implementation.createDocumentType(name, publicId, systemId);
		keepDoctype(doctype, declaration);
		this.add(doctype);
	}

	finish(kind: TreeSource['root']): Node {
		this.endText();
		if (kind === 'element') return this.nodes[0];
		const children = this.nodes.slice(0, this.count);
		if (kind === 'document') {
			for (const child of children) this.document.appendChild(child);
			return this.document;
		}
		// A DOM document cannot hold text or several elements, so a fragment stands in for one.
		const fragment = this.document.createDocumentFragment();
		if (children.length > 0) setChildren(fragment as Node as Element, children);
		return Object.defineProperty(fragment, 'nodeType', { value: DOCUMENT_NODE });
	}

	private add(node: Node): void {
		this.endText();
		this.nodes[this.count++] = node;
	}

	private endText(): void {
		if (this.characters !== '') {
			const text = this.document.createTextNode(detached(this.characters));
			if (this.sections !== undefined) keepSections(text, this.sections);
			this.nodes[this.count++] = text;
			this.characters = '';
		}
		this.sections = undefined;
	}
}

export function buildSlimdom(tree: TreeSource): Node {
	const builder = new SlimdomBuilder();
	tree.send(builder);
	return builder.finish(tree.root);
}
