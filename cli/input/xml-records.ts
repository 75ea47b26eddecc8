// The outermost elements of a name. Each gets a document of its own, with its ancestors, and those
// that start in one piece of the text share a table.

import { tooLarge } from '../../functions/context/resources.js';
import { TableBuilder } from '../../query/nodes/table/builder.js';
import { type TableNode, TableNodes } from '../../query/nodes/table/table-node.js';
import { positionIn } from '../../src/errors.js';
import { XmlReader } from '../../src/input/xml/reader.js';
import type { XmlOptions } from '../../src/input/xml/scanner.js';
import type { DoctypeDeclaration, Location, Section } from '../../src/model/source-form.js';
import { NamePool, type PooledName, type TreeHandler } from '../../src/model/tree-events.js';
import { MAX_NAMES, type RecordFinder } from './each.js';
import type { InputRecord } from './records.js';

interface Ancestor {
	readonly name: PooledName;
	readonly attributes: Parameters<TreeHandler['attribute']>[];
}

/** The records of one piece. */
interface Shelf {
	readonly builder: TableBuilder;
	readonly nodes: TableNodes;
	/** The line and the index in the table's source at which the first starts. */
	readonly line: number;
	readonly start: number;
}

class XmlRecord implements InputRecord {
	readonly kind = 'record';

	constructor(
		private readonly shelf: Shelf,
		private readonly row: number,
		private readonly start: number,
	) {}

	/** Counted only for a message. */
	get line(): number {
		const { line, start, nodes } = this.shelf;
		return line + positionIn(nodes.table.source.slice(start), this.start - start).line - 1;
	}

	read(): TableNode {
		return this.shelf.nodes.at(this.row);
	}
}

export class XmlRecordFinder implements RecordFinder, TreeHandler {
	readonly records: InputRecord[] = [];
	readonly names = new Set<string>();
	readonly pool = new NamePool();
	private readonly reader: XmlReader;
	private readonly ancestors: Ancestor[] = [];
	private declaration: DoctypeDeclaration | undefined = undefined;
	private shelf: Shelf | undefined = undefined;
	private shelfOffset = -1;
	/** These are set while a record is open. */
	private builder: TableBuilder | undefined = undefined;
	private record: XmlRecord | undefined = undefined;
	private recordOffset = 0;
	private depth = 0;

	/** `*` names the children of the root. */
	constructor(
		private readonly recordName: string,
		private readonly options: XmlOptions,
		private readonly location: Location,
	) {
		this.reader = new XmlReader(options, this);
	}

	get pendingLength(): number {
		const { scanner, heldLength } = this.reader;
		return heldLength + (this.record ? scanner.base - this.recordOffset : 0);
	}

	get pendingLine(): number {
		return this.record?.line ?? this.reader.lineAt(this.reader.scanner.base);
	}

	write(piece: string): void {
		this.reader.write(piece);
	}

	end(): void {
		this.reader.end();
	}

	flush(): number {
		return this.reader.flush();
	}

	startElement(name: PooledName, start = -1): void {
		if (this.builder === undefined) {
			const isRecord =
				this.recordName === '*' ? this.ancestors.length === 1 : name.localName === this.recordName;
			if (!isRecord) {
				if (this.names.size < MAX_NAMES) this.names.add(name.localName);
				this.ancestors.push({ name, attributes: [] });
				return;
			}
			this.startRecord(start);
		}
		this.depth++;
		this.builder?.startElement(name);
	}

	attribute(
		name: PooledName,
		text: string,
		from: number,
		to: number,
		start?: number,
		end?: number,
		sections?: readonly Section[],
	): void {
		if (this.builder !== undefined)
			this.builder.attribute(name, text, from, to, start, end, sections);
		else this.ancestors.at(-1)?.attributes.push([name, text, from, to, start, end, sections]);
	}

	endElement(_start?: number, end = -1): void {
		const { builder, record } = this;
		if (builder === undefined || record === undefined) {
			this.ancestors.pop();
			return;
		}
		builder.endElement();
		if (--this.depth > 0) return;
		const { resourceBytes } = this.options.limits;
		if (end - this.recordOffset > resourceBytes)
			throw tooLarge(`the record at line ${record.line} of ${this.options.name}`, resourceBytes);
		for (let open = this.ancestors.length; open >= 0; open--) builder.endElement();
		this.records.push(record);
		this.builder = this.record = undefined;
	}

	text(text: string, from: number, to: number): void {
		this.builder?.text(text, from, to);
	}

	section(section: Section): void {
		this.builder?.section(section);
	}

	comment(text: string): void {
		this.builder?.comment(text);
	}

	processingInstruction(target: string, data: string): void {
		this.builder?.processingInstruction(target, data);
	}

	doctype(declaration: DoctypeDeclaration): void {
		this.declaration = declaration;
	}

	private startRecord(start: number): void {
		const { base, ownText, frames } = this.reader.scanner;
		const index = start < 0 ? frames[0].position : start - base;
		if (this.shelf === undefined || this.shelfOffset !== base) {
			// One piece is much like the last.
			const builder = new TableBuilder(
				ownText,
				64 + Math.floor(1.1 * (this.shelf?.nodes.table.count ?? 0)),
				false,
				this.pool,
			);
			this.shelf = {
				builder,
				nodes: new TableNodes(builder.table, this.location),
				line: this.reader.lineAt(start),
				start: index,
			};
			this.shelfOffset = base;
		}
		const { builder } = this.shelf;
		builder.startDocument();
		if (this.declaration !== undefined) builder.doctype(this.declaration);
		for (const { name, attributes } of this.ancestors) {
			builder.startElement(name);
			for (const attribute of attributes) builder.attribute(...attribute);
		}
		this.builder = builder;
		this.record = new XmlRecord(this.shelf, builder.table.count, index);
		this.recordOffset = base + index;
	}
}
