// JavaScript's values as a query's, by fontoxpath's rules. Members are read when they are reached.

import { cast, isCastable } from '../../functions/values/cast.js';
import { derivesFrom } from '../../functions/values/hierarchy.js';
import { promote } from '../../functions/values/promotion.js';
import { XPathError } from '../../src/errors.js';
import {
	ArrayItem,
	type Atomic,
	anyInteger,
	type Item,
	isAtomic,
	MapItem,
	toValue,
	typeOf,
	type Value,
} from '../../src/model/items.js';
import { fromDate } from '../../src/model/javascript-values.js';
import { decimalToString } from '../../src/model/numbers.js';
import { listOf, type Sequence } from '../../src/model/sequences.js';
import type { TreeNode } from '../../src/model/tree.js';
import { flatten } from '../../src/model/value-walker.js';

/** Gives a reader that makes the same item of the same object, so that a map's index is built once. */
export function javaScriptReader(
	readNode: (node: TreeNode) => Item,
): (value: unknown) => Item | null {
	const known = new WeakMap<object, Item>();
	function readObject(value: object): Item {
		if ('nodeType' in value && value.nodeType) return readNode(value as TreeNode);
		if (Array.isArray(value)) return new ArrayItem(value, read, value);
		if (Object.prototype.toString.call(value) === '[object Date]') return fromDate(value as Date);
		const record = value as Record<string, unknown>;
		const keys = Object.keys(record).filter((key) => record[key] !== undefined);
		const members = keys.map((key) => record[key]);
		return new MapItem(keys, members, true, read, value);
	}
	function read(value: unknown): Item | null {
		if (typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean')
			return value;
		if (value === null || value === undefined) return null;
		if (typeof value === 'bigint') return anyInteger(value);
		if (typeof value !== 'object') {
			throw new XPathError(
				'XPTY0004',
				`A ${typeof value} of JavaScript's cannot be given to a query.`,
			);
		}
		const item = known.get(value) ?? readObject(value);
		known.set(value, item);
		return item;
	}
	return read;
}

function fitAtomic(atomic: Atomic, type: string): Atomic {
	if (typeOf(atomic) === 'untypedAtomic' || promote(atomic, type) !== undefined) return atomic;
	// A number stands for the digits that JavaScript shows, so 0.1 is 0.1, and 1.5 is no integer.
	const isExact =
		typeof atomic === 'number' && Number.isFinite(atomic) && derivesFrom(type, 'decimal');
	const source = isExact ? decimalToString(atomic) : atomic;
	return type !== 'NOTATION' && isCastable(source, type) ? cast(source, type) : atomic;
}

/** JavaScript has few types, so a value is cast to the atomic type that is declared, if it can be. */
export function fitted(value: Sequence, type: string | undefined): Sequence {
	if (type === undefined) return value;
	const items = [...flatten(listOf(value), Number.POSITIVE_INFINITY)];
	return toValue(items.map((item) => (isAtomic(item) ? fitAtomic(item, type) : item))) as Value;
}
