// In a table a step goes from rows to rows, so that only what a query takes hold of gets an object.

import type { Sequence } from '../../src/model/sequences.js';
import { RowList, rowStep, rowsHaving } from '../nodes/table/row-lists.js';
import { TableNode } from '../nodes/table/table-node.js';
import { nameFilter } from '../plans/name-tests.js';
import type { Candidates, Predicate, Step } from '../plans/paths.js';
import type { Compiled } from '../plans/plan.js';
import type { Scope } from '../plans/scope.js';
import { type Frame, runOf } from '../runtime/run.js';
import type { Expression } from '../syntax/tree.js';

export function onRows(plain: Candidates, { axis, filter, test }: Step): Candidates {
	const step = test === undefined ? rowStep(axis, filter) : undefined;
	if (step === undefined) return plain;
	return (node, run) => {
		if (!(node instanceof TableNode)) return plain(node, run);
		run.spend(axis.startsWith('descendant') ? (node.table.endOf(node.row) - node.row) >> 4 : 1);
		return step.fromNode(node);
	};
}

/** Takes the step from all of a list at once. Undefined if it cannot be taken so. */
export function onRowLists({
	axis,
	filter,
	test,
	predicates,
}: Step): ((frame: Frame, list: RowList) => Sequence) | undefined {
	// A join keeps its index only if it gets the same list again.
	const isPlain = predicates.every(
		({ isPositional, isJoin, isClosed }) => !isPositional && (isClosed || !isJoin),
	);
	const step = test === undefined && isPlain ? rowStep(axis, filter) : undefined;
	return (
		step &&
		((frame, list) => {
			runOf(frame).spend(list.length);
			return predicates.reduce(
				(nodes, predicate) => predicate.filter(frame, nodes),
				step.fromList(list),
			);
		})
	);
}

/** For a predicate such as `[@type = "a"]` or `[name = "b"]`, under the usual collation. */
export function filteringRows(
	plain: Predicate['filter'],
	expression: Expression,
	{ shape }: Compiled,
	scope: Scope,
): Predicate['filter'] {
	if (shape?.kind !== 'comparison' || expression.kind !== 'binary' || expression.operator !== '=')
		return plain;
	const { left, right } = expression;
	if (left.kind !== 'step' || left.test.kind !== 'name' || left.predicates.length > 0) return plain;
	if (
		!/^(?:child|attribute)$/.test(left.axis) ||
		right.kind !== 'literal' ||
		right.type !== 'string'
	)
		return plain;
	const filter = nameFilter(left.axis, left.test.name, scope);
	return (frame, sequence) => {
		if (!(sequence instanceof RowList)) return plain(frame, sequence);
		runOf(frame).spend(sequence.length);
		return rowsHaving(sequence, filter, right.text);
	};
}
