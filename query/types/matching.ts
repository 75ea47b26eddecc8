// XQuery, 2.5.5.

import { isOfType } from '../../functions/values/promotion.js';
import {
	ArrayItem,
	type Atomic,
	FunctionItem,
	IntegerAtomic,
	type Item,
	isAtomic,
	MapItem,
	membersOf,
	stringValue,
	typeOf,
	type Value,
} from '../../src/model/items.js';
import { isCallable } from '../../src/model/lookup.js';
import type { ExpandedName } from '../../src/model/names.js';
import { sameKey } from '../../src/model/same-key.js';
import { isMany, type Sequence } from '../../src/model/sequences.js';
import {
	ATTRIBUTE_NODE,
	COMMENT_NODE,
	DOCUMENT_NODE,
	ELEMENT_NODE,
	PROCESSING_INSTRUCTION_NODE,
	TEXT_NODE,
} from '../../src/model/tree.js';
import { isGenericNode } from '../json-nodes/generic.js';
import { JsonNode } from '../json-nodes/node.js';
import {
	ANY_NODE,
	ELEMENTS,
	NAMESPACE_NODE,
	passes,
	type StepFilter,
	stepFilter,
} from '../nodes/filters.js';
import { QueryNode } from '../nodes/node.js';
import { areAllOfType } from '../optimizations/checked-types.js';
import type { JsonNodeTest, KindTest, NodeKind } from '../syntax/tree.js';
import { RecordItem } from './records.js';
import {
	allowsEmpty,
	allowsMany,
	isItemSubtype,
	isSubsignature,
	isSubtype,
	KEY_TYPES,
	type ResolvedItemType,
	type ResolvedSignature,
	signatureOf,
	type Type,
} from './subtyping.js';

export type NodeTest = (node: QueryNode) => boolean;
type ItemTest = (item: Item) => boolean;

export const NODE_KINDS: Readonly<Record<Exclude<NodeKind, 'node'>, number>> = {
	element: ELEMENT_NODE,
	attribute: ATTRIBUTE_NODE,
	text: TEXT_NODE,
	'processing-instruction': PROCESSING_INSTRUCTION_NODE,
	comment: COMMENT_NODE,
	'document-node': DOCUMENT_NODE,
	'namespace-node': NAMESPACE_NODE,
};

/** Without a schema, a node has no other types than these. */
const ANNOTATIONS: Readonly<Record<string, readonly string[]>> = {
	element: ['anyType', 'untyped'],
	attribute: ['anyType', 'anySimpleType', 'anyAtomicType', 'untypedAtomic'],
};

const unlessAny = (part: string | undefined): string | undefined =>
	part === '*' ? undefined : part;

export function kindFilter({ nodeKind, name }: KindTest<ExpandedName>): StepFilter {
	if (nodeKind === 'element' && name === undefined) return ELEMENTS;
	return nodeKind === 'node'
		? ANY_NODE
		: stepFilter([NODE_KINDS[nodeKind]], {
				localName: unlessAny(name?.localName),
				namespaceURI: unlessAny(name?.namespaceURI),
			});
}

export function kindTest(test: KindTest<ExpandedName>): NodeTest {
	const { nodeKind, annotation, element } = test;
	if (annotation && !ANNOTATIONS[nodeKind].includes(annotation.localName)) return () => false;
	const filter = kindFilter(test);
	if (element === undefined) return (node) => passes(filter, node.kind, node);
	const isRoot = kindTest(element);
	return (node) => {
		if (node.kind !== DOCUMENT_NODE) return false;
		const content = node.children.filter(({ kind }) => kind === ELEMENT_NODE || kind === TEXT_NODE);
		return content.length === 1 && isRoot(content[0]);
	};
}

function atomicTest(type: string): ItemTest {
	const isOf = (item: Item): boolean => isAtomic(item) && isOfType(item, type);
	if (type === 'integer') return (item) => item instanceof IntegerAtomic;
	if (type === 'double') return (item) => typeof item === 'number';
	if (type === 'boolean') return (item) => typeof item === 'boolean';
	if (type === 'anyAtomicType') return isAtomic;
	return type === 'string' ? (item) => typeof item === 'string' || isOf(item) : isOf;
}

