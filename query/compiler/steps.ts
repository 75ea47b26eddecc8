// Axis steps (XQuery, 3.3.2).

import { type Item, toValue } from '../../src/model/items.js';
import { listOf, push } from '../../src/model/sequences.js';
import { AXES, isReverse } from '../nodes/axes.js';
import { ANY_NODE, passes } from '../nodes/filters.js';
import { earlySelector } from '../optimizations/early-steps.js';
import { withJoinedKeys } from '../optimizations/join-rewriting.js';
import { keepingSelections } from '../optimizations/kept-selections.js';
import { onRows } from '../optimizations/row-steps.js';
import { nameFilter } from '../plans/name-tests.js';
import type { Candidates, Select, Step } from '../plans/paths.js';
import type { Scope } from '../plans/scope.js';
import { runOf } from '../runtime/run.js';
import type { Expression, Expressions, NodeTest } from '../syntax/tree.js';
import { kindFilter, kindTest } from '../types/matching.js';
import { jsonTestOf } from './json-steps.js';
import { compilePredicate } from './predicates.js';
import { resolveKindTest } from './types.js';

/** As the engine does, `*[self::a]` asks a facade for no more than `a` does. */
function selfBucket(predicate: Expression | undefined): string | undefined {
	if (predicate?.kind !== 'step' || predicate.axis !== 'self' || predicate.test.kind !== 'name')
		return undefined;
	const { localName } = predicate.test.name;
	return localName === '*' ? undefined : `name-${localName}`;
}

function testOnAxis(
	axis: string,
	test: NodeTest,
	scope: Scope,
	bucket?: string,
): Pick<Step, 'filter' | 'test' | 'testKey'> {
	if (test.kind === 'name') {
		const filter = nameFilter(axis, test.name, scope, bucket);
		return { filter, testKey: JSON.stringify(filter) };
	}
	if (test.kind === 'node') {
		const resolved = resolveKindTest(test, scope);
		const isPlain = resolved.annotation === undefined && resolved.element === undefined;
		return {
			filter: kindFilter(resolved),
			test: isPlain ? undefined : kindTest(resolved),
			testKey: JSON.stringify(resolved),
		};
	}
	// No node of XML is a jnode().
	const options =
		test.kind === 'union' ? test.tests.map((one) => testOnAxis(axis, one, scope)) : [];
	return {
		filter: ANY_NODE,
		test: (node) =>
			options.some((one) => passes(one.filter, node.kind, node) && (one.test?.(node) ?? true)),
		testKey: `(${options.map(({ testKey }) => testKey)})`,
	};
}

export function compileStep({ axis, test, predicates }: Expressions['step'], scope: Scope): Step {
	const compiled = (scope.linker.optimizes ? withJoinedKeys(predicates) : predicates).map(
		(predicate) => compilePredicate(predicate, scope),
	);
	const jsonTest = scope.language.hasJsonPaths ? jsonTestOf(test, scope) : undefined;
	return {
		axis,
		...testOnAxis(axis, test, scope, selfBucket(predicates[0])),
		jsonTest,
		predicates: compiled,
	};
}

function candidatesOf({ axis, filter, test }: Step): Candidates {
	if (axis === 'child' && !test) return (node) => toValue(node.childrenThatPass(filter));
	if (axis === 'attribute' && !test) return (node) => toValue(node.attributesThatPass(filter));
	const walk = AXES[axis];
	return (start, run) => {
		const found: Item[] = [];
		walk(start, filter, (node) => {
			run.spend(1);
			if (test === undefined || test(node)) push(found, node);
			return false;
		});
		return toValue(found);
	};
}

export function selectorOf(step: Step, { linker }: Scope): Select {
	const plain = candidatesOf(step);
	const candidates = linker.optimizes ? keepingSelections(onRows(plain, step), step) : plain;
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
