// Fills a table from events.

import { requireRoom } from '../../../src/heap.js';
import { XMLNS_NAMESPACE } from '../../../src/model/names.js';
import type { DoctypeDeclaration, Section } from '../../../src/model/source-form.js';
import {
	ATTRIBUTE_NODE,
	COMMENT_NODE,
	DOCUMENT_NODE,
	DOCUMENT_TYPE_NODE,
	ELEMENT_NODE,
	PROCESSING_INSTRUCTION_NODE,
	TEXT_NODE,
} from '../../../src/model/tree.js';
import type {
	NamePool,
	PooledName,
	TreeHandler,
	TreeSource,
} from '../../../src/model/tree-events.js';
import { ALL_CDATA, DECLARATION_ROW, EMPTY_CDATA_ROW, NAMELESS, Table } from './table.js';

/** Room that is never filled costs no memory, and growing costs a copy. */
const CHARACTERS_PER_ROW = 6;
const STRINGS_PER_HEAP_CHECK = 0x3fff;

function grown<Column extends Int32Array | Uint8Array>(column: Column): Column {
	const larger = new (column.constructor as new (length: number) => Column)(2 * column.length);
	larger.set(column);
	return larger;
}

export class TableBuilder implements TreeHandler {
	readonly table: Table;
	readonly pool: NamePool;
	private parent = -1;
	/** The text node that is being put together: as one range, until it has a section. */
	private hasText = false;
	private textLength = 0;
	private firstText = '';
	private firstFrom = 0;
	private firstTo = 0;
	private parts: Section[] | undefined = undefined;
	/** At the start of the open entity: the next row, and the length of the text so far. */
	private entityRow = 0;
	private entityText = 0;

	constructor(source: string, capacity: number, keepsOffsets = false, pool?: NamePool) {
		this.table = new Table(source, capacity, pool);
		this.pool = this.table.pool;
		if (!keepsOffsets) return;
		const [starts, ends, contentStarts, contentEnds] = [0, 1, 2, 3].map(
			() => new Int32Array(capacity),
		);
		this.table.offsets = { starts, ends, contentStarts, contentEnds, entities: new Map() };
	}

	/** A table can hold many. `endElement` ends it. */
	startDocument(): void {
		this.parent = this.addRow(DOCUMENT_NODE, NAMELESS, 0, 0);
	}

	startElement(name: PooledName, start = -1, end = -1): void {
		if (this.hasText) this.endText();
		this.parent = this.addRow(ELEMENT_NODE, name.code, start, end);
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
		const kind = name.namespaceURI === XMLNS_NAMESPACE ? DECLARATION_ROW : ATTRIBUTE_NODE;
		const row = this.addRow(kind, name.code, start, end);
		this.setValue(row, text, from, to);
		if (sections !== undefined) this.table.sections.set(row, sections);
	}

	endElement(start = -1, end = -1): void {
		if (this.hasText) this.endText();
		const { table, parent } = this;
		table.tos[parent] = table.count;
		this.parent = table.parents[parent];
		if (table.offsets === undefined) return;
		table.offsets.contentEnds[parent] = start;
		table.offsets.ends[parent] = end;
	}

	text(text: string, from: number, to: number): void {
		if (this.parts !== undefined) this.section({ isCdata: false, data: text.slice(from, to) });
		else if (this.hasText) {
			this.firstText = this.textSoFar + text.slice(from, to);
			this.firstFrom = 0;
			this.firstTo = this.textLength = this.firstText.length;
		} else {
			this.hasText = true;
			this.firstText = text;
			this.firstFrom = from;
			this.firstTo = to;
			this.textLength = to - from;
		}
	}

	section(section: Section): void {
		this.parts ??= this.hasText ? [{ isCdata: false, data: this.textSoFar }] : [];
		this.parts.push(section);
		this.textLength += section.data.length;
		this.hasText = true;
	}

	comment(text: string, start = -1, end = -1): void {
		this.addLeaf(COMMENT_NODE, NAMELESS, text, start, end);
	}

	processingInstruction(target: string, data: string, start = -1, end = -1): void {
		this.addLeaf(PROCESSING_INSTRUCTION_NODE, this.pool.add(target).code, data, start, end);
	}

	doctype(declaration: DoctypeDeclaration, start = -1, end = -1): void {
		this.addLeaf(DOCUMENT_TYPE_NODE, NAMELESS, '', start, end);
		this.table.doctype = declaration;
	}

