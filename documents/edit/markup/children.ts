// The children of a new element beside those of the old one. Siblings that nothing has touched
// count as one, so that an edit costs what it changes.

import { createNode } from '../../../query/nodes/building.js';
import { BuiltNode } from '../../../query/nodes/built-node.js';
import { ANY_NODE } from '../../../query/nodes/filters.js';
import { NO_NAME, QueryNode } from '../../../query/nodes/node.js';
import { Span } from '../../../query/nodes/table/span.js';
import type { EntityRows } from '../../../query/nodes/table/table.js';
import { TableNode } from '../../../query/nodes/table/table-node.js';
import { XPathError } from '../../../src/errors.js';
import { noteObject } from '../../../src/heap.js';
import { isWhitespace } from '../../../src/model/characters.js';
import { TEXT_NODE } from '../../../src/model/tree.js';
import type { MarkupSource, Written } from '../../input/markup.js';

/** Old siblings, or a reference that gives them, to be written as they are. */
export class Kept implements Written {
	constructor(
		readonly row: number,
		readonly lastRow: number,
		readonly start: number,
		readonly end: number,
		/** Whether there is text between them. */
		readonly isMixed: boolean,
	) {}
}

export type Child = QueryNode | Kept;

export function isText(child: Child | undefined): child is QueryNode {
	return child instanceof QueryNode && child.kind === TEXT_NODE;
}

/** Whether a node without children has the name and the value that the file gives it. */
export function isUntouched(node: QueryNode): boolean {
	if (!(node instanceof BuiltNode)) return true;
	const { data, original, nodeName, namespaceURI } = node;
	return (
		data === undefined && original?.nodeName === nodeName && original.namespaceURI === namespaceURI
	);
}

/** Its rows from the first that is written to the last are kept; any others get nodes. */
function childrenIn(span: Span, source: MarkupSource, closesAll: boolean): Child[] {
	const { table, first, end } = span;
	const parent = table.parents[first];
	const nodesIn = (from: number, to: number): QueryNode[] => {
		const nodes: QueryNode[] = [];
		for (let row = from; row < to; row = table.endOf(row))
			if (table.passes(row, ANY_NODE)) nodes.push(source.nodeAt(row));
		return nodes;
	};
	const row = source.nextWritten(parent, first);
	if (row >= end) return nodesIn(first, end);
	let last = table.childBefore(parent, end);
	while (!source.isWritten(last)) last = table.childBefore(parent, last);
	// The last stays apart, so that the gap before it shows how the file lays such children out.
	const isMixed = new Span(table, row, last).survey(true).hasText;
	const inner = table.childBefore(parent, last);
	const kept = (from: number, to: number): Kept =>
		new Kept(from, to, source.offsets.starts[from], source.offsets.ends[to], isMixed);
	const before = table.kinds[inner] === TEXT_NODE ? table.childBefore(parent, inner) : inner;
	const isOpen =
		table.isParent(last) && source.offsets.contentEnds[last] === source.offsets.ends[last];
	const final = closesAll && isOpen ? source.nodeAt(last) : kept(last, last);
	const middle =
		before >= row && source.isWritten(before)
			? [kept(row, before), ...nodesIn(table.endOf(before), last), final]
			: [row === last ? final : kept(row, last)];
	return [...nodesIn(first, row), ...middle, ...nodesIn(table.endOf(last), end)];
}

/** Takes an entity's own text off the text at `index`. Only whitespace may be missing there. */
function withoutText(children: Child[], index: number, own: string, isLeading: boolean): boolean {
	const child = children[index];
	const text = own !== '' && isText(child) ? child.stringValue : '';
	if (!(isLeading ? text.endsWith(own) : text.startsWith(own))) return isWhitespace(own);
	if (own !== '')
		children[index] = createNode(
			TEXT_NODE,
			NO_NAME,
			isLeading ? text.slice(0, -own.length) : text.slice(own.length),
		);
	return true;
}

