// The function conversion rules (XPath 3.1, 3.1.5.2), for arguments, options and parameters.
// `what` names the thing being converted, as the subject of a sentence.

import { quote, XPathError } from '../errors.js';
import { collapseWhitespace } from './characters.js';
import {
	ArrayItem,
	type Atomic,
	type Item,
	isAtomic,
	isStringLike,
	itemsOf,
	JsonNodeItem,
	MapItem,
	NodeItem,
	numberValue,
	stringValue,
	typeOf,
	untyped,
	type Value,
} from './items.js';
import { ATTRIBUTE_NODE, COMMENT_NODE, PROCESSING_INSTRUCTION_NODE } from './tree.js';
import { flatten } from './value-walker.js';

export function describeItem(item: Item): string {
	if (isAtomic(item)) return `the xs:${typeOf(item)} ${quote(stringValue(item))}`;
	if (item instanceof NodeItem) {
		return item.node.nodeType === ATTRIBUTE_NODE ? `the attribute ${item.node.nodeName}` : 'a node';
	}
	if (item instanceof MapItem) return 'a map';
	if (item instanceof JsonNodeItem) return 'a JNode';
	return item instanceof ArrayItem ? 'an array' : `a function of arity ${item.arity}`;
}

export function wrongType(what: string, expected: string, items: ArrayLike<Item>): XPathError {
	let found = items.length === 0 ? 'an empty sequence' : `${items.length} items`;
	if (items.length === 1) found = describeItem(items[0]);
	return new XPathError('XPTY0004', `${what} must be ${expected}, not ${found}.`);
}

/** Without a schema, it is untyped unless the node is of a kind that has no type. */
export function typedValueOf(item: NodeItem): Atomic {
	const { node, stringValue: text } = item;
	const { nodeType } = node;
	return nodeType === COMMENT_NODE || nodeType === PROCESSING_INSTRUCTION_NODE || node.isNamespace
		? text
		: untyped(text);
}

export function atomize(items: readonly Item[], what: string): readonly Atomic[] {
	if (items.every(isAtomic)) return items;
	const isFlat = items.every((item) => item instanceof NodeItem);
	return (isFlat ? items : [...flatten(items, Number.POSITIVE_INFINITY)]).map((item) => {
		if (isAtomic(item)) return item;
		if (item instanceof NodeItem) return typedValueOf(item);
		throw new XPathError(
			'FOTY0013',
			`${what} is ${describeItem(item)}, which has no atomic value.`,
		);
	});
}

/** The one atomic item that a value holds, if it holds any. */
export function atomicOf(value: Value, what: string): Atomic | undefined {
	if (value === null) return undefined;
	if (isAtomic(value)) return value;
	if (value instanceof NodeItem) return typedValueOf(value);
	const atomics = atomize(itemsOf(value), what);
	if (atomics.length > 1) throw wrongType(what, 'at most one item', atomics);
	return atomics[0];
}

export function asAtomic(items: readonly Item[], what: string, expected: string): Atomic {
	const atomics = atomize(items, what);
	if (atomics.length !== 1) throw wrongType(what, expected, atomics);
	return atomics[0];
}

export function asString(items: readonly Item[], what: string): string {
	const atomic = asAtomic(items, what, 'an xs:string');
	if (!isStringLike(atomic)) throw wrongType(what, 'an xs:string', [atomic]);
	return stringValue(atomic);
}

export function asOptionalString(items: readonly Item[], what: string): string | undefined {
	const atomics = atomize(items, what);
	return atomics.length === 0 ? undefined : asString(atomics, what);
}

/** The lexical forms of xs:boolean. */
export function parseBoolean(text: string): boolean | undefined {
	const token = collapseWhitespace(text);
	if (token === 'true' || token === '1') return true;
	return token === 'false' || token === '0' ? false : undefined;
}

export function asBoolean(items: readonly Item[], what: string): boolean {
	const expected = 'an xs:boolean, true() or false()';
	const atomic = asAtomic(items, what, expected);
	if (typeof atomic === 'boolean') return atomic;
	if (typeOf(atomic) !== 'untypedAtomic') throw wrongType(what, expected, [atomic]);
	const value = parseBoolean(stringValue(atomic));
	if (value !== undefined) return value;
	throw new XPathError('FORG0001', `${what} must be ${expected}, not ${describeItem(atomic)}.`);
}

export function asMap(items: readonly Item[], what: string): MapItem {
	if (items.length === 1 && items[0] instanceof MapItem) return items[0];
	throw wrongType(what, 'a map', items);
}

export function asInteger(items: readonly Item[], what: string): number {
	const atomic = asAtomic(items, what, 'an xs:integer');
	const type = typeOf(atomic);
	if (type === 'integer') return numberValue(atomic);
	if (type !== 'untypedAtomic') throw wrongType(what, 'an xs:integer', [atomic]);
	if (/^\s*[+-]?\d+\s*$/.test(stringValue(atomic))) return numberValue(atomic);
	throw new XPathError('FORG0001', `${what} must be an xs:integer, not ${describeItem(atomic)}.`);
}

export function asArray(items: readonly Item[], what: string): ArrayItem {
	if (items.length === 1 && items[0] instanceof ArrayItem) return items[0];
	throw wrongType(what, 'an array', items);
}