function memberTest(type: Type | undefined): (container: MapItem | ArrayItem) => boolean {
	if (type === undefined) return () => true;
	const matches = sequenceTest(type);
	return (container) => membersOf(container).every(matches);
}

/** A map or an array never changes, so one that has passed need not be looked at again. */
function remembering(test: ItemTest): ItemTest {
	const passed = new WeakSet<object>();
	return (item) => {
		if (passed.has(item as object)) return true;
		if (!test(item)) return false;
		if ((item as MapItem).size > 8) passed.add(item as object);
		return true;
	};
}

function signatureTest(signature: ResolvedSignature): ItemTest {
	const { parameters, returns } = signature;
	const hasMembers = memberTest(returns);
	return (item) => {
		if (item instanceof FunctionItem) return isSubsignature(signatureOf(item), signature);
		if (!isCallable(item) || parameters.length !== 1) return false;
		const isMap = item instanceof MapItem;
		const takesKeys = isSubtype(parameters[0], KEY_TYPES[isMap ? 'map' : 'array']);
		return takesKeys && (!isMap || allowsEmpty(returns)) && hasMembers(item);
	};
}

export function placeTest({
	key: sought,
	value,
}: JsonNodeTest<ExpandedName>): (key: Atomic | null, content: Value) => boolean {
	const matches = value && sequenceTest(value);
	const fits = (key: Atomic | null): boolean =>
		sought === null || key === null ? sought === key : sameKey(key) === sameKey(sought as Atomic);
	return (key, content) => (sought === undefined || fits(key)) && (matches?.(content) ?? true);
}

export function itemTest(type: ResolvedItemType): ItemTest {
	switch (type.kind) {
		case 'item':
			return () => true;
		case 'atomic':
			return atomicTest(type.name.localName);
		case 'node': {
			const test = kindTest(type);
			return type.isGeneric ? isGenericNode : (item) => item instanceof QueryNode && test(item);
		}
		case 'jnode': {
			const test = placeTest(type);
			return (item) => item instanceof JsonNode && test(item.key, item.content);
		}
		case 'choice': {
			const tests = type.options.map(itemTest);
			return (item) => tests.some((test) => test(item));
		}
		case 'enum':
			return (item) =>
				isAtomic(item) && typeOf(item) === 'string' && type.values.includes(stringValue(item));
		case 'record':
			return (item) => item instanceof RecordItem && isItemSubtype(item.type, type);
		case 'array': {
			if (type.value === undefined) return (item) => item instanceof ArrayItem;
			const hasMembers = memberTest(type.value);
			return remembering((item) => item instanceof ArrayItem && hasMembers(item));
		}
		case 'map': {
			if (type.key === undefined) return (item) => item instanceof MapItem;
			const isKey = itemTest(type.key);
			const hasMembers = memberTest(type.value);
			return remembering(
				(item) => item instanceof MapItem && item.keys.every(isKey) && hasMembers(item),
			);
		}
		case 'function':
			return type.signature === undefined ? isCallable : signatureTest(type.signature);
	}
}

export function sequenceTest(type: Type): (sequence: Sequence) => boolean {
	const { item } = type;
	if (item === undefined) return (sequence) => sequence === null;
	const test = itemTest(item);
	const [mayBeEmpty, mayBeMany] = [allowsEmpty(type), allowsMany(type)];
	// A declared record may hold itself, and its name tells it from others.
	const key = JSON.stringify(
		item,
		(_, part) =>
			(part?.kind === 'record' && part.name) || (typeof part === 'bigint' ? String(part) : part),
	);
	return (sequence) => {
		if (sequence === null) return mayBeEmpty;
		if (!isMany(sequence)) return test(sequence);
		return mayBeMany && (item.kind === 'item' || areAllOfType(sequence, test, key));
	};
}
