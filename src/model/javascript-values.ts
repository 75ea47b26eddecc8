import { XPathError } from '../errors.js';
import { toBase64 } from './binary.js';
import {
	ArrayItem,
	type Atomic,
	anyInteger,
	DomItem,
	exactNumber,
	FunctionItem,
	type Item,
	integer,
	isAtomic,
	itemsOf,
	MapItem,
	numberValue,
	stringValue,
	TypedAtomic,
} from './items.js';
import { domTree, type TreeNode } from './tree.js';

/** Reads a JavaScript value as an item. Members are read when they are reached. */
export function fromJavaScript(value: unknown): Item | null {
	switch (typeof value) {
		case 'string':
		case 'boolean':
			return value;
		case 'number':
			return fromNumber(value);
		case 'bigint':
			return anyInteger(value);
		case 'undefined':
			return null;
		case 'function':
			return fromFunction(value as NumberFormatter);
		case 'object':
			return value === null ? null : fromObject(value);
		default:
			throw unsupported('A symbol');
	}
}

/**
 * The items of a top-level value: any iterable but an array, a map or bytes is a sequence. A null
 * in it is no item, unless `nullItem` is given to stand for it.
 */
export function sequenceFromJavaScript(value: unknown, nullItem?: Item): Iterable<Item> {
	return isCollection(value) && !Array.isArray(value)
		? itemsFromIterable(value, nullItem)
		: itemsOf(fromJavaScript(value));
}

function* itemsFromIterable(
	values: Iterable<unknown>,
	nullItem: Item | undefined,
): Generator<Item> {
	for (const value of values) {
		const item = fromJavaScript(value) ?? nullItem;
		if (item !== undefined) yield item;
	}
}

function unsupported(what: string): XPathError {
	return new XPathError('XPTY0004', `${what} has no counterpart in the XPath data model.`);
}

/** As an xs:double, 25000000 would be written 2.5E7, which no JavaScript caller expects. */
function fromNumber(value: number): Atomic {
	const text = String(value);
	if (!Number.isFinite(value) || Object.is(value, -0) || text.includes('e')) return value;
	return Number.isSafeInteger(value) ? integer(value) : exactNumber(text);
}

/** Gets a number, and its string value, which may have more digits; returns its JSON text. */
export type NumberFormatter = (value: number, text: string) => string;

function fromFunction(callback: NumberFormatter): FunctionItem {
	return new FunctionItem(undefined, 1, (value) => {
		const number = value as Atomic;
		return itemsOf(fromJavaScript(callback(numberValue(number), stringValue(number))));
	});
}

/** Works across realms, unlike `instanceof`. */
function classOf(value: object): string {
	return Object.prototype.toString.call(value).slice(8, -1);
}

/** Data that merely has a `nodeType` key is no node. */
function isNode(value: object): value is TreeNode {
	return 'nodeType' in value && typeof (value as { cloneNode?: unknown }).cloneNode === 'function';
}

function isCollection(value: unknown): value is Iterable<unknown> {
	if (typeof value !== 'object' || value === null || !(Symbol.iterator in value)) return false;
	return !isNode(value) && !['Map', 'Uint8Array', 'String'].includes(classOf(value));
}

function fromObject(value: object): Item | null {
	if (Array.isArray(value)) return new ArrayItem(value, fromJavaScript, value);
	if (isNode(value)) return new DomItem(value, domTree);
	if (isCollection(value)) return new ArrayItem(Array.from(value), fromJavaScript, value);

	const className = classOf(value);
	if (className === 'Map') return fromMap(value as Map<unknown, unknown>);
	if (className === 'Date') return fromDate(value as Date);
	if (className === 'Uint8Array') {
		return new TypedAtomic('base64Binary', toBase64(value as Uint8Array));
	}
	const { toJSON } = value as { toJSON?: unknown };
	const data: unknown = typeof toJSON === 'function' ? toJSON.call(value) : value;
	if (typeof data !== 'object' || data === null) return fromJavaScript(data);
	if (Array.isArray(data)) return new ArrayItem(data, fromJavaScript, value);
	if (classOf(data) !== 'Object') throw unsupported(`An object of class ${className}`);

	const record = data as Record<string, unknown>;
	const keys = Object.keys(record).filter((key) => record[key] !== undefined);
	const members = keys.map((key) => record[key]);
	return new MapItem(keys, members, true, fromJavaScript, value);
}

function fromMap(map: Map<unknown, unknown>): MapItem {
	const keys = Array.from(map.keys(), (key) => {
		const item = fromJavaScript(key);
		if (!isAtomic(item)) throw unsupported('A Map key that is not an atomic value');
		return item;
	});
	return new MapItem(keys, Array.from(map.values()), false, fromJavaScript, map);
}

export function fromDate(date: Date): TypedAtomic {
	if (Number.isNaN(date.getTime())) throw unsupported('An invalid Date');
	const canonical = date
		.toISOString()
		.replace(/^(?:\+|(-))0{0,2}/, '$1')
		.replace(/\.?0*Z$/, 'Z');
	return new TypedAtomic('dateTime', canonical);
}
