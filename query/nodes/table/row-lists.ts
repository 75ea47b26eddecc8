// Steps that go from rows to rows, with no object for any of them.

import { noteObject } from '../../../src/heap.js';
import { typedValueOf } from '../../../src/model/conversion.js';
import { type Atomic, toValue, untyped } from '../../../src/model/items.js';
import { LazyView, LONG, type Sequence, type View } from '../../../src/model/sequences.js';
import { ATTRIBUTE_NODE, TEXT_NODE } from '../../../src/model/tree.js';
import { hasKind, type StepFilter } from '../filters.js';
import type { Table } from './table.js';
import type { TableNode, TableNodes } from './table-node.js';

/** Nodes of one table, in document order. */
export class RowList extends LazyView {
	constructor(
		readonly nodes: TableNodes,
		readonly rows: Int32Array,
	) {
		super(rows.length);
	}

	at(index: number): TableNode {
		return this.nodes.at(this.rows[index]);
	}

	/** Their typed values, for which the nodes need no objects. */
	atomize(): Atomic[] {
		const { rows } = this;
		const { table } = this.nodes;
		const atomics = new Array<Atomic>(rows.length);
		for (let index = 0; index < rows.length; index++) {
			const row = rows[index];
			noteObject();
			atomics[index] =
				table.kinds[row] <= TEXT_NODE
					? untyped(table.stringValue(row))
					: typedValueOf(this.at(index));
		}
		return atomics;
	}

	slice(start: number, length: number): View {
		return new RowList(this.nodes, this.rows.subarray(start, start + length));
	}
}

/** The rows that a step has found. No step begins before another has ended, so all share this. */
let found = new Int32Array(1024);
let count = 0;

function add(row: number): void {
	if (count === found.length) {
		const larger = new Int32Array(4 * count);
		larger.set(found);
		found = larger;
	}
	found[count++] = row;
}

type RowAxis = (table: Table, start: number, filter: StepFilter) => void;

function addDescendants(table: Table, first: number, end: number, filter: StepFilter): void {
	const { kinds } = table;
	for (let row = first; row < end; row++) {
		const kind = kinds[row];
		if (hasKind(filter, kind) && kind !== ATTRIBUTE_NODE && table.passes(row, filter)) add(row);
	}
}

const ROW_AXES: Readonly<Record<string, RowAxis>> = {
	child(table, start, filter) {
		for (
			let row = table.contentOf(start), end = table.endOf(start);
			row < end;
			row = table.endOf(row)
		) {
			if (table.passes(row, filter)) add(row);
		}
	},
	attribute(table, start, filter) {
		for (let row = start + 1, end = table.contentOf(start); row < end; row++) {
			if (table.passes(row, filter)) add(row);
		}
	},
	descendant: (table, start, filter) =>
		addDescendants(table, start + 1, table.endOf(start), filter),
	'descendant-or-self'(table, start, filter) {
		if (table.passes(start, filter)) add(start);
		addDescendants(table, start + 1, table.endOf(start), filter);
	},
	parent(table, start, filter) {
		const row = table.parents[start];
		if (row >= 0 && table.passes(row, filter)) add(row);
	},
};

function takeFound(nodes: TableNodes): Sequence {
	if (count <= 1) return count === 0 ? null : nodes.at(found[0]);
	const rows = found.subarray(0, count);
	if (count < LONG) return toValue(Array.from(rows, (row) => nodes.at(row)));
	if (found.length <= 1024) return new RowList(nodes, rows.slice());
	found = new Int32Array(1024);
	return new RowList(nodes, rows);
}

function sortFound(): void {
	let index = 1;
	while (index < count && found[index - 1] < found[index]) index++;
	if (index >= count) return;
	const rows = found.subarray(0, count).sort();
	count = 0;
	for (const row of rows) if (count === 0 || found[count - 1] !== row) found[count++] = row;
}

export interface RowStep {
	fromNode(node: TableNode): Sequence;
	fromList(list: RowList): Sequence;
}

/** Undefined for the other axes. */
export function rowStep(axis: string, filter: StepFilter): RowStep | undefined {
	const walk = ROW_AXES[axis];
	if (walk === undefined) return undefined;
	const skipsInner = axis.startsWith('descendant');
	return {
		fromNode({ nodes, row }) {
			count = 0;
			walk(nodes.table, row, filter);
			return takeFound(nodes);
		},
		fromList({ nodes, rows }) {
			const { table } = nodes;
			count = 0;
			for (let index = 0, end = 0; index < rows.length; index++) {
				const row = rows[index];
				if (row < end && table.kinds[row] !== ATTRIBUTE_NODE) continue;
				walk(table, row, filter);
				if (skipsInner) end = Math.max(end, table.endOf(row));
			}
			sortFound();
			return takeFound(nodes);
		},
	};
}

/** The union, the intersection or the difference of two lists of one table. */
export function combineRows(
	{ nodes, rows: left }: RowList,
	{ rows: right }: RowList,
	keeps: (isInLeft: boolean, isInRight: boolean) => boolean,
): Sequence {
	count = 0;
	for (let one = 0, other = 0; one < left.length || other < right.length; ) {
		const isInLeft = other === right.length || (one < left.length && left[one] <= right[other]);
		const isInRight = one === left.length || (other < right.length && right[other] <= left[one]);
		if (keeps(isInLeft, isInRight)) add(isInLeft ? left[one] : right[other]);
		if (isInLeft) one++;
		if (isInRight) other++;
	}
	return takeFound(nodes);
}

/** Those of the list that have a child or an attribute that passes, and has this text. */
export function rowsHaving({ nodes, rows }: RowList, filter: StepFilter, text: string): Sequence {
	const { table } = nodes;
	count = 0;
	for (let index = 0; index < rows.length; index++) {
		let row = rows[index] + 1;
		const end =
			filter.kinds === 1 << ATTRIBUTE_NODE
				? table.contentOf(rows[index])
				: table.endOf(rows[index]);
		while (row < end && !(table.passes(row, filter) && table.stringValue(row) === text))
			row = table.endOf(row);
		if (row < end) add(rows[index]);
	}
	return takeFound(nodes);
}

const ROWS_PER_STAND_IN = 0x1000;

/** For a test that lets no node out. In a long list it gets stand-ins, which nothing keeps. */
export function rowsPassing(
	{ nodes, rows }: RowList,
	passes: (node: TableNode, index: number) => boolean,
): Sequence {
	let own = nodes;
	const kept = rows.filter((row, index) => {
		if (index > 0 && index % ROWS_PER_STAND_IN === 0) own = nodes.standIn();
		return passes(own.at(row), index);
	});
	return kept.length > 1 ? new RowList(nodes, kept) : kept.length === 1 ? nodes.at(kept[0]) : null;
}
