// The nodes of a table. A row gets an object only when a query takes hold of it.

import { requireRoom } from '../../../src/heap.js';
import type { Name } from '../../../src/model/names.js';
import {
	keepDoctype,
	keepLocation,
	keepSections,
	type Location,
} from '../../../src/model/source-form.js';
import {
	ATTRIBUTE_NODE,
	DOCUMENT_NODE,
	DOCUMENT_TYPE_NODE,
	TEXT_NODE,
} from '../../../src/model/tree.js';
import { ANY_NODE, hasKind, type StepFilter } from '../filters.js';
import {
	createDeclaration,
	type Declaration,
	NO_NODES,
	type Notes,
	newTreeNumber,
	type PlacedDoctype,
	QueryNode,
	type Visit,
} from '../node.js';
import { Span } from './span.js';
import { DECLARATION_ROW, type Table } from './table.js';

const PAGE_BITS = 8;
const PAGE_MASK = (1 << PAGE_BITS) - 1;
const PAGES_PER_HEAP_CHECK = 0xff;

/** Gives the rows of a table their identity. Another of these on the same table is a copy of it. */
export class TableNodes {
	notes: Map<number, Notes> | undefined = undefined;
	private pages: ((TableNode | undefined)[] | undefined)[];
	private pageCount = 0;

	/** `location` is that of each of its trees. */
	constructor(
		readonly table: Table,
		private readonly location?: Location,
		readonly treeNumber = newTreeNumber(),
	) {
		this.pages = new Array((table.count >> PAGE_BITS) + 1);
	}

	at(row: number): TableNode {
		const page = this.pages[row >> PAGE_BITS] ?? this.newPage(row);
		return page[row & PAGE_MASK] ?? this.newNode(page, row);
	}

	/** Other objects for the same nodes. */
	standIn(): TableNodes {
		return new TableNodes(this.table, this.location, this.treeNumber);
	}

	private newPage(row: number): (TableNode | undefined)[] {
		if ((++this.pageCount & PAGES_PER_HEAP_CHECK) === 0) requireRoom(0);
		const page = new Array(Math.min(PAGE_MASK + 1, this.table.kinds.length));
		this.pages[row >> PAGE_BITS] = page;
		return page;
	}

	private newNode(page: (TableNode | undefined)[], row: number): TableNode {
		const node = new TableNode(this, row);
		page[row & PAGE_MASK] = node;
		const sections = this.table.kinds[row] === TEXT_NODE ? this.table.sectionsOf(row) : undefined;
		if (sections !== undefined) keepSections(node, sections);
		if (this.location !== undefined && this.table.parents[row] < 0)
			keepLocation(node, this.location);
		return node;
	}
}

export class TableNode extends QueryNode {
	constructor(
		readonly nodes: TableNodes,
		readonly row: number,
	) {
		super();
	}

	get table(): Table {
		return this.nodes.table;
	}

	get kind(): number {
		return this.nodes.table.kinds[this.row];
	}

	get prefix(): string {
		return this.table.nameOf(this.row).prefix;
	}

	get localName(): string {
		return this.table.nameOf(this.row).localName;
	}

	get namespaceURI(): string {
		return this.table.nameOf(this.row).namespaceURI;
	}

	get parent(): TableNode | null {
		const row = this.table.parents[this.row];
		return row < 0 ? null : this.nodes.at(row);
	}

	override get root(): TableNode {
		const { parents, tos } = this.table;
		// Most tables hold one tree.
		let row = this.row < tos[0] ? 0 : this.row;
		while (parents[row] >= 0) row = parents[row];
		return this.nodes.at(row);
	}

	get treeNumber(): number {
		return this.nodes.treeNumber;
	}

	override get stringValue(): string {
		return this.nodes.table.stringValue(this.row);
	}

	get attributes(): readonly TableNode[] {
		return this.attributesThatPass(ANY_NODE);
	}

	get declarations(): readonly Declaration[] | undefined {
		const { table } = this;
		let found: Declaration[] | undefined;
		for (let row = this.row + 1, end = table.contentOf(this.row); row < end; row++) {
			if (table.kinds[row] !== DECLARATION_ROW) continue;
			found ??= [];
			found.push(createDeclaration(table.nameOf(row), table.knownText(row)));
		}
		return found;
	}

