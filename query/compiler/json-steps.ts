// What a step makes of maps, arrays and JNodes.

import { qname } from '../../functions/values/names.js';
import { atomize } from '../../src/model/conversion.js';
import { isAtomic, isStringLike, stringValue, toValue } from '../../src/model/items.js';
import type { ExpandedName } from '../../src/model/names.js';
import { sameKey } from '../../src/model/same-key.js';
import { concatenate, listOf, type Sequence } from '../../src/model/sequences.js';
import { type JsonTest, jsonAxis } from '../json-nodes/axes.js';
import { asGenericNodes, type GenericNode, inGenericOrder } from '../json-nodes/generic.js';
import { JsonNode } from '../json-nodes/node.js';
import { isReverse } from '../nodes/axes.js';
import type { Select, Step } from '../plans/paths.js';
import type { Plan } from '../plans/plan.js';
import type { Scope } from '../plans/scope.js';
import { type Frame, runOf } from '../runtime/run.js';
import { gatherTurns } from '../runtime/waiting.js';
import type { Expressions, JsonNodeTest, NodeTest, QName } from '../syntax/tree.js';
import { placeTest } from '../types/matching.js';
import { readFocus } from './focus.js';
import { resolveItemType } from './types.js';

const NOTHING: JsonTest = { passes: () => false };

/** A name without a prefix is that string as a key. Any name is also that xs:QName. */
function nameTest(written: QName, scope: Scope): JsonTest {
	const { prefix, localName, uri } = written;
	if (prefix === '*' && localName === '*') return { passes: () => true };
	const { namespaceURI } = scope.resolveTest(written);
	const text = (prefix === '' || prefix === '*') && uri === undefined ? localName : undefined;
	const isExact = localName !== '*' && namespaceURI !== '*';
	const exact = qname({ prefix: '', localName, namespaceURI });
	return {
		keys: isExact ? [...(text === undefined ? [] : [text]), exact] : undefined,
		passes(key) {
			if (typeof key !== 'object' || key === null) return key === text;
			const { name } = key;
			if (name === undefined) return isStringLike(key) && key.text === text;
			return (
				(localName === '*' || name.localName === localName) &&
				(namespaceURI === '*' || name.namespaceURI === namespaceURI)
			);
		},
	};
}

export function jsonTestOf(test: NodeTest, scope: Scope): JsonTest {
	if (test.kind === 'name') return nameTest(test.name, scope);
	if (test.kind === 'node') return test.isGeneric ? { passes: () => true } : NOTHING;
	if (test.kind === 'type')
		return { passes: placeTest(resolveItemType(test.type, scope) as JsonNodeTest<ExpandedName>) };
	const tests = test.tests.map((one) => jsonTestOf(one, scope));
	return {
		passes: (key, content, isPosition) => tests.some((one) => one.passes(key, content, isPosition)),
	};
}

/** For an input that is not all nodes of XML. `select` is the step for those. */
export function genericStage(
	{ axis, jsonTest, predicates }: Step,
	select: Select,
): (frame: Frame, input: Sequence) => Sequence {
	const walk = jsonAxis(axis);
	function selectJson(frame: Frame, node: JsonNode): Sequence {
		let found: Sequence = toValue(walk(node, jsonTest as JsonTest, runOf(frame)));
		for (const { filter } of predicates) found = filter(frame, found);
		return isReverse(axis) ? toValue(listOf(found).toReversed()) : found;
	}
	return (frame, input) => {
		if (input instanceof JsonNode) return selectJson(frame, input);
		const starts = asGenericNodes(input, 'What a path starts from');
		runOf(frame).spend(starts.length);
		const found = gatherTurns(starts.length, (index) => {
			const start = starts[index];
			return start instanceof JsonNode ? selectJson(frame, start) : select(frame, start);
		});
		return starts.length === 1 ? found : toValue(inGenericOrder(listOf(found) as GenericNode[]));
	};
}

/** After a JNode, atomic items that do not depend on it are the keys of its children. */
export function childrenByKeys(node: JsonNode, keys: Sequence): Sequence {
	return concatenate(
		listOf(keys).map((key) => (isAtomic(key) ? toValue(node.childrenAt(key)) : key)),
	);
}

export function compileKeyTest({ keys, at }: Expressions['key test'], scope: Scope): Plan {
	const site = scope.site(at);
	const readKeys = scope.with({ focus: undefined }).compile(keys).evaluate;
	const readNode = readFocus('item', scope, site);
	const evaluate = site.guard((frame: Frame) => {
		const node = readNode(frame) as GenericNode;
		const sought = atomize(listOf(readKeys(frame)), 'A key');
		if (node instanceof JsonNode) {
			const { key } = node;
			return key !== null && sought.map(sameKey).includes(sameKey(key));
		}
		return sought.some((one) => {
			const name = typeof one === 'object' ? one.name : undefined;
			if (name) return name.localName === node.localName && name.namespaceURI === node.namespaceURI;
			return isStringLike(one) && stringValue(one) === node.localName;
		});
	});
	return { evaluate, gives: 'boolean' };
}
