// The outermost elements of a name. Each gets a document of its own, with its ancestors, and those
// that start in one piece of the text share a table.

import { tooLarge } from '../../functions/context/resources.js';
import { TableBuilder } from '../../query/nodes/table/builder.js';
import { type TableNode, TableNodes } from '../../query/nodes/table/table-node.js';
import { positionIn } from '../../src/errors.js';
import type { DoctypeDeclaration, Section } from '../../src/model/source-form.js';
import { NamePool, type PooledName, type TreeHandler } from '../../src/model/tree-events.js';
import { MAX_NAMES, type RecordFinder } from './each.js';
import type { InputRecord } from './records.js';
import type { RecordSelection, Source } from './source.js';
import { XmlPieceReader } from './xml-pieces.js';

/** An open element that is no record. */
interface Ancestor {
	readonly name: PooledName;
	/** The number of records before it. */
	readonly before: number;
	readonly attributes: Parameters<TreeHandler['attribute']>[];
}

/** The records of one piece. */
export interface Shelf {
	readonly builder: TableBuilder;
	readonly nodes: TableNodes;
	/** The line and the index in the table's source at which the first starts. */
	readonly line: number;
	readonly start: number;
	/** That of the table's source in the document. The offsets of its rows count from there. */
	readonly offset: number;
}

/** A pool never drops a name, so one with more than this is given up. */
const MAX_POOLED_NAMES = 10_000;
/** A record may grow by this many times its length before that counts against the limit on entities. */
const RECORD_GROWTH = 20;

export class XmlRecord implements InputRecord {
	readonly kind = 'record';
	/** Offsets in the document; -1 if an entity gives it. */
	end = -1;

	constructor(
		readonly shelf: Shelf,
		readonly row: number,
		private readonly index: number,
		readonly start: number,
	) {}

	/** Counted only for a message. */
	get line(): number {
		const { line, start, nodes } = this.shelf;
		return line + positionIn(nodes.table.source.slice(start), this.index - start).line - 1;
	}

	read(): TableNode {
		return this.shelf.nodes.at(this.row);
	}
}

export class XmlRecordFinder implements RecordFinder<XmlRecord>, TreeHandler {
	readonly records: XmlRecord[] = [];
	readonly names = new Set<string>();
	readonly reader: XmlPieceReader;
	pool = new NamePool();
	private readonly recordName: string;
	private ancestors: Ancestor[] = [];
	private declaration: DoctypeDeclaration | undefined = undefined;
	private shelf: Shelf | undefined = undefined;
	private count = 0;
	/** These are set while a record is open. */
	private builder: TableBuilder | undefined = undefined;
	private record: XmlRecord | undefined = undefined;
	private recordOffset = 0;
	private depth = 0;

	/** `*` names the children of the root. `beyond` has the names that the query seeks outside of a record. */
	constructor(
		private readonly source: Source,
		private readonly keepsOffsets: boolean,
		private readonly beyond?: ReadonlySet<string>,
	) {
		this.recordName = (source.selection as RecordSelection).name;
		this.reader = new XmlPieceReader(
			{ ...source.xmlOptions, keeps: keepsOffsets ? 'unknown' : undefined },
			this,
		);
	}

	/** The offset from which on the text may yet be a part of a record. */
	get offset(): number {
		return this.record ? this.recordOffset : this.reader.scanner.base;
	}

	get pendingLength(): number {
		return this.reader.heldLength + this.reader.scanner.base - this.offset;
	}

	get pendingLine(): number {
		return this.record?.line ?? this.reader.lineAt(this.reader.scanner.base);
	}

	write(piece: string): void {
		this.reader.write(piece);
	}

	end(): void {
		this.reader.finish();
	}

	flush(): number {
		return this.reader.flush();
	}

	startElement(name: PooledName, start = -1, end = -1): void {
		if (this.builder === undefined) {
			const isRecord =
				this.recordName === '*' ? this.ancestors.length === 1 : name.localName === this.recordName;
			if (!isRecord) {
				if (this.names.size < MAX_NAMES) this.names.add(name.localName);
				this.ancestors.push({ name, attributes: [], before: this.count });
				return;
			}
			this.startRecord(start);
		}
		this.depth++;
		this.builder?.startElement(name, this.own(start), this.own(end));
	}

