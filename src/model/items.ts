import type { Name } from './names.js';
import { doubleToString, parseDouble } from './numbers.js';
import type { Tree, TreeNode } from './tree.js';

/** xs:string, xs:double and xs:boolean are JavaScript's own, since JSON is made of them. */
export type Atomic = string | number | boolean | TypedAtomic;
export type Item = Atomic | NodeItem | MapItem | ArrayItem | FunctionItem;

/** A sequence: null is the empty one, and an array holds two items or more. */
export type Value = Item | null | readonly Item[];

/** Turns a member of a host's own map or array into a value, when it is first needed. */
export type MemberReader = (member: never) => Value;

// An item's `origin` is the host's object that it stands for, if any.

export class TypedAtomic {
	constructor(
		/** The local name of the primitive type, or `integer`. */
		readonly type: string,
		/** The string value. */
		readonly text: string,
		readonly origin?: unknown,
		/** Of an xs:QName. */
		readonly name?: Name,
	) {}
}

export class NodeItem {
	constructor(
		readonly node: TreeNode,
		readonly tree: Tree,
		readonly origin?: unknown,
	) {}
}

export class ArrayItem {
	constructor(
		readonly members: readonly unknown[],
		readonly read?: MemberReader,
		readonly origin?: unknown,
	) {}
}

export class MapItem {
	constructor(
		readonly keys: readonly Atomic[],
		/** The value of each key. */
		readonly members: readonly unknown[],
		/** True if it is known that no two keys have the same string value. */
		readonly hasDistinctKeys: boolean,
		readonly read?: MemberReader,
		readonly origin?: unknown,
	) {}
}

export class FunctionItem {
	constructor(
		readonly name: Name | undefined,
		readonly arity: number,
		readonly call: (argument: Atomic) => readonly Item[],
		readonly origin?: unknown,
	) {}
}

export function memberAt({ members, read }: ArrayItem | MapItem, index: number): Value {
	return read === undefined ? (members[index] as Value) : read(members[index] as never);
}

export function isSequence(value: Value): value is readonly Item[] {
	return Array.isArray(value);
}

export function itemsOf(value: Value): readonly Item[] {
	if (value === null) return [];
	return isSequence(value) ? value : [value];
}

export function toValue(items: readonly Item[]): Value {
	return items.length > 1 ? items : (items[0] ?? null);
}

export function isAtomic(value: Value): value is Atomic {
	return typeof value !== 'object' || value instanceof TypedAtomic;
}

export function typeOf(atomic: Atomic): string {
	if (typeof atomic === 'object') return atomic.type;
	return typeof atomic === 'number' ? 'double' : typeof atomic;
}

export function isNumeric(atomic: Atomic): boolean {
	const type = typeOf(atomic);
	return type === 'double' || type === 'integer' || type === 'decimal' || type === 'float';
}

/** True of the types that compare with xs:string, and convert to it. */
export function isStringLike(atomic: Atomic): boolean {
	const type = typeOf(atomic);
	return type === 'string' || type === 'untypedAtomic' || type === 'anyURI';
}

export function stringValue(atomic: Atomic): string {
	if (typeof atomic === 'string') return atomic;
	if (typeof atomic === 'object') return atomic.text;
	return typeof atomic === 'number' ? doubleToString(atomic) : String(atomic);
}

/** Of a numeric item. */
export function numberValue(atomic: Atomic): number {
	return typeof atomic === 'number' ? atomic : parseDouble(stringValue(atomic));
}
