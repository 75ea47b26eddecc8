// The values that a host gives a query. Numbers are doubles, as in fontoxpath.

import { cast, isCastable } from '../../functions/values/cast.js';
import { derivesFrom } from '../../functions/values/hierarchy.js';
import { promote } from '../../functions/values/promotion.js';
import {
	type Atomic,
	type Item,
	isAtomic,
	toValue,
	typeOf,
	type Value,
} from '../../src/model/items.js';
import type { Dialect } from '../../src/model/javascript-values.js';
import { isSequenceLike, readValue } from '../../src/model/javascript-values.js';
import { decimalToString } from '../../src/model/numbers.js';
import { listOf, type Sequence } from '../../src/model/sequences.js';
import type { TreeNode } from '../../src/model/tree.js';
import { flatten } from '../../src/model/value-walker.js';
import { ofHost } from '../syntax/site.js';
import type { Type } from '../types/subtyping.js';

const LINKS = ['cloneNode', 'childNodes', 'firstChild', 'parentNode', 'ownerElement'];

/** Behind a facade a node needs nothing but its type. Other data that has a `nodeType` is no node. */
export function isHostNode(value: unknown, hasFacade: boolean): value is TreeNode {
	if (typeof (value as TreeNode | null | undefined)?.nodeType !== 'number') return false;
	return hasFacade || LINKS.some((link) => link in (value as object));
}

/** A generator can be read only once, but a compiled query may be run again with it. */
const drained = new WeakMap<object, readonly unknown[]>();

export function hostValue(value: unknown, what: string, node: Dialect['node']): Value {
	// The same object gives the same item, so that a map's index is built once.
	const known = new WeakMap<object, Item | null>();
	const dialect: Dialect = {
		what,
		node,
		number: (number) => number,
		prefersKeys: true,
		list(values) {
			const list = drained.get(values) ?? Array.from(values);
			if ('next' in values) drained.set(values, list);
			return list;
		},
		read(member) {
			if (typeof member !== 'object' || member === null) return readValue(member, dialect);
			const item = known.get(member) ?? ofHost(() => readValue(member, dialect));
			known.set(member, item);
			return item;
		},
	};
	if (!isSequenceLike(value)) return dialect.read(value);
	return toValue(ofHost(() => dialect.list(value)).flatMap((one) => dialect.read(one) ?? []));
}

function fitAtomic(atomic: Atomic, type: string): Atomic {
	if (typeOf(atomic) === 'untypedAtomic' || promote(atomic, type) !== undefined) return atomic;
	// A number stands for the digits that JavaScript shows, so 0.1 is 0.1, and 1.5 is no integer.
	const isExact =
		typeof atomic === 'number' && Number.isFinite(atomic) && derivesFrom(type, 'decimal');
	const source = isExact ? decimalToString(atomic) : atomic;
	return type !== 'NOTATION' && isCastable(source, type) ? cast(source, type) : atomic;
}

/**
 * JavaScript has few types, so a value is cast to the atomic type that is declared, if it can be. It has
 * no sequences, so where the type allows no array, that stands for its members.
 */
export function fitted(value: Sequence, type: Type | undefined): Sequence {
	const item = type?.item;
	if (item?.kind !== 'atomic' && item?.kind !== 'node' && item?.kind !== 'map') return value;
	const items = [...flatten(listOf(value), Number.POSITIVE_INFINITY)];
	if (item.kind !== 'atomic') return toValue(items);
	return toValue(items.map((one) => (isAtomic(one) ? fitAtomic(one, item.name.localName) : one)));
}
