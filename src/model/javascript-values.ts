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

/** Where `/core` and queries differ, each as it was released. */
export interface Dialect {
	/** Names the whole value in errors. */
	readonly what: string;
	/** An object with keys of its own is their map, whatever its class or its `toJSON`. */
	readonly prefersKeys: boolean;
	number(value: number): Atomic;
	/** Undefined for what is no node. */
	node(value: object): Item | undefined;
	callback?(value: NumberFormatter): Item;
	list(values: Iterable<unknown>): readonly unknown[];
	/** For members, when they are reached. */
	read(value: unknown): Item | null;
}

export function readValue(value: unknown, dialect: Dialect): Item | null {
	switch (typeof value) {
		case 'string':
		case 'boolean':
			return value;
		case 'number':
			return dialect.number(value);
		case 'bigint':
			return anyInteger(value);
		case 'undefined':
			return null;
		case 'object':
			return value === null ? null : fromObject(value, dialect);
		default:
			if (typeof value === 'function' && dialect.callback)
				return dialect.callback(value as NumberFormatter);
			throw unsupported(`a ${typeof value}`, dialect);
	}
}

const SERIALIZED: Dialect = {
	what: 'The value',
	prefersKeys: false,
	number: fromNumber,
	node: (value) => (isNode(value) ? new DomItem(value, domTree) : undefined),
	callback: fromFunction,
	list: Array.from,
	read: fromJavaScript,
};

export function fromJavaScript(value: unknown): Item | null {
	return readValue(value, SERIALIZED);
}

/** At the top level, any iterable but an array, a map or bytes is a sequence. */
export function isSequenceLike(value: unknown): value is Iterable<unknown> {
	return isCollection(value) && !Array.isArray(value);
}

/** A null in a sequence is no item, unless `nullItem` is given to stand for it. */
export function sequenceFromJavaScript(value: unknown, nullItem?: Item): Iterable<Item> {
	return isSequenceLike(value)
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

function unsupported(found: string, { what }: Dialect): XPathError {
	return new XPathError(
		'XPTY0004',
		`${what} has ${found}, which has no counterpart in the XPath data model.`,
	);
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

function fromObject(value: object, dialect: Dialect): Item | null {
	const { read } = dialect;
	if (Array.isArray(value)) return new ArrayItem(value, read, value);
	const node = dialect.node(value);
	if (node !== undefined) return node;
	if (isCollection(value)) return new ArrayItem(dialect.list(value), read, value);

	const className = classOf(value);
	if (className === 'Map') return fromMap(value as Map<unknown, unknown>, dialect);
	if (className === 'Date') return fromDate(value as Date, dialect);
	if (className === 'Uint8Array')
		return new TypedAtomic('base64Binary', toBase64(value as Uint8Array));
	const { toJSON } = value as { toJSON?: unknown };
	const isOpaque = typeof toJSON === 'function' || className !== 'Object';
	const isRecord =
		!isOpaque || (dialect.prefersKeys && className !== 'Error' && Object.keys(value).length > 0);
	const data: unknown = !isRecord && typeof toJSON === 'function' ? toJSON.call(value) : value;
	if (typeof data !== 'object' || data === null) return read(data);
	if (Array.isArray(data)) return new ArrayItem(data, read, value);
	if (!isRecord && classOf(data) !== 'Object')
		throw unsupported(`an object of class ${className}`, dialect);

	const record = data as Record<string, unknown>;
	const keys = Object.keys(record).filter((key) => record[key] !== undefined);
	const members = keys.map((key) => record[key]);
	return new MapItem(keys, members, true, read, value);
}

function fromMap(map: Map<unknown, unknown>, dialect: Dialect): MapItem {
	const keys = Array.from(map.keys(), (key) => {
		const item = dialect.read(key);
		if (!isAtomic(item)) throw unsupported('a Map key that is not an atomic value', dialect);
		return item;
	});
	return new MapItem(keys, Array.from(map.values()), false, dialect.read, map);
}

function fromDate(date: Date, dialect: Dialect): TypedAtomic {
	if (Number.isNaN(date.getTime())) throw unsupported('an invalid Date', dialect);
	const canonical = date
		.toISOString()
		.replace(/^(?:\+|(-))0{0,2}/, '$1')
		.replace(/\.?0*Z$/, 'Z');
	return new TypedAtomic('dateTime', canonical);
}