	get doctype(): PlacedDoctype | undefined {
		const { doctype, kinds } = this.table;
		if (doctype === undefined || this.kind !== DOCUMENT_NODE) return undefined;
		const { name, publicId, systemId } = doctype;
		const node = { nodeType: DOCUMENT_TYPE_NODE, name, publicId, systemId };
		keepDoctype(node, doctype);
		return { node, index: kinds.indexOf(DOCUMENT_TYPE_NODE) - 1 };
	}

	get notes(): Notes | undefined {
		return this.nodes.notes?.get(this.row);
	}

	note(): Notes {
		const notes = this.notes ?? {};
		this.nodes.notes ??= new Map();
		this.nodes.notes.set(this.row, notes);
		return notes;
	}

	override get parts(): readonly (TableNode | Span)[] {
		const { table, row } = this;
		const [first, end] = [table.contentOf(row), table.endOf(row)];
		return first === end ? NO_NODES : [new Span(table, first, end)];
	}

	isWide(count: number): boolean {
		const { table } = this;
		const end = table.endOf(this.row);
		if (end - this.row < count) return false;
		let left = count;
		for (let row = this.row + 1; row < end && left > 0; row = table.endOf(row)) left--;
		return left === 0;
	}

	child(filter: StepFilter, isLast: boolean): TableNode | null {
		const { table, row } = this;
		return isLast
			? this.before(row, table.endOf(row), filter)
			: this.from(row, table.contentOf(row), filter);
	}

	sibling(filter: StepFilter, isBefore: boolean): TableNode | null {
		const { table, row } = this;
		const parent = table.parents[row];
		if (parent < 0) return null;
		return isBefore
			? this.before(parent, row, filter)
			: this.from(parent, table.endOf(row), filter);
	}

	compareToSibling(other: TableNode): number {
		return this.row - other.row;
	}

	override attributesThatPass(filter: StepFilter): readonly TableNode[] {
		const { table, nodes } = this;
		let found: TableNode[] | undefined;
		for (let row = this.row + 1, end = table.contentOf(this.row); row < end; row++) {
			if (!table.passes(row, filter)) continue;
			if (found === undefined) found = [nodes.at(row)];
			else found.push(nodes.at(row));
		}
		return found ?? NO_NODES;
	}

	override walkDescendants(filter: StepFilter, visit: Visit): boolean {
		const { table, nodes } = this;
		const { kinds } = table;
		for (let row = this.row + 1, end = table.endOf(this.row); row < end; row++) {
			const kind = kinds[row];
			if (kind === ATTRIBUTE_NODE || !hasKind(filter, kind)) continue;
			if (table.passes(row, filter) && visit(nodes.at(row))) return true;
		}
		return false;
	}

	override findAttributes(test: (element: Name, name: Name) => boolean): TableNode[] {
		const { table, nodes } = this;
		const found: TableNode[] = [];
		for (let row = this.row + 1, end = table.endOf(this.row); row < end; row++) {
			if (table.kinds[row] !== ATTRIBUTE_NODE) continue;
			if (test(table.nameOf(table.parents[row]), table.nameOf(row))) found.push(nodes.at(row));
		}
		return found;
	}

	private from(parent: number, first: number, filter: StepFilter): TableNode | null {
		const { table } = this;
		for (let row = first, end = table.endOf(parent); row < end; row = table.endOf(row)) {
			if (table.passes(row, filter)) return this.nodes.at(row);
		}
		return null;
	}

	private before(parent: number, next: number, filter: StepFilter): TableNode | null {
		const { table } = this;
		for (
			let row = table.childBefore(parent, next);
			row >= 0;
			row = table.childBefore(parent, row)
		) {
			if (table.passes(row, filter)) return this.nodes.at(row);
		}
		return null;
	}
}

/** The root of a table of one tree, as a node that is new. */
export function rootOfTable(table: Table, location?: Location): TableNode {
	return new TableNodes(table, location).at(0);
}