export class ChildMatcher {
	constructor(
		private readonly source: MarkupSource,
		private readonly name: string,
		private readonly closesAll: boolean,
		private readonly serialized: (nodes: readonly QueryNode[]) => string,
	) {}

	/** `mayKeep` says that the old children would mean the same where the new element stands. */
	match(
		element: QueryNode,
		old: number | undefined,
		mayKeep: () => boolean,
	): { news: Child[]; olds: Written[] } {
		const { source } = this;
		const { table, offsets } = source;
		const { parts } = element;
		const keeps =
			old !== undefined &&
			source.rowOf(element) === old &&
			parts.some((part) => part instanceof Span) &&
			mayKeep();
		let news: Child[] = keeps
			? parts.flatMap((part) =>
					part instanceof Span ? childrenIn(part, source, this.closesAll) : (part as QueryNode),
				)
			: [...element.children];
		const olds: Written[] = [];
		if (old === undefined) return { news, olds };
		const kept = new Map(
			news.flatMap((child) => (child instanceof Kept ? [[child.row, child]] : [])),
		);
		let searched = 0;
		for (let row = table.contentOf(old); row < table.endOf(old); ) {
			const entity = kept.has(row) ? undefined : offsets.entities.get(row);
			let written = kept.get(row) ?? (source.isWritten(row) ? source.written(row) : undefined);
			if (entity !== undefined) {
				const index = this.findEntity(entity, news, searched);
				if (index >= 0) [written, searched] = [news[index] as Kept, index];
				else if (entity.isExternal) this.requireGone(entity, element, news);
			}
			noteObject();
			if (written !== undefined) olds.push(written);
			row = table.endOf(written?.lastRow ?? row);
		}
		news = news.filter(
			(child) => !(child instanceof BuiltNode && child.data === '' && isText(child)),
		);
		return { news, olds };
	}

	/** Puts the reference in place of the nodes that it gives, if they are all there. Gives its index. */
	private findEntity(entity: EntityRows, news: Child[], from: number): number {
		const { source } = this;
		const { first, last, start, end, leading, trailing } = entity;
		const given = [source.nodeAt(first)];
		while (given[given.length - 1].row < last)
			given.push(given[given.length - 1].sibling(ANY_NODE, false) as TableNode);
		let expected: string | undefined;
		for (let index = from; index + given.length <= news.length; index++) {
			const child = news[index];
			if (
				child instanceof Kept ||
				child.nodeName !== given[0].nodeName ||
				(source.rowOf(child) ?? first) !== first
			)
				continue;
			const nodes = news.slice(index, index + given.length);
			if (!nodes.every((node) => node instanceof QueryNode)) continue;
			if (!nodes.every((node, at) => node instanceof TableNode && node.row === given[at].row)) {
				expected ??= this.serialized(given);
				if (this.serialized(nodes) !== expected) continue;
			}
			const around = [news[index - 1], news[index + given.length]];
			if (!withoutText(around, 0, leading, true) || !withoutText(around, 1, trailing, false))
				continue;
			if (index > 0) news[index - 1] = around[0];
			if (around[1] !== undefined) news[index + given.length] = around[1];
			news.splice(index, given.length, new Kept(first, last, start, end, false));
			return index;
		}
		return -1;
	}

	/** An edit never writes another file, and never copies one into this. */
	private requireGone(
		{ first, last, start, end }: EntityRows,
		element: QueryNode,
		news: readonly Child[],
	): void {
		const { source } = this;
		const isOfEntity = (child: Child): boolean => {
			const row = child instanceof Kept ? -1 : (source.rowOf(child) ?? -1);
			return row >= first && row <= last;
		};
		if (source.rowOf(element) !== undefined && !news.some(isOfEntity)) return;
		const problem = `changes what the external entity ${source.text.slice(start, end)} holds`;
		throw new XPathError(
			'XPTY0004',
			`The result that is to replace ${this.name} ${problem}; edit the file of that entity.`,
		);
	}
}
