// Edits the records of an XML document as they come. One that has a line of its own takes that along.

import { ELEMENTS } from '../../../query/nodes/filters.js';
import { QueryNode } from '../../../query/nodes/node.js';
import { isAncestor } from '../../../query/nodes/order.js';
import { TableNode } from '../../../query/nodes/table/table-node.js';
import type { Run } from '../../../query/runtime/run.js';
import type { Update } from '../../../query/updates/primitives.js';
import { applyWithPuts } from '../../../query/updates/put.js';
import type { Item } from '../../../src/model/items.js';
import {
	COMMENT_NODE,
	ELEMENT_NODE,
	PROCESSING_INSTRUCTION_NODE,
	TEXT_NODE,
} from '../../../src/model/tree.js';
import { resolveOptions } from '../../../src/parameters/resolve.js';
import { eachRecord } from '../../input/each.js';
import { MarkupSource } from '../../input/markup.js';
import type { Piece } from '../../input/pieces.js';
import type { Batch } from '../../input/records.js';
import { inRecord } from '../../input/records.js';
import type { Consumer, Source } from '../../input/source.js';
import { converted } from '../../input/source.js';
import type { Shelf } from '../../input/xml-records.js';
import { type XmlRecord, XmlRecordFinder } from '../../input/xml-records.js';
import type { DocumentQuery } from '../../query/document-query.js';
import type { RecordRunner } from '../../query/record-runner.js';
import { fileFormOf } from '../../reformat/file-form.js';
import { hasLineBreak, joinParts, marginOf } from '../../reformat/parts.js';
import { mismatch, refusal } from '../refusals.js';
import { TextWindow } from '../text-window.js';
import { xmlDialect } from './dialect.js';
import { MarkupEditor } from './editor.js';
import { Splicer } from './splices.js';
import { requireOneRoot } from './xml.js';

/** The nodes that take the place of a record; undefined if it stays as it is. */
function updated(
	record: TableNode,
	updates: readonly Update[],
	source: Source,
	run: Run,
): readonly QueryNode[] | undefined {
	const end = record.table.endOf(record.row);
	for (const update of updates) {
		const { target } = update;
		const isWithin =
			target instanceof TableNode &&
			target.nodes === record.nodes &&
			target.row >= record.row &&
			target.row < end;
		if (!isWithin && update.action !== 'put' && !('nodes' in update && update.nodes.length === 0))
			throw refusal(source, 'can change only its records, and what is in them');
	}
	let parent: QueryNode | undefined = applyWithPuts(updates, run).get(record.root);
	if (parent === undefined) return undefined;
	for (let above = record.parent; above !== record.root; above = (above as TableNode).parent)
		parent = parent.child(ELEMENTS, false) as QueryNode;
	return parent.children;
}

function given(
	record: TableNode,
	items: readonly Item[],
	source: Source,
): readonly QueryNode[] | undefined {
	if (items.length === 1 && items[0] === record) return undefined;
	const wrong = items.find(
		(item) =>
			!(item instanceof QueryNode) ||
			![ELEMENT_NODE, COMMENT_NODE, PROCESSING_INSTRUCTION_NODE].includes(item.kind) ||
			isAncestor(item, record),
	);
	if (wrong !== undefined) throw mismatch(source, 'elements for each record', [wrong]);
	return items as readonly QueryNode[];
}

function unitOf(record: TableNode, margin: string): string {
	let depth = 0;
	for (let above = record.parent; above !== record.root; above = (above as TableNode).parent)
		depth++;
	return margin.slice(0, Math.ceil(margin.length / depth));
}

class XmlRecordEditor {
	readonly finder: XmlRecordFinder;
	private readonly window: TextWindow;
	/** The start of the text, which shows how its lines end. */
	private opening = '';
	/** The margin of one level, as the first record with a line of its own shows it. */
	private unit: string | undefined = undefined;
	private shelf:
		| {
				readonly of: Shelf;
				readonly markup: MarkupSource;
				readonly editor: MarkupEditor;
				readonly splicer: Splicer;
		  }
		| undefined = undefined;

	constructor(
		private readonly source: Source,
		private readonly runner: RecordRunner,
		private readonly query: DocumentQuery,
		private readonly indents: boolean,
	) {
		this.finder = new XmlRecordFinder(source, true, runner.session.names.beyond);
		this.window = new TextWindow(source.notices);
	}

