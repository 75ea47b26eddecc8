// The function conversion rules (XPath 3.1, 3.1.5.2), for the parameters of pure functions.

import { asAtomic, asMap, atomize, typedValueOf, wrongType } from '../../src/model/conversion.js';
import {
	ArrayItem,
	type Atomic,
	IntegerAtomic,
	isAtomic,
	itemsOf,
	MapItem,
	NodeItem,
	numberValue,
	stringValue,
	type Value,
} from '../../src/model/items.js';
import type { Parameter } from '../context/call-context.js';
import { promote } from '../values/promotion.js';

/** The one atomic item that a value holds, if it holds any. */
export function atomicOf(value: Value, what: string): Atomic | undefined {
	if (value === null) return undefined;
	if (isAtomic(value)) return value;
	if (value instanceof NodeItem) return typedValueOf(value);
	const atomics = atomize(itemsOf(value), what);
	if (atomics.length > 1) throw wrongType(what, 'at most one item', atomics);
	return atomics[0];
}

function promoted(atomic: Atomic | undefined, type: string, what: string): Atomic {
	const result = atomic === undefined ? undefined : promote(atomic, type);
	if (result === undefined) throw wrongType(what, `an xs:${type}`, itemsOf(atomic ?? null));
	return result;
}

export function one(type: string): Parameter<Atomic> {
	return {
		type,
		convert: (value, what) => promoted(atomicOf(value, what), type, what),
	};
}

export function maybe(type: string): Parameter<Atomic | undefined> {
	return {
		type: `${type}?`,
		convert(value, what) {
			const atomic = atomicOf(value, what);
			return atomic === undefined ? undefined : promoted(atomic, type, what);
		},
	};
}

export function many(type: string): Parameter<readonly Atomic[]> {
	return {
		type: `${type}*`,
		convert: (value, what) =>
			atomize(itemsOf(value), what).map((atomic) => promoted(atomic, type, what)),
	};
}

export const MAYBE_ATOMIC: Parameter<Atomic | undefined> = {
	type: 'anyAtomicType?',
	convert: atomicOf,
};

export const ATOMICS: Parameter<readonly Atomic[]> = {
	type: 'anyAtomicType*',
	convert: (value, what) => atomize(itemsOf(value), what),
};

export const ITEMS: Parameter<Value> = { type: 'item()*', convert: (value) => value };

function asText(value: Value, what: string): string | undefined {
	if (typeof value === 'string') return value;
	if (value instanceof NodeItem) return value.stringValue;
	const atomic = atomicOf(value, what);
	return atomic === undefined ? undefined : stringValue(promoted(atomic, 'string', what));
}

export const MAYBE_STRING: Parameter<string | undefined> = { type: 'string?', convert: asText };

/** The empty sequence stands for the empty string. */
export const TEXT: Parameter<string> = {
	type: 'string?',
	convert: (value, what) => asText(value, what) ?? '',
};

export const STRING: Parameter<string> = {
	type: 'string',
	convert: (value, what) => asText(value, what) ?? stringValue(promoted(undefined, 'string', what)),
};

function number(type: string): Parameter<number> {
	return {
		type,
		convert(value, what) {
			if (value instanceof IntegerAtomic) return Number(value.value);
			if (typeof value === 'number' && type === 'double') return value;
			return numberValue(promoted(atomicOf(value, what), type, what));
		},
	};
}

export const DOUBLE = number('double');

/** For positions and the like, which need not be exact beyond the safe integers. */
export const INTEGER = number('integer');

export const MAP: Parameter<MapItem> = {
	type: 'map(*)',
	convert: (value, what) => (value instanceof MapItem ? value : asMap(itemsOf(value), what)),
};

export const ARRAY: Parameter<ArrayItem> = {
	type: 'array(*)',
	convert(value, what) {
		if (value instanceof ArrayItem) return value;
		throw wrongType(what, 'an array', itemsOf(value));
	},
};

export const KEY: Parameter<Atomic> = {
	type: 'anyAtomicType',
	convert: (value, what) => atomicOf(value, what) ?? asAtomic([], what, 'one atomic item'),
};
