// Most updates in bulk need no new tree: each is a change in one place of the text. Whatever is not
// plainly so is left to the editor, which would write the same for these.

import type { BuiltNode } from '../../../query/nodes/built-node.js';
import type { QueryNode } from '../../../query/nodes/node.js';
import { TableNode } from '../../../query/nodes/table/table-node.js';
import type { Update } from '../../../query/updates/primitives.js';
import { noteObject } from '../../../src/heap.js';
import { isWhitespace, skip } from '../../../src/model/characters.js';
import type { Name } from '../../../src/model/names.js';
import { ATTRIBUTE_NODE, ELEMENT_NODE, TEXT_NODE } from '../../../src/model/tree.js';
import type { MarkupSource } from '../../input/markup.js';
import { hasLineBreak, marginOf, TextBuilder } from '../../reformat/parts.js';
import type { Span } from '../json-source.js';
import type { Dialect } from './dialect.js';

const VALUE = /=\s*(["'])/g;
const PLAIN_NAME = /^(?!xmlns$)[\w.-]+$/;
const LINE = /^[ \t]*[\r\n][ \t\r\n]*$/;
const SPACE_OR_BREAK = /[ \t\r\n]*/y;

/** How an element's children stand: each on a line of its own, or where no layout applies. */
type Layout = 'lines' | 'exact' | 'other';

export class Splicer {
	private froms: number[] = [];
	private tos: number[] = [];
	private texts: string[] = [];
	/** By row: what changes among an element's children, and how those stand. */
	private readonly changes = new Map<
		number,
		{ readonly action: string; readonly layout: Layout }
	>();
	/** Without a DTD or `xml:space`, the text of a tag says all there is to it. */
	private readonly isPlain: boolean;

	constructor(
		private readonly source: MarkupSource,
		private readonly dialect: Dialect,
		private readonly lineEnding: string,
		private readonly indents: boolean,
	) {
		this.isPlain =
			!source.hasDtd &&
			!source.table.pool.names.some(
				({ prefix, localName }) => prefix === 'xml' && localName === 'space',
			);
	}

	/** The new text of a stretch; undefined if any update is no splice, is outside it, or meets another. */
	apply(updates: readonly Update[], { start, end }: Span): string | undefined {
		this.froms = [];
		this.tos = [];
		this.texts = [];
		if (this.changes.size > 0) this.changes.clear();
		const { text, document } = this.source;
		for (const update of updates) {
			const { target } = update;
			if (
				!(target instanceof TableNode) ||
				target.nodes !== document.nodes ||
				!this.add(update, target)
			)
				return undefined;
		}
		const { froms, tos, texts } = this;
		if (froms.length === 1 && froms[0] > start && tos[0] < end)
			return text.slice(start, froms[0]) + texts[0] + text.slice(tos[0], end);
		const isSorted = froms.every((from, index) => index === 0 || froms[index - 1] <= from);
		const order = isSorted
			? undefined
			: Uint32Array.from(froms.keys()).sort((one, other) => froms[one] - froms[other]);
		const result = new TextBuilder();
		let [position, mayTouch] = [start, false];
		for (let turn = 0; turn < froms.length; turn++) {
			const at = order ? order[turn] : turn;
			// Only what is deleted may lie side by side.
			const isCut = texts[at] === '' && froms[at] < tos[at];
			if (
				froms[at] < position ||
				(froms[at] === position && !(isCut && mayTouch)) ||
				tos[at] >= end
			)
				return undefined;
			result.add(text.slice(position, froms[at]));
			result.add(texts[at]);
			[position, mayTouch] = [tos[at], isCut];
		}
		result.add(text.slice(position, end));
		return result.finish();
	}

	private splice(from: number, to: number, text: string): true {
		noteObject();
		this.froms.push(from);
		this.tos.push(to);
		this.texts.push(text);
		return true;
	}

	private add(update: Update, target: TableNode): boolean {
		const { row, kind } = target;
		if ('nodes' in update && update.nodes.length === 0 && update.action !== 'replace') return true;
		if (!this.source.isWritten(row) || (kind !== ELEMENT_NODE && kind !== ATTRIBUTE_NODE))
			return false;
		if (update.action === 'value')
			return kind === ELEMENT_NODE
				? this.setText(target, update.text)
				: this.setValue(row, update.text);
		if (!this.isPlain) return false;
		if (update.action === 'delete')
			return kind === ELEMENT_NODE ? this.deleteElement(row) : this.deleteAttribute(row);
		if (update.action === 'rename')
			return kind === ELEMENT_NODE && this.rename(target, update.name);
		if (update.action === 'attributes')
			return update.nodes.length === 1 && this.addAttribute(target, update.nodes[0]);
		return (
			(update.action === 'into' || update.action === 'last') &&
			update.nodes.length === 1 &&
			this.append(target, update.nodes[0])
		);
	}

	private setValue(row: number, value: string): boolean {
		const { table, offsets, text } = this.source;
		VALUE.lastIndex = offsets.starts[row];
		VALUE.test(text);
		const [from, to] = [VALUE.lastIndex, offsets.ends[row] - 1];
		return (
			!table.sectionsOf(row) &&
			this.splice(from, to, this.dialect.attribute(value, text.slice(from, to), text[to]))
		);
	}

	private setText(element: TableNode, value: string): boolean {
		const { table, offsets, text } = this.source;
		const { row } = element;
		const last = table.endOf(row) - 1;
		if (last !== table.contentOf(row) || table.kinds[last] !== TEXT_NODE || isWhitespace(value))
			return false;
		const [from, to] = [offsets.contentStarts[row], offsets.contentEnds[row]];
		return this.splice(from, to, this.dialect.text(value, text.slice(from, to), element));
	}

	/** The whitespace before an attribute. */
	private spaceBefore(row: number): string {
		const { offsets, text } = this.source;
		let start = offsets.starts[row];
		while (text.charCodeAt(start - 1) <= 0x20) start--;
		return text.slice(start, offsets.starts[row]);
	}

	private deleteAttribute(row: number): boolean {
		const { table, offsets } = this.source;
		const space = this.spaceBefore(row);
		// The next one takes the place of the first.
		if (table.parents[row] === row - 1)
			for (let next = row + 1, end = table.contentOf(row - 1); next < end; next++)
				if (this.spaceBefore(next) !== space) return false;
		return this.splice(offsets.starts[row] - space.length, offsets.ends[row], '');
	}

	private attributeText(
		{ localName, namespaceURI, stringValue }: QueryNode,
		quote: string,
	): string | undefined {
		if (namespaceURI !== '' || !PLAIN_NAME.test(localName)) return undefined;
		return `${localName}=${quote}${this.dialect.attribute(stringValue, '', quote)}${quote}`;
	}

	private addAttribute(element: TableNode, attribute: QueryNode): boolean {
		const { table, offsets, text } = this.source;
		const last = table.contentOf(element.row) - 1;
		for (let row = element.row + 1; row <= last; row++)
			if (
				table.kinds[row] !== ATTRIBUTE_NODE ||
				table.nameOf(row).localName === attribute.localName
			)
				return false;
		const hasOthers = last > element.row;
		const end = hasOthers ? offsets.ends[last] : offsets.starts[last] + 1 + element.nodeName.length;
		const space = hasOthers && hasLineBreak(this.spaceBefore(last)) ? this.spaceBefore(last) : ' ';
		const written = this.attributeText(attribute, hasOthers ? text[end - 1] : '"');
		return written !== undefined && this.splice(end, end, space + written);
	}

	private rename({ row, prefix, localName, namespaceURI }: TableNode, name: Name): boolean {
		if (
			prefix !== '' ||
			name.prefix !== '' ||
			name.namespaceURI !== namespaceURI ||
			!PLAIN_NAME.test(name.localName)
		)
			return false;
		const { starts, contentEnds, ends } = this.source.offsets;
		const respell = (start: number): true =>
			this.splice(start, start + localName.length, name.localName);
		return (
			respell(starts[row] + '<'.length) &&
			(contentEnds[row] === ends[row] || respell(contentEnds[row] + '</'.length))
		);
	}

	private layoutOf(parent: number): Layout {
		const { table, offsets, text } = this.source;
		let [hasBreaks, hasLines, start] = [false, true, offsets.contentStarts[parent]];
		for (
			let row = table.contentOf(parent), last = table.endOf(parent);
			row <= last;
			row = row < last ? table.endOf(row) : row + 1
		) {
			if (row < last && !this.source.isWritten(row)) continue;
			const end = row < last ? offsets.starts[row] : offsets.contentEnds[parent];
			if (skip(SPACE_OR_BREAK, text, start) < end) return 'exact';
			const isLine = start < end && LINE.test(text.slice(start, end));
			hasBreaks ||= isLine;
			hasLines &&= isLine;
			start = offsets.ends[row];
		}
		return !hasBreaks || !this.indents ? 'exact' : hasLines ? 'lines' : 'other';
	}

	/** Changes of two kinds among the children of one element may settle each other's layout. */
	private layoutFor(parent: number, action: 'delete' | 'append'): Layout {
		const known = this.changes.get(parent) ?? { action, layout: this.layoutOf(parent) };
		this.changes.set(parent, known);
		return known.action === action ? known.layout : 'other';
	}

	private deleteElement(row: number): boolean {
		const { table, offsets, text } = this.source;
		const layout =
			table.kinds[table.parents[row]] === ELEMENT_NODE
				? this.layoutFor(table.parents[row], 'delete')
				: 'other';
		const [start, end] = [offsets.starts[row], offsets.ends[row]];
		if (layout === 'lines') return this.splice(start - this.spaceBefore(row).length, end, '');
		// The texts on its two sides must not make "]]>", or one line end.
		return layout === 'exact' && !/[\]\r]/.test(text[start - 1]) && this.splice(start, end, '');
	}

	/** Of a new element with no more than text in it. */
	private elementText(element: BuiltNode): string | undefined {
		const { prefix, localName, children, original, declarations } = element;
		const isSimple =
			element.kind === ELEMENT_NODE &&
			!prefix &&
			!original &&
			!declarations &&
			PLAIN_NAME.test(localName);
		if (
			!isSimple ||
			children.length > 1 ||
			children.some((child) => child.kind !== TEXT_NODE || (child as BuiltNode).original)
		)
			return undefined;
		const attributes = element.attributes.map((one) => this.attributeText(one, '"'));
		if (attributes.includes(undefined)) return undefined;
		const tag = [localName, ...attributes].join(' ');
		return children.length === 0
			? `<${tag}/>`
			: `<${tag}>${this.dialect.text(children[0].stringValue, '', element)}</${localName}>`;
	}

	private append(parent: TableNode, child: BuiltNode): boolean {
		const { table, offsets } = this.source;
		const { row } = parent;
		const end = offsets.contentEnds[row];
		const written =
			parent.prefix === '' && parent.namespaceURI === child.namespaceURI
				? this.elementText(child)
				: undefined;
		const layout =
			written !== undefined && offsets.contentStarts[row] < end
				? this.layoutFor(row, 'append')
				: 'other';
		if (layout !== 'lines') return layout === 'exact' && this.splice(end, end, written as string);
		const last = table.childBefore(row, table.endOf(row) - 1);
		return (
			last >= 0 &&
			this.splice(
				offsets.ends[last],
				offsets.ends[last],
				this.lineEnding + marginOf(this.spaceBefore(last)) + written,
			)
		);
	}
}
