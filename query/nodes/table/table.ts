// Trees as columns of numbers, with a row for each node in document order. An element's attributes
// are the rows that follow it. Text is a range of the source wherever that has it as it is.

import type { Name } from '../../../src/model/names.js';
import type { DoctypeDeclaration, Section } from '../../../src/model/source-form.js';
import { ATTRIBUTE_NODE, DOCUMENT_NODE, ELEMENT_NODE, TEXT_NODE } from '../../../src/model/tree.js';
import { NamePool, type TreeSource } from '../../../src/model/tree-events.js';
import { hasKind, hasName, type StepFilter } from '../filters.js';
import { NO_NAME } from '../node.js';

/** Kinds of row that no axis finds, as it finds no doctype. */
export const DECLARATION_ROW = 14;
export const EMPTY_CDATA_ROW = 15;

/** In place of a name: it has none, or it is a text that is one CDATA section. */
export const NAMELESS = -1;
export const ALL_CDATA = -2;

/** Where the rows stand in the source; -1 for what is not written there. */
export interface Offsets {
	starts: Int32Array;
	/** Of an element, as are those of its content. Without an end tag, that ends where it does. */
	ends: Int32Array;
	contentStarts: Int32Array;
	contentEnds: Int32Array;
	/** By their first rows. */
	readonly entities: Map<number, EntityRows>;
}

/** A reference that has given markup: the rows of that, and the text that it put around them. */
export interface EntityRows {
	readonly start: number;
	readonly end: number;
	readonly first: number;
	readonly last: number;
	readonly leading: string;
	readonly trailing: string;
	readonly isExternal: boolean;
}

export class Table {
	count = 0;
	kinds: Uint8Array;
	/** In the pool. */
	codes: Int32Array;
	/** -1 for a root. */
	parents: Int32Array;
	/** Where a value starts in the source, or else -1 minus its index in `strings`. */
	froms: Int32Array;
	/** Where a value ends; of an element or a document, the row after its last descendant. */
	tos: Int32Array;
	readonly strings: string[] = [];
	readonly sections = new Map<number, readonly Section[]>();
	doctype: DoctypeDeclaration | undefined = undefined;
	offsets: Offsets | undefined = undefined;
	root: TreeSource['root'] = 'document';
	private readonly names: readonly Name[];

	constructor(
		readonly source: string,
		capacity: number,
		readonly pool = new NamePool(),
	) {
		this.names = pool.names;
		const buffer = new ArrayBuffer(17 * capacity);
		[this.codes, this.parents, this.froms, this.tos] = [0, 1, 2, 3].map(
			(column) => new Int32Array(buffer, 4 * column * capacity, capacity),
		);
		this.kinds = new Uint8Array(buffer, 16 * capacity, capacity);
	}

	nameOf(row: number): Name {
		const code = this.codes[row];
		return code < 0 ? NO_NAME : this.names[code];
	}

	isParent(row: number): boolean {
		const kind = this.kinds[row];
		return kind === ELEMENT_NODE || kind === DOCUMENT_NODE;
	}

	/** The row after its subtree. */
	endOf(row: number): number {
		return this.isParent(row) ? this.tos[row] : row + 1;
	}

	/** The row after its attributes. */
	contentOf(row: number): number {
		const { kinds } = this;
		const end = this.endOf(row);
		let next = row + 1;
		while (next < end && (kinds[next] === ATTRIBUTE_NODE || kinds[next] === DECLARATION_ROW))
			next++;
		return next;
	}

	/** The child of `parent` that ends just before `row`, or -1. */
	childBefore(parent: number, row: number): number {
		const { parents, kinds } = this;
		let child = row - 1;
		while (child > parent && parents[child] !== parent) child = parents[child];
		const kind = kinds[child];
		return child > parent && kind !== ATTRIBUTE_NODE && kind !== DECLARATION_ROW ? child : -1;
	}

	passes(row: number, filter: StepFilter): boolean {
		return hasKind(filter, this.kinds[row]) && hasName(filter, this.nameOf(row));
	}

	/** Of a row without children, less what a reference that is not read stands for. */
	knownText(row: number): string {
		const from = this.froms[row];
		return from < 0 ? this.strings[-1 - from] : this.source.slice(from, this.tos[row]);
	}

	sectionsOf(row: number): readonly Section[] | undefined {
		if (this.codes[row] === ALL_CDATA) return [{ isCdata: true, data: this.knownText(row) }];
		return this.sections.size === 0 ? undefined : this.sections.get(row);
	}

	stringValue(row: number): string {
		if (!this.isParent(row)) return this.valueOf(row);
		const { kinds } = this;
		let value = '';
		for (let next = row + 1, end = this.tos[row]; next < end; next++) {
			if (kinds[next] === TEXT_NODE) value += this.valueOf(next);
		}
		return value;
	}

	private valueOf(row: number): string {
		if (this.sections.size > 0) {
			const unread = this.sections.get(row)?.find((section) => section.unread)?.unread;
			if (unread !== undefined) throw unread.error();
		}
		return this.knownText(row);
	}
}