	startEntity(): void {
		if (this.table.offsets === undefined) return;
		this.entityRow = this.table.count;
		this.entityText = this.textLength;
	}

	endEntity(start: number, end: number, isExternal: boolean): void {
		const { table, entityRow } = this;
		if (table.offsets === undefined || table.count === entityRow) return;
		const kind = table.kinds[entityRow];
		const first = kind === TEXT_NODE || kind === EMPTY_CDATA_ROW ? entityRow + 1 : entityRow;
		const last = table.childBefore(this.parent, table.count);
		const leading = first > entityRow ? table.knownText(entityRow).slice(this.entityText) : '';
		const entity = { start, end, first, last, leading, trailing: this.textSoFar, isExternal };
		table.offsets.entities.set(first, entity);
	}

	private get textSoFar(): string {
		if (this.parts !== undefined) return this.parts.map(({ data }) => data).join('');
		return this.hasText ? this.firstText.slice(this.firstFrom, this.firstTo) : '';
	}

	private addLeaf(kind: number, code: number, text: string, start: number, end: number): void {
		if (this.hasText) this.endText();
		this.setValue(this.addRow(kind, code, start, end), text, 0, text.length);
	}

	private endText(): void {
		const { parts, table } = this;
		if (parts === undefined) {
			this.setValue(
				this.addRow(TEXT_NODE, NAMELESS, -1, -1),
				this.firstText,
				this.firstFrom,
				this.firstTo,
			);
		} else {
			const text = this.textSoFar;
			const isUnread = parts.some(({ unread }) => unread);
			const isOneSection = parts.length === 1 && parts[0].isCdata;
			const kind = text === '' && !isUnread ? EMPTY_CDATA_ROW : TEXT_NODE;
			const row = this.addRow(kind, isOneSection ? ALL_CDATA : NAMELESS, -1, -1);
			this.setValue(row, text, 0, text.length);
			const hasSections = isUnread || parts.some(({ isCdata }) => isCdata);
			if (hasSections && !isOneSection) table.sections.set(row, withWholeText(parts));
		}
		this.hasText = false;
		this.textLength = 0;
		this.parts = undefined;
	}

	private addRow(kind: number, code: number, start: number, end: number): number {
		const { table } = this;
		const row = table.count++;
		if (row === table.kinds.length) this.grow();
		table.kinds[row] = kind;
		table.codes[row] = code;
		table.parents[row] = this.parent;
		const { offsets } = table;
		if (offsets !== undefined) {
			offsets.starts[row] = start;
			offsets.ends[row] = offsets.contentStarts[row] = end;
		}
		return row;
	}

	private setValue(row: number, text: string, from: number, to: number): void {
		const { table } = this;
		if (text === table.source) {
			table.froms[row] = from;
			table.tos[row] = to;
			return;
		}
		const count = table.strings.push(text.slice(from, to));
		table.froms[row] = -count;
		if ((count & STRINGS_PER_HEAP_CHECK) === 0) requireRoom(12 * count);
	}

	private grow(): void {
		const { table } = this;
		table.kinds = grown(table.kinds);
		for (const column of ['codes', 'parents', 'froms', 'tos'] as const)
			table[column] = grown(table[column]);
		const { offsets } = table;
		if (offsets === undefined) return;
		for (const column of ['starts', 'ends', 'contentStarts', 'contentEnds'] as const) {
			offsets[column] = grown(offsets[column]);
		}
	}
}

function withWholeText(sections: readonly Section[]): Section[] {
	const joined: Section[] = [];
	const isPlain = (section: Section | undefined): boolean =>
		section?.isCdata === false && !section.unread;
	for (const section of sections) {
		const earlier = isPlain(section) && isPlain(joined.at(-1)) ? joined.pop() : undefined;
		joined.push(earlier ? { isCdata: false, data: earlier.data + section.data } : section);
	}
	return joined;
}

/** Its first row is the root. */
export function buildTable({ root, source = '', send }: TreeSource, keepsOffsets = false): Table {
	const builder = new TableBuilder(
		source,
		16 + Math.floor(source.length / CHARACTERS_PER_ROW),
		keepsOffsets,
	);
	if (root !== 'element') builder.startDocument();
	send(builder);
	if (root !== 'element') builder.endElement(source.length, source.length);
	builder.table.root = root;
	return builder.table;
}
