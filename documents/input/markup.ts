// An XML file or a page that has been read into a table, with where each node stands in its text.

import { BuiltNode } from '../../query/nodes/built-node.js';
import type { QueryNode } from '../../query/nodes/node.js';
import { buildTable } from '../../query/nodes/table/builder.js';
import type { Offsets, Table } from '../../query/nodes/table/table.js';
import { rootOfTable, TableNode } from '../../query/nodes/table/table-node.js';
import { XmlReader } from '../../src/input/xml/reader.js';
import type { XmlOptions } from '../../src/input/xml/scanner.js';
import { standardEntity } from '../../src/input/xml/standard-entities.js';
import type { WrittenName } from '../../src/input/xml/written-names.js';
import type { Location } from '../../src/model/source-form.js';
import type { TreeHandler } from '../../src/model/tree-events.js';

/** A node other than text, or several side by side. What lies between two is a gap, and holds the text. */
export interface Written {
	readonly row: number;
	/** Differs from `row` if there are several. */
	readonly lastRow: number;
	readonly start: number;
	readonly end: number;
}

export class MarkupSource {
	readonly table: Table;
	readonly offsets: Offsets;

	constructor(
		readonly document: TableNode,
		private readonly reader?: XmlReader,
		/** The table of streamed records has only a part of it. */
		readonly text = document.table.source,
	) {
		this.table = document.table;
		this.offsets = this.table.offsets as Offsets;
		this.offsets.contentStarts[0] = this.declaration?.end ?? 0;
	}

	get declaration(): XmlReader['declaration'] {
		return this.reader?.declaration;
	}

	get hasDtd(): boolean {
		return (
			this.reader?.tags.attributeLists !== undefined || this.reader?.entities.general.size !== 0
		);
	}

	/** The replacement text of a general entity, if it has been read. */
	readonly entityText = (name: string): string | undefined => {
		const entity = this.reader?.entities.general.get(name);
		return entity ? entity.text?.slice(entity.start) : standardEntity(name);
	};

	/** The attributes that the DTD gives an element of this name. */
	defaultsOf(name: string): readonly (readonly [WrittenName, string])[] {
		const { tags, scanner } = this.reader ?? {};
		const written = tags?.attributeLists && scanner?.names.all.get(name);
		return (written && tags.attributeLists?.get(written)?.defaults) ?? [];
	}

	nodeAt(row: number): TableNode {
		return this.document.nodes.at(row);
	}

	/** The row of the file that a node is, or is a copy of. */
	rowOf(node: QueryNode): number | undefined {
		const original = node instanceof BuiltNode ? node.original : node;
		return original instanceof TableNode && original.table === this.table
			? original.row
			: undefined;
	}

	/** Text is not, nor is what an entity gives. */
	isWritten(row: number): boolean {
		return this.offsets.starts[row] >= 0;
	}

	written(row: number): Written {
		return { row, lastRow: row, start: this.offsets.starts[row], end: this.offsets.ends[row] };
	}

	/** The first child that is written, from `row` on; else the end of the parent. */
	nextWritten(parent: number, row: number): number {
		const { table } = this;
		let next = row;
		while (next < table.endOf(parent) && !this.isWritten(next)) next = table.endOf(next);
		return next;
	}

	childrenOf(parent: number): Written[] {
		const { table } = this;
		const children: Written[] = [];
		let row = this.nextWritten(parent, table.contentOf(parent));
		for (; row < table.endOf(parent); row = this.nextWritten(parent, table.endOf(row))) {
			children.push(this.written(row));
		}
		return children;
	}

	/** The gap before each child, and then that after the last. */
	gapsOf(parent: number, children: readonly Written[]): string[] {
		const { contentStarts, contentEnds } = this.offsets;
		return [...children, undefined].map((child, index) =>
			this.text.slice(
				children[index - 1]?.end ?? contentStarts[parent],
				child?.start ?? contentEnds[parent],
			),
		);
	}

	/** How a text is written; undefined if an entity with markup is beside it. */
	spellingOf(row: number): string | undefined {
		const { table, offsets } = this;
		const parent = table.parents[row];
		const before = table.childBefore(parent, row);
		const start = before < 0 ? offsets.contentStarts[parent] : offsets.ends[before];
		const end =
			row + 1 === table.endOf(parent) ? offsets.contentEnds[parent] : offsets.starts[row + 1];
		return start < 0 || end < 0 ? undefined : this.text.slice(start, end);
	}
}

export function readMarkup(text: string, options: XmlOptions, location?: Location): MarkupSource {
	let reader: XmlReader | undefined;
	const send = (handler: TreeHandler): void => {
		reader = new XmlReader(options, handler);
		reader.end(text);
	};
	const document = rootOfTable(
		buildTable({ root: 'document', source: text, send }, true),
		location,
	);
	return new MarkupSource(document, reader);
}