	attribute(
		name: PooledName,
		text: string,
		from: number,
		to: number,
		start = -1,
		end = -1,
		sections?: readonly Section[],
	): void {
		if (this.builder !== undefined)
			this.builder.attribute(name, text, from, to, this.own(start), this.own(end), sections);
		else this.ancestors.at(-1)?.attributes.push([name, text, from, to, -1, -1, sections]);
	}

	endElement(start = -1, end = -1): void {
		const { builder, record } = this;
		if (builder === undefined || record === undefined) this.endAncestor();
		else {
			builder.endElement(this.own(start), this.own(end));
			if (--this.depth > 0) return;
			for (let open = this.ancestors.length; open >= 0; open--) builder.endElement();
			this.endRecord(record, end);
		}
		if (this.pool.names.length > MAX_POOLED_NAMES) this.renewPool();
	}

	text(text: string, from: number, to: number): void {
		this.builder?.text(text, from, to);
	}

	section(section: Section): void {
		this.builder?.section(section);
	}

	comment(text: string, start = -1, end = -1): void {
		this.builder?.comment(text, this.own(start), this.own(end));
	}

	processingInstruction(target: string, data: string, start = -1, end = -1): void {
		this.builder?.processingInstruction(target, data, this.own(start), this.own(end));
	}

	startEntity(): void {
		this.builder?.startEntity();
	}

	endEntity(start: number, end: number, isExternal: boolean): void {
		this.builder?.endEntity(this.own(start), this.own(end), isExternal);
	}

	doctype(declaration: DoctypeDeclaration): void {
		this.declaration = declaration;
	}

	private own(offset: number): number {
		return offset < 0 ? offset : offset - (this.shelf as Shelf).offset;
	}

	private endAncestor(): void {
		const {
			name: { localName },
			before,
		} = this.ancestors.pop() as Ancestor;
		if (before < this.count || !this.beyond?.has(localName)) return;
		const { name, notices } = this.source;
		notices.warn(
			`The query seeks ${localName}, which ${name} has outside its records; under ${notices.advice('each')} only the record and its ancestors are there.`,
			`beyond ${localName}`,
		);
	}

	private renewPool(): void {
		const pool = new NamePool();
		const renewed = ({ localName, namespaceURI, prefix }: PooledName): PooledName =>
			pool.add(localName, namespaceURI, prefix);
		this.ancestors = this.ancestors.map(({ name, attributes, before }) => ({
			name: renewed(name),
			attributes: attributes.map(([own, ...rest]) => [renewed(own), ...rest]),
			before,
		}));
		this.pool = pool;
		this.reader.forgetNames();
	}

	private startRecord(start: number): void {
		const { base, ownText, frames } = this.reader.scanner;
		const index = start < 0 ? frames[0].position : start - base;
		if (this.shelf?.offset !== base || this.shelf.builder.pool !== this.pool) {
			// One piece is much like the last.
			const capacity = 64 + Math.floor(1.1 * (this.shelf?.nodes.table.count ?? 0));
			const builder = new TableBuilder(ownText, capacity, this.keepsOffsets, this.pool);
			const nodes = new TableNodes(builder.table, { baseUri: this.source.uri });
			this.shelf = { builder, nodes, line: this.reader.lineAt(start), start: index, offset: base };
		}
		const { builder } = this.shelf;
		builder.startDocument();
		if (this.declaration !== undefined) builder.doctype(this.declaration);
		for (const { name, attributes } of this.ancestors) {
			builder.startElement(name);
			for (const attribute of attributes) builder.attribute(...attribute);
		}
		this.builder = builder;
		this.record = new XmlRecord(this.shelf, builder.table.count, index, start);
		this.recordOffset = base + index;
	}

	private endRecord(record: XmlRecord, end: number): void {
		const {
			name,
			limits: { resourceBytes },
		} = this.source;
		const length = Math.max(end - this.recordOffset, 0);
		if (length > resourceBytes)
			throw tooLarge(`the record at line ${record.line} of ${name}`, resourceBytes);
		const { scanner } = this.reader;
		scanner.growth = Math.max(scanner.growth - RECORD_GROWTH * length, 0);
		record.end = end;
		this.records.push(record);
		this.count++;
		this.builder = this.record = undefined;
	}
}
