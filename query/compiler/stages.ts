// The path operator (XQuery, 3.3.1.1): what each step makes of the nodes before it.

import { describeItem } from '../../src/model/conversion.js';
import { type Item, toValue } from '../../src/model/items.js';
import { isMany, listOf, type Sequence } from '../../src/model/sequences.js';
import { asGenericNodes, inGenericOrder, isGenericNode } from '../json-nodes/generic.js';
import { JsonNode } from '../json-nodes/node.js';
import { HOW_TO_USE_DRAFT } from '../language.js';
import { QueryNode } from '../nodes/node.js';
import { inDocumentOrder } from '../nodes/order.js';
import { RowList } from '../nodes/table/row-lists.js';
import { keepingResults } from '../optimizations/kept-results.js';
import { keepsFlat, keepsOrder, neededStarts } from '../optimizations/known-order.js';
import { onRowLists } from '../optimizations/row-steps.js';
import type { Stage, Step } from '../plans/paths.js';
import type { Scope } from '../plans/scope.js';
import { type Evaluate, runOf } from '../runtime/run.js';
import { gatherTurns } from '../runtime/waiting.js';
import type { Site } from '../syntax/site.js';
import type { Expression } from '../syntax/tree.js';
import { mapper } from './focus.js';
import { childrenByKeys, genericStage } from './json-steps.js';
import { selectorOf } from './steps.js';

const isNode = (item: Item): boolean => item instanceof QueryNode;

function requireNodes(input: Sequence, site: Site): readonly QueryNode[] {
	const items = listOf(input);
	const other = items.find((item) => !isNode(item));
	if (other === undefined) return items as readonly QueryNode[];
	const cure =
		typeof other === 'object' && 'members' in other
			? `; "?" looks into maps and arrays, and so do the paths of XQuery 4.0: ${HOW_TO_USE_DRAFT.slice(0, -1)}`
			: '';
	throw site.error(
		'XPTY0019',
		`What comes before "/" must be nodes, not ${describeItem(other)}${cure}.`,
	);
}

export function axisStage(step: Step, scope: Scope, site: Site): Stage {
	const select = selectorOf(step, scope);
	const { optimizes } = scope.linker;
	const selectRows = optimizes ? onRowLists(step) : undefined;
	const generic = step.jsonTest && genericStage(step, select);
	const apply: Stage['apply'] = (frame, input, isFlat) => {
		if (input instanceof QueryNode) return select(frame, input);
		if (input instanceof RowList && selectRows) return selectRows(frame, input);
		if (generic && !isFlat && !(input instanceof RowList) && !listOf(input).every(isNode))
			return generic(frame, input);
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
	const { hasJsonPaths } = scope.language;
	const { item, position, size } = inner.focus;
	const givesKeys = hasJsonPaths && !item.isRead && !position.isRead && !size.isRead;
	const evaluate: Evaluate = (frame) => {
		const node = frame[item.slot];
		return node instanceof JsonNode
			? childrenByKeys(node, body.evaluate(frame))
			: body.evaluate(frame);
	};
	const map = mapper(inner, givesKeys ? { ...body, evaluate } : body, site);
	const apply: Stage['apply'] = (frame, given) => {
		const isKnown = given instanceof QueryNode || given instanceof RowList;
		const input = isKnown
			? given
			: toValue(
					hasJsonPaths ? asGenericNodes(given, 'What comes before "/"') : requireNodes(given, site),
				);
		const result = map(frame, input);
		if (!isMany(result)) return result;
		const items = listOf(result);
		if (items.every(isGenericNode)) return toValue(inGenericOrder(items));
		if (!isLast || !items.some(isGenericNode)) return result;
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