	*edited({ stretch, records }: Batch<XmlRecord, Piece>): Generator<Uint8Array> {
		const { window } = this;
		window.add(stretch);
		if (this.opening.length < 2 ** 16) this.opening += stretch.text;
		this.shelf = undefined;
		let [position, text] = [window.offset, ''];
		for (const record of records) {
			try {
				const start = Math.max(this.startOfSpace(record.start), position);
				const own = this.textOf(record, window.slice(start, record.start));
				if (own === undefined) continue;
				text += window.slice(position, start) + own;
				position = record.end;
			} catch (error) {
				throw inRecord(error, this.source, record.line);
			}
		}
		// The whitespace before a record may go with it.
		const end = Math.max(this.startOfSpace(this.finder.offset), position);
		yield window.replace(end, text + window.slice(position, end));
	}

	rest(): Uint8Array[] {
		const { window } = this;
		return window.first ? [window.replace(window.offset + window.text.length, window.text)] : [];
	}

	private startOfSpace(end: number): number {
		const { text, offset } = this.window;
		let start = end - offset;
		while (start > 0 && end - offset - start < 2 ** 16 && text.charCodeAt(start - 1) <= 0x20)
			start--;
		return start + offset;
	}

	private partsFor({ shelf }: XmlRecord): NonNullable<XmlRecordEditor['shelf']> {
		if (this.shelf?.of === shelf) return this.shelf;
		const { window, source, opening } = this;
		// The offsets of its rows count from the start of its piece.
		const skipped = window.offset - shelf.offset;
		const text = skipped > 0 ? ' '.repeat(skipped) + window.text : window.text.slice(-skipped);
		const markup = new MarkupSource(shelf.nodes.at(0), this.finder.reader, text);
		const options = resolveOptions(
			fileFormOf({ ...(window.first as Piece), text: opening }, {}),
			this.query.environment,
		);
		const dialect = xmlDialect(markup, options);
		this.shelf = {
			of: shelf,
			markup,
			splicer: new Splicer(markup, dialect, options.lineEnding, this.indents),
			editor: new MarkupEditor(markup, source, dialect, options, this.indents, this.unit),
		};
		return this.shelf;
	}

	/** With the `space` before it; undefined if it stays as it is. */
	private textOf(record: XmlRecord, space: string): string | undefined {
		const { source, query, runner } = this;
		const focus = runner.enter(record) as TableNode;
		if (this.unit === undefined && focus.parent !== focus.root && hasLineBreak(space))
			[this.unit, this.shelf] = [unitOf(focus, marginOf(space)), undefined];
		const updates = runner.session.isUpdating ? runner.session.pendingUpdates(focus) : undefined;
		query.hasResult ||= updates !== undefined;
		if (updates?.length === 0) return undefined;
		if (updates && record.start >= 0) {
			const { markup, splicer } = this.partsFor(record);
			const spliced = splicer.apply(updates, markup.written(record.row));
			if (spliced !== undefined) return space + spliced;
		}
		const items = updates ? [] : runner.session.evaluateAll(focus);
		query.note(items);
		const nodes = updates
			? updated(focus, updates, source, runner.session.host.run)
			: given(focus, items, source);
		if (nodes === undefined) return undefined;
		if (record.start < 0) throw refusal(source, 'changes a record that an entity gives');
		if (focus.parent === focus.root) requireOneRoot(nodes, source);
		return this.laidOut(record, nodes, space);
	}

	private laidOut(record: XmlRecord, nodes: readonly QueryNode[], space: string): string {
		const { markup, editor } = this.partsFor(record);
		const { window } = this;
		const followsMarkup =
			window.slice(record.start - space.length - 1, record.start - space.length) === '>' ||
			record.start - space.length === window.offset;
		const hasLine =
			this.indents &&
			followsMarkup &&
			hasLineBreak(space) &&
			!nodes.some(({ kind }) => kind === TEXT_NODE);
		if (nodes.length === 0) return hasLine ? '' : space;
		const own = nodes.findIndex((node) => markup.rowOf(node) === record.row);
		const paired =
			own < 0 ? nodes.findIndex(({ nodeName }) => nodeName === record.read().nodeName) : own;
		const margin = hasLineBreak(space) && followsMarkup ? marginOf(space) : undefined;
		const line = hasLine ? (/\r\n?|\n/.exec(space) as string[])[0] + margin : '';
		// A record that stays keeps the lines before it.
		const first = hasLine ? Math.max(paired, 0) : 0;
		return joinParts(() =>
			nodes.flatMap((node, index) => [
				index === first ? space : line,
				editor.inPlaceOf(record.read(), node, index === paired, margin),
			]),
		);
	}
}

export function editXmlRecords(
	source: Source,
	runner: RecordRunner,
	query: DocumentQuery,
	indents: boolean,
): Consumer<Uint8Array> {
	const editor = new XmlRecordEditor(source, runner, query, indents);
	return converted(
		eachRecord(source, editor.finder),
		(batch) => editor.edited(batch),
		() => editor.rest(),
	);
}
