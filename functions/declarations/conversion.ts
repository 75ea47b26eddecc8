// The function conversion rules (XPath 3.1, 3.1.5.2), by the types in a signature.

import { atomicOf, atomize, wrongType } from '../../src/model/conversion.js';
import {
	ArrayItem,
	type Atomic,
	IntegerAtomic,
	type Item,
	MapItem,
	NodeItem,
	numberValue,
	stringValue,
} from '../../src/model/items.js';
import { asCallable, type Callable, isCallable } from '../../src/model/lookup.js';
import { isMany, listOf, plainValue, type Sequence } from '../../src/model/sequences.js';
import { ELEMENT_NODE } from '../../src/model/tree.js';
import { splitSignature } from './signature.js';

/** What depends on the layer. The first knows few types, and so stays small. */
export interface Conversions {
	/** Undefined if the item is not of the type, and cannot become so. */
	promote(atomic: Atomic, type: string): Atomic | undefined;
	call(callee: Callable, args: readonly Sequence[]): Sequence;
	/** As fn:string. */
	stringOf?(item: Item): string;
	/** In place of `converterTo`, for types that it does not know. */
	to?: typeof converterTo;
}

/** A whole query passes its run along. */
export type Convert = (value: Sequence, run?: unknown) => unknown;

const ITEM_TESTS: Readonly<Record<string, readonly [string, (item: Item) => boolean]>> = {
	item: ['one item', () => true],
	node: ['a node', (item) => item instanceof NodeItem],
	element: [
		'an element',
		(item) => item instanceof NodeItem && item.node.nodeType === ELEMENT_NODE,
	],
	map: ['a map', (item) => item instanceof MapItem],
	array: ['an array', (item) => item instanceof ArrayItem],
	function: ['a function', isCallable],
};

const PRIMITIVES: Readonly<Record<string, (atomic: Atomic) => unknown>> = {
	string: stringValue,
	double: numberValue,
	integer: numberValue,
};

function atomicConverter(
	type: string,
	occurrence: string,
	what: string,
	{ promote }: Conversions,
	keepsAtomics: boolean,
): Convert {
	const primitive = keepsAtomics ? undefined : PRIMITIVES[type];
	const convert = (atomic: Atomic | undefined): unknown => {
		const result =
			atomic === undefined || type === 'anyAtomicType' ? atomic : promote(atomic, type);
		if (result !== undefined) return primitive ? primitive(result) : result;
		if (atomic === undefined && occurrence === '?') return undefined;
		throw wrongType(what, `an xs:${type}`, listOf(atomic ?? null));
	};
	if (occurrence === '*') {
		const atomized = (value: Sequence): readonly Atomic[] => atomize(listOf(value), what);
		return type === 'anyAtomicType' ? atomized : (value) => atomized(value).map(convert);
	}
	const plain: Convert = (value) => convert(atomicOf(plainValue(value), what));
	if (primitive === undefined) return plain;
	if (type === 'string') {
		return (value) =>
			typeof value === 'string'
				? value
				: value instanceof NodeItem
					? value.stringValue
					: plain(value);
	}
	return (value) => {
		if (value instanceof IntegerAtomic) return Number(value.value);
		return typeof value === 'number' && type === 'double' ? value : plain(value);
	};
}

/** The result is a function of JavaScript's, whose own result is converted too. */
function callbackConverter(type: string, what: string, conversions: Conversions): Convert {
	const [{ length }, returns] = splitSignature(type);
	const convert = converterTo(returns, `The result of t${what.slice(1)}`, conversions);
	return (value) => {
		const callee = asCallable(value, length, what);
		return (...args: Sequence[]) => convert(conversions.call(callee, args));
	};
}

/** `what` names the value in errors. `argument-types.ts` has the types of the results. */
export function converterTo(
	type: string,
	what: string,
	conversions: Conversions,
	keepsAtomics = false,
): Convert {
	if (type === 'item()*') return (value) => value;
	if (/^function\((?!\*)/.test(type)) return callbackConverter(type, what, conversions);
	const [, prefix, name, occurrence] = /^(xs:)?(\w+).*?([?*]?)$/.exec(type) as string[];
	if (prefix) return atomicConverter(name, occurrence, what, conversions, keepsAtomics);
	const [expected, fits] = ITEM_TESTS[name];
	const check = (value: Sequence): unknown => {
		if (value === null ? occurrence === '?' : !isMany(value) && fits(value))
			return value ?? undefined;
		throw wrongType(what, expected, listOf(value));
	};
	return occurrence === '*' ? (value) => listOf(value).map(check) : check;
}
