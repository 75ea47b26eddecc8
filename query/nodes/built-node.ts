// A node that a query has constructed, copied or changed. A copy of a table's node takes its value,
// its attributes and its children from there when they are first asked for.

import { noteObject } from '../../src/heap.js';
import type { Name } from '../../src/model/names.js';
import { keepSections } from '../../src/model/source-form.js';
import { ELEMENT_NODE, TEXT_NODE } from '../../src/model/tree.js';
import { ANY_NODE, passes, type StepFilter, TEXTS } from './filters.js';
import {
	type Declaration,
	NO_NODES,
	type Notes,
	newTreeNumber,
	type PlacedDoctype,
	QueryNode,
} from './node.js';
import { Span } from './table/span.js';
import type { TableNode } from './table/table-node.js';

/** As an `owner`: the node may be seen from elsewhere, so a constructor must copy it. */
export const SHARED = 0;
/** The index of the first attribute, so that all come before the children. */
export const FIRST_ATTRIBUTE = -(2 ** 29);

/** What few nodes have. */
interface Extras {
	declarations?: readonly Declaration[] | undefined;
	inheritsNamespaces?: boolean;
	hiddenPrefixes?: readonly string[] | undefined;
	doctype?: PlacedDoctype | undefined;
	/** The serializer treats the elements of an HTML document apart, and their copies too. */
	ownerDocument?: unknown;
	/** In place of the children, while some are still rows of the original's table. */
	parts?: readonly (BuiltNode | Span)[] | undefined;
	notes?: Notes | undefined;
}

export class BuiltNode extends QueryNode {
	prefix: string;
	localName: string;
	namespaceURI: string;
	parent: BuiltNode | null = null;
	/** Among its siblings. For a root it is the number of its tree. */
	index = 0;
	owner = SHARED;
	// Each of these three is undefined while it is that of the original.
	data: string | undefined = undefined;
	childList: readonly BuiltNode[] | undefined = undefined;
	attributeList: readonly BuiltNode[] | undefined = undefined;
	extras: Extras | undefined = undefined;

	constructor(
		readonly kind: number,
		name: Name,
		readonly original?: TableNode,
	) {
		super();
		this.prefix = name.prefix;
		this.localName = name.localName;
		this.namespaceURI = name.namespaceURI;
	}

	/** Its extras, made if it has none. */
	get extra(): Extras {
		this.extras ??= {};
		return this.extras;
	}

	override get inheritsNamespaces(): boolean | undefined {
		return this.extras?.inheritsNamespaces;
	}

	override get hiddenPrefixes(): readonly string[] | undefined {
		return this.extras?.hiddenPrefixes;
	}

	get ownerDocument(): unknown {
		return this.extras?.ownerDocument;
	}

	get declarations(): readonly Declaration[] | undefined {
		return this.extras?.declarations;
	}

	get doctype(): PlacedDoctype | undefined {
		return this.extras?.doctype;
	}

	get treeNumber(): number {
		return this.index;
	}

	get notes(): Notes | undefined {
		return this.extras?.notes;
	}

	note(): Notes {
		// What is noted would be wrong within another tree.
		this.owner = SHARED;
		this.extra.notes ??= {};
		return this.extra.notes;
	}

	get attributes(): readonly BuiltNode[] {
		if (this.attributeList === undefined) {
			this.setAttributes(this.original?.attributes.map(lazyCopy) ?? NO_NODES);
		}
		return this.attributeList as readonly BuiltNode[];
	}

	override get parts(): readonly (BuiltNode | Span)[] {
		return this.childList ?? this.extras?.parts ?? (this.original?.parts as Span[]) ?? NO_NODES;
	}

	override get children(): readonly BuiltNode[] {
		if (this.childList === undefined) {
			const children: BuiltNode[] = [];
			for (const part of this.parts) {
				if (part instanceof Span) this.addCopies(part, children);
				else children.push(part);
			}
			this.setChildren(children.length > 0 ? children : NO_NODES);
		}
		return this.childList as readonly BuiltNode[];
	}

	override get stringValue(): string {
		if (this.data !== undefined) return this.data;
		const { original, childList } = this;
		const isAsOriginal = !this.isParent || (childList === undefined && !this.extras?.parts);
		if (original && isAsOriginal) return original.stringValue;
		let value = '';
		this.walkDescendants(TEXTS, (text) => {
			value += text.stringValue;
			return false;
		});
		return value;
	}

	isWide(count: number): boolean {
		return this.children.length >= count;
	}

	child(filter: StepFilter, isLast: boolean): BuiltNode | null {
		const { children } = this;
		return nearest(children, isLast ? children.length - 1 : 0, isLast ? -1 : 1, filter);
	}

	sibling(filter: StepFilter, isBefore: boolean): BuiltNode | null {
		const step = isBefore ? -1 : 1;
		return this.parent && nearest(this.parent.children, this.index + step, step, filter);
	}

	compareToSibling(other: BuiltNode): number {
		return this.index - other.index;
	}

	asRoot(): this {
		this.parent = null;
		this.index = newTreeNumber();
		return this;
	}

	setChildren(parts: readonly (BuiltNode | Span)[]): void {
		let hasSpan = false;
		for (let index = 0; index < parts.length; index++) {
			const part = parts[index];
			if (part instanceof Span) hasSpan = true;
			else {
				part.parent = this;
				part.index = index;
			}
		}
		this.childList = hasSpan ? undefined : (parts as readonly BuiltNode[]);
		if (hasSpan || this.extras?.parts) this.extra.parts = hasSpan ? parts : undefined;
	}

	setAttributes(attributes: readonly BuiltNode[]): void {
		for (let index = 0; index < attributes.length; index++) {
			attributes[index].parent = this;
			attributes[index].index = FIRST_ATTRIBUTE + index;
		}
		this.attributeList = attributes;
	}

	private addCopies({ table, first, end }: Span, copies: BuiltNode[]): void {
		const { nodes } = this.original as TableNode;
		for (let row = first; row < end; row = table.endOf(row)) {
			if (table.passes(row, ANY_NODE)) copies.push(lazyCopy(nodes.at(row)));
		}
	}
}

function nearest(
	nodes: readonly BuiltNode[],
	start: number,
	step: number,
	filter: StepFilter,
): BuiltNode | null {
	for (let index = start; index >= 0 && index < nodes.length; index += step) {
		if (passes(filter, nodes[index].kind, nodes[index])) return nodes[index];
	}
	return null;
}

export function lazyCopy(original: TableNode): BuiltNode {
	const { table, row, kind } = original;
	const copy = new BuiltNode(kind, table.nameOf(row), original);
	noteObject();
	const declarations = kind === ELEMENT_NODE ? original.declarations : undefined;
	if (declarations !== undefined) copy.extra.declarations = declarations;
	const sections = kind === TEXT_NODE ? table.sectionsOf(row) : undefined;
	if (sections !== undefined) keepSections(copy, sections);
	return copy;
}
