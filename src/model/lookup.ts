// Finds the members of maps and arrays in constant time.

import { XPathError } from '../errors.js';
import { asAtomic, asInteger, wrongType } from './conversion.js';
import {
	ArrayItem,
	type Atomic,
	FunctionItem,
	type Item,
	MapItem,
	memberAt,
	stringValue,
	toValue,
	type Value,
} from './items.js';
import { type SameKey, sameKey } from './same-key.js';
import type { Sequence } from './sequences.js';
import { listOf, plainValue } from './sequences.js';

/** Up to this many keys, a search is quicker than a hash table. */
export const MAX_SEARCHED_KEYS = 16;

/** The position of each key. Of keys that are the same, which the engine allows, the first counts. */
export function positionsOf(keys: readonly Atomic[]): Map<SameKey, number> {
	const positions = new Map<SameKey, number>();
	for (let index = keys.length - 1; index >= 0; index--) positions.set(sameKey(keys[index]), index);
	return positions;
}

/** Undefined if the map has no such key. */
export function lookUp(map: MapItem, key: Atomic): Value | undefined {
	if (map.find === undefined) {
		if (map.hasDistinctKeys && typeof key === 'string' && map.size <= MAX_SEARCHED_KEYS) {
			const index = map.keys.indexOf(key);
			return index < 0 ? undefined : memberAt(map, index);
		}
		const positions = positionsOf(map.keys);
		map.find = (sought) => {
			const index = positions.get(sought);
			return index === undefined ? undefined : memberAt(map, index);
		};
	}
	return map.find(sameKey(key));
}

/** As a lookup or a call of the map has it. */
export function entryOf(map: MapItem, key: Atomic): Value {
	const value = lookUp(map, key);
	return value === undefined ? map.absent(key) : value;
}

/** `position` counts from 1. */
export function memberOf(array: ArrayItem, position: number): Value {
	if (position >= 1 && position <= array.size) return array.at(position - 1);
	throw new XPathError('FOAY0001', `An array of ${array.size} has no member ${position}.`);
}

export function asKey(items: readonly Item[]): Atomic {
	return asAtomic(items, 'The key', 'one atomic item');
}

/** Calls a map or an array as a function. */
export function lookUpIn(container: MapItem | ArrayItem, key: readonly Item[]): Value {
	if (!(container instanceof MapItem)) return memberOf(container, asInteger(key, 'The position'));
	return entryOf(container, asKey(key));
}

/** A map is a function of its key, and an array one of its position. */
export type Callable = FunctionItem | MapItem | ArrayItem;

export function isCallable(item: Sequence): item is Callable {
	return item instanceof FunctionItem || item instanceof MapItem || item instanceof ArrayItem;
}

export function arityOf(item: Callable): number {
	return item instanceof FunctionItem ? item.arity : 1;
}

function countOf(arity: number): string {
	return arity === 1 ? 'one argument' : `${arity} arguments`;
}

export function asCallable(sequence: Sequence, arity: number, what: string): Callable {
	if (!isCallable(sequence)) throw wrongType(what, 'a function', listOf(sequence));
	if (arityOf(sequence) === arity) return sequence;
	const name = sequence instanceof FunctionItem && sequence.name?.localName;
	throw new XPathError(
		'XPTY0004',
		`${what}${name ? `, ${name},` : ''} takes ${countOf(arityOf(sequence))}, but is given ${arity}.`,
	);
}

/** The number of arguments is right. */
export function callWith(callee: Callable, args: readonly Sequence[]): Sequence {
	if (!(callee instanceof FunctionItem)) return lookUpIn(callee, listOf(args[0]));
	return toValue(callee.call(...args.map(plainValue)));
}

/** For an option that is a function of one argument. */
export function asFunction(items: readonly Item[], what: string): FunctionItem['call'] {
	const callee = asCallable(toValue(items), 1, what);
	return callee instanceof FunctionItem ? callee.call : (key) => listOf(callWith(callee, [key]));
}

/** A function whose one result is taken as text, whatever its atomic type. */
export function asFormatter(items: readonly Item[], what: string): (argument: Atomic) => string {
	const call = asFunction(items, what);
	const result = `${what}'s result`;
	return (argument) => stringValue(asAtomic(call(argument), result, 'one atomic item'));
}
