// Axis steps (XQuery, 3.3.2).

import { toValue } from '../../src/model/items.js';
import { ATTRIBUTE_NODE, ELEMENT_NODE } from '../../src/model/tree.js';
import { AXES, isReverse } from '../nodes/axes.js';
import type { QueryNode } from '../nodes/node.js';
import { earlySelector } from '../optimizations/early-steps.js';
import { searchingDom } from '../optimizations/element-search.js';
import { keepingSelections } from '../optimizations/kept-selections.js';
import type { Frame, Run } from '../runtime/run.js';
import { runOf } from '../runtime/run.js';
import { listOf, type Sequence } from '../runtime/sequences.js';
import type { Expressions } from '../syntax/tree.js';
import { kindTest, type NodeTest, nameTest } from '../types/matching.js';
import { compilePredicate, type Predicate } from './predicates.js';
import type { Scope } from './scope.js';
import { resolveKindTest } from './types.js';

export interface Step {
	readonly axis: string;
	readonly test: NodeTest;
	/** The same for all steps with this test. */
	readonly testKey: string;
	/** No child passes its test but an element. */
	readonly isForElements?: boolean;
	/** Of a name test that has one. */
	readonly localName?: string | undefined;
	readonly predicates: readonly Predicate[];
}

export function compileStep({ axis, test, predicates }: Expressions['step'], scope: Scope): Step {
	const compiled = predicates.map((predicate) => compilePredicate(predicate, scope));
	if (test.kind === 'node') {
		const resolved = resolveKindTest(test, scope);
		return {
			axis,
			test: kindTest(resolved),
			testKey: JSON.stringify(resolved),
			predicates: compiled,
		};
	}
	const { prefix, localName } = test.name;
	const resolve = (): string =>
		(axis === 'attribute' ? scope.resolve(test.name) : scope.resolveElement(test.name))
			.namespaceURI;
	const name = {
		localName: localName === '*' ? undefined : localName,
		namespaceURI: prefix === '*' ? undefined : resolve(),
	};
	const kind = axis === 'attribute' ? ATTRIBUTE_NODE : ELEMENT_NODE;
	return {
		axis,
		test: nameTest(kind, name),
		testKey: JSON.stringify(name),
		isForElements: kind === ELEMENT_NODE,
		localName: name.localName,
		predicates: compiled,
	};
}

/** Gives the nodes that pass a step's test, in the order of its axis. */
export type Candidates = (node: QueryNode, run: Run) => Sequence;

function passing(nodes: readonly QueryNode[], test: NodeTest): Sequence {
	let first: QueryNode | null = null;
	let all: QueryNode[] | undefined;
	for (let index = 0; index < nodes.length; index++) {
		const node = nodes[index];
		if (!test(node)) continue;
		if (first === null) first = node;
		else if (all === undefined) all = [first, node];
		else all.push(node);
	}
	return all ?? first;
}

function candidatesOf({ axis, test, isForElements }: Step): Candidates {
	if (axis === 'child' && isForElements) return (node) => passing(node.elements, test);
	if (axis === 'child') return (node) => passing(node.children, test);
	if (axis === 'attribute') return (node) => passing(node.attributes, test);
	const walk = AXES[axis];
	return (start, run) => {
		const found: QueryNode[] = [];
		walk(start, (node) => {
			run.spend(1);
			if (test(node)) found.push(node);
			return false;
		});
		return toValue(found);
	};
}

/** Gives what a step selects from one node, in document order. */
export type Select = (frame: Frame, node: QueryNode) => Sequence;

export function selectorOf(step: Step, { linker }: Scope): Select {
	const plain = candidatesOf(step);
	const candidates = linker.optimizes ? keepingSelections(searchingDom(plain, step), step) : plain;
	const { predicates } = step;
	let select: Select = (frame, node) => {
		let nodes = candidates(node, runOf(frame));
		for (let index = 0; index < predicates.length; index++)
			nodes = predicates[index].filter(frame, nodes);
		return nodes;
	};
	if (linker.optimizes) select = earlySelector(step, select);
	if (!isReverse(step.axis)) return select;
	return (frame, node) => toValue(listOf(select(frame, node)).toReversed());
}
