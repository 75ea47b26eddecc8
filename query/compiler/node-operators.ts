// Comparing and combining nodes (XQuery, 3.7.3 and 3.4.2).

import { wrongType } from '../../src/model/conversion.js';
import { toValue } from '../../src/model/items.js';
import { listOf, type Sequence } from '../../src/model/sequences.js';
import {
	among,
	compareGeneric,
	type GenericNode,
	inGenericOrder,
	isGenericNode,
} from '../json-nodes/generic.js';
import { JsonNode } from '../json-nodes/node.js';
import { QueryNode } from '../nodes/node.js';
import { combineRows, RowList } from '../nodes/table/row-lists.js';
import type { Plan } from '../plans/plan.js';
import type { Scope } from '../plans/scope.js';
import type { Expressions } from '../syntax/tree.js';

function asNodes(sequence: Sequence, what: string): readonly GenericNode[] {
	const items = listOf(sequence);
	const other = items.find((item) => !isGenericNode(item));
	if (other !== undefined) throw wrongType(what, 'nodes', [other]);
	return items as readonly GenericNode[];
}

function asOptionalNode(sequence: Sequence, what: string): GenericNode | null {
	if (sequence === null || isGenericNode(sequence)) return sequence;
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
	const direction = operator === '<<' || operator.startsWith('precedes') ? -1 : 1;
	const evaluate = binary(expression, scope, (left, right) => {
		const one = asOptionalNode(left, what);
		const other = asOptionalNode(right, what);
		if (one === null || other === null) return null;
		const isSame = one === other || (one instanceof JsonNode && compareGeneric(one, other) === 0);
		if (operator === 'is' || operator === 'is-not') return isSame === (operator === 'is');
		return isSame ? operator.endsWith('-or-is') : compareGeneric(one, other) * direction > 0;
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
		if (isUnion) return toValue(inGenericOrder(one.concat(other)));
		if (one.length === 1 && one[0] instanceof QueryNode)
			return other.includes(one[0]) === isWanted ? one[0] : null;
		const isAmong = among(other);
		return toValue(inGenericOrder(one.filter((node) => isAmong(node) === isWanted)));
	});
	return { evaluate, gives: 'nodes' };
}
