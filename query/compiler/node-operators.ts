// Comparing and combining nodes (XQuery, 3.7.3 and 3.4.2).

import { wrongType } from '../../src/model/conversion.js';
import { toValue } from '../../src/model/items.js';
import { listOf, type Sequence } from '../../src/model/sequences.js';
import { QueryNode } from '../nodes/node.js';
import { compareOrder, inDocumentOrder } from '../nodes/order.js';
import { combineRows, RowList } from '../nodes/table/row-lists.js';
import type { Plan } from '../plans/plan.js';
import type { Scope } from '../plans/scope.js';
import type { Expressions } from '../syntax/tree.js';

export function asNodes(sequence: Sequence, what: string): readonly QueryNode[] {
	const items = listOf(sequence);
	const other = items.find((item) => !(item instanceof QueryNode));
	if (other !== undefined) throw wrongType(what, 'nodes', [other]);
	return items as readonly QueryNode[];
}

export function asOptionalNode(sequence: Sequence, what: string): QueryNode | null {
	if (sequence === null || sequence instanceof QueryNode) return sequence;
	throw wrongType(what, 'at most one node', listOf(sequence));
}

function binary(
	{ left, right, at }: Expressions['binary'],
	scope: Scope,
	rule: (left: Sequence, right: Sequence) => Sequence,
): Plan['evaluate'] {
	const first = scope.compile(left).evaluate;
	const second = scope.compile(right).evaluate;
	const apply = scope.site(at).guard(rule);
	return (frame) => apply(first(frame), second(frame));
}

export function compileNodeComparison(expression: Expressions['binary'], scope: Scope): Plan {
	const { operator } = expression;
	const what = `An operand of "${operator}"`;
	const direction = operator === '<<' || operator === 'precedes' ? -1 : 1;
	const evaluate = binary(expression, scope, (left, right) => {
		const one = asOptionalNode(left, what);
		const other = asOptionalNode(right, what);
		if (one === null || other === null) return null;
		if (operator === 'is' || operator === 'is-not') return (one === other) === (operator === 'is');
		return compareOrder(one, other) * direction > 0;
	});
	return { evaluate, gives: 'no numbers' };
}

export function compileCombination(expression: Expressions['binary'], scope: Scope): Plan {
	const { operator } = expression;
	const what = `An operand of "${operator}"`;
	const isUnion = operator === 'union' || operator === '|';
	const isWanted = operator === 'intersect';
	const evaluate = binary(expression, scope, (left, right) => {
		if (left instanceof RowList && right instanceof RowList && left.nodes === right.nodes) {
			return combineRows(
				left,
				right,
				(isInLeft, isInRight) => isUnion || (isInLeft && isInRight === isWanted),
			);
		}
		const [one, other] = [asNodes(left, what), asNodes(right, what)];
		if (isUnion) return toValue(inDocumentOrder(one.concat(other)));
		if (one.length === 1) return other.includes(one[0]) === isWanted ? one[0] : null;
		const others = new Set(other);
		return toValue(inDocumentOrder(one.filter((node) => others.has(node) === isWanted)));
	});
	return { evaluate, gives: 'nodes' };
}
