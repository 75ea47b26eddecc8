// The path operator (XQuery, 3.3.1.1): what each step makes of the nodes before it.

import { describeItem } from '../../src/model/conversion.js';
import { type Item, toValue } from '../../src/model/items.js';
import { isMany, listOf, type Sequence } from '../../src/model/sequences.js';
import { QueryNode } from '../nodes/node.js';
import { inDocumentOrder } from '../nodes/order.js';
import { RowList } from '../nodes/table/row-lists.js';
import { keepingResults } from '../optimizations/kept-results.js';
import { keepsFlat, keepsOrder, neededStarts } from '../optimizations/known-order.js';
import { onRowLists } from '../optimizations/row-steps.js';
import type { Stage, Step } from '../plans/paths.js';
import type { Scope } from '../plans/scope.js';
import { runOf } from '../runtime/run.js';
import { gatherTurns } from '../runtime/waiting.js';
import type { Site } from '../syntax/site.js';
import type { Expression } from '../syntax/tree.js';
import { mapper } from './focus.js';
import { selectorOf } from './steps.js';

const isNode = (item: Item): boolean => item instanceof QueryNode;

function requireNodes(input: Sequence, site: Site): readonly QueryNode[] {
	const items = listOf(input);
	const other = items.find((item) => !isNode(item));
	if (other === undefined) return items as readonly QueryNode[];
	const cure =
		typeof other === 'object' && 'members' in other ? '; "?" looks into maps and arrays' : '';
	throw site.error(
		'XPTY0019',
		`What comes before "/" must be nodes, not ${describeItem(other)}${cure}.`,
	);
}

export function axisStage(step: Step, scope: Scope, site: Site): Stage {
	const select = selectorOf(step, scope);
	const { optimizes } = scope.linker;
	const selectRows = optimizes ? onRowLists(step) : undefined;
	const apply: Stage['apply'] = (frame, input, isFlat) => {
		if (input instanceof QueryNode) return select(frame, input);
		if (input instanceof RowList && selectRows) return selectRows(frame, input);
		const all =
			isFlat || input instanceof RowList
				? (listOf(input) as QueryNode[])
				: inDocumentOrder(requireNodes(input, site));
		const starts = optimizes ? neededStarts(all, step) : all;

		runOf(frame).spend(starts.length);
		const found = gatherTurns(starts.length, (index) => select(frame, starts[index]));
		return optimizes && keepsOrder(step.axis, isFlat)
			? found
			: toValue(inDocumentOrder(listOf(found) as QueryNode[]));
	};
	return {
		apply: step.predicates.every(({ isClosed }) => isClosed) ? keepingResults(apply, scope) : apply,
		keepsFlat: optimizes && keepsFlat(step.axis),
		gives: 'nodes',
	};
}

export function expressionStage(expression: Expression, scope: Scope, isLast: boolean): Stage {
	const inner = scope.inLoop().refocused();
	const body = inner.compile(expression);
	const site = scope.site(expression.at);
	const map = mapper(inner, body, site);
	const apply: Stage['apply'] = (frame, input) => {
		if (!(input instanceof QueryNode || input instanceof RowList)) requireNodes(input, site);
		const result = map(frame, input);
		if (!isMany(result)) return result;
		const items = listOf(result);
		if (items.every(isNode)) return toValue(inDocumentOrder(items as readonly QueryNode[]));
		if (!isLast || !items.some(isNode)) return result;
		throw site.error('XPTY0018', 'The last step of a path gives both nodes and other items.');
	};
	return {
		apply: inner.encloses(body) ? keepingResults(apply, scope) : apply,
		keepsFlat: false,
		gives: body.gives === 'boolean' ? 'no numbers' : body.gives,
	};
}

export function pipeline(stages: readonly Stage[]): Stage['apply'] {
	if (stages.length === 1) return stages[0].apply;
	return (frame, input, isInputFlat) => {
		let value = input;
		let isFlat = isInputFlat;
		for (let index = 0; index < stages.length && value !== null; index++) {
			const stage = stages[index];
			isFlat ||= value instanceof QueryNode;
			value = stage.apply(frame, value, isFlat);
			isFlat &&= stage.keepsFlat;
		}
		return value;
	};
}
