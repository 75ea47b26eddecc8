import type { Name } from './names.js';
import { doubleToString, parseDouble } from './numbers.js';
import { stringValueOfNode, type Tree, type TreeNode } from './tree.js';

/** xs:string, xs:double and xs:boolean are JavaScript's own, since JSON is made of them. */
export type Atomic = string | number | boolean | IntegerAtomic | TypedAtomic;
export type Item = Atomic | NodeItem | MapItem | ArrayItem | FunctionItem | JsonNodeItem;

/** A sequence: null is the empty one, and an array holds two items or more. */
export type Value = Item | null | readonly Item[];

/** Turns a member of a host's own map or array into a value, when it is first needed. */
export type MemberReader = (member: never) => Value;

// An item's `origin` is the host's object that it stands for, if any.

export class TypedAtomic {
	/** The value that `text` stands for, once an operation has needed it. */
	parsed: unknown = undefined;

	constructor(
		/** The local name of the primitive type. */
		readonly type: string,
		/** The string value, in its canonical form. */
		readonly text: string,
		readonly origin?: unknown,
		/** Of an xs:QName. */
		readonly name?: Name,
		/** The local name of its own type, which may be derived from `type`. */
		readonly subtype?: string,
	) {}
}

/** Kept apart from the other types, so that counting needs no text. */
export class IntegerAtomic {
	declare readonly name: undefined;

	constructor(
		/** A bigint only beyond the safe integers. */
		readonly value: number | bigint,
		readonly subtype: string,
	) {}

	get type(): string {
		return 'integer';
	}

	get text(): string {
		return String(this.value);
	}
}

export abstract class NodeItem {
	abstract readonly node: TreeNode;
	abstract readonly tree: Tree;
	declare readonly origin?: unknown;

	get stringValue(): string {
		return stringValueOfNode(this.node, this.tree);
	}
}

export class DomItem extends NodeItem {
	constructor(
		readonly node: TreeNode,
		readonly tree: Tree,
		override readonly origin?: unknown,
	) {
		super();
	}
}

/** A JNode of the 4.0 draft. Wherever data is wanted, it stands for its content. */
export abstract class JsonNodeItem {
	abstract readonly content: Value;
}

// Edited maps and arrays extend these two, and list their members only when asked.

export class ArrayItem {
	/** Its members as one sequence, if that needs no list of them. */
	declare readonly view?: unknown;

	constructor(
		private readonly list: readonly unknown[],
		readonly read?: MemberReader,
		readonly origin?: unknown,
	) {}

	get members(): readonly unknown[] {
		return this.list;
	}

	get size(): number {
		return this.list.length;
	}

	get isEdited(): boolean {
		return false;
	}

	at(index: number): Value {
		return memberAt(this, index);
	}
}

export class MapItem {
	/** Finds a value by its `sameKey`. Set when it is first needed. */
	find: ((key: string | number | boolean) => Value | undefined) | undefined = undefined;

	constructor(
		private readonly keyList: readonly Atomic[],
		private readonly memberList: readonly unknown[],
		/** True if it is known that the keys are JavaScript strings, and all different. */
		readonly hasDistinctKeys: boolean,
		readonly read?: MemberReader,
		readonly origin?: unknown,
	) {}

	get keys(): readonly Atomic[] {
		return this.keyList;
	}

	/** The value of each key. */
	get members(): readonly unknown[] {
		return this.memberList;
	}

	get size(): number {
		return this.keyList.length;
	}

	/** What the json method writes for it. */
	get asJson(): MapItem {
		return this;
	}

	/** What looking up a key that it lacks gives. */
	absent(_key: Atomic): Value {
		return null;
	}

	get isEdited(): boolean {
		return false;
	}
}

/** Each type is the engine's name for it, such as `string?`, or else a query's own form of it. */
export interface FunctionSignature {
	readonly parameters: readonly unknown[];
	readonly returns: unknown;
}

export class FunctionItem {
	constructor(
		readonly name: Name | undefined,
		readonly arity: number,
		readonly call: (...args: Value[]) => readonly Item[],
		readonly origin?: unknown,
		readonly signature?: FunctionSignature,
	) {}
}

/** `value` is a safe integer. */
export function integer(value: number): IntegerAtomic {
	return new IntegerAtomic(value, 'integer');
}

/** `value` is a bigint, or the digits of one. */
export function anyInteger(value: bigint | string, subtype = 'integer'): IntegerAtomic {
	const small = Number(value);
	// Adding zero turns -0 into 0.
	return new IntegerAtomic(Number.isSafeInteger(small) ? small + 0 : BigInt(value), subtype);
}

/** An xs:integer if the canonical `text` has no point, and else an xs:decimal. */
export function exactNumber(text: string): Atomic {
	return text.includes('.') ? new TypedAtomic('decimal', text) : anyInteger(text);
}

export function untyped(text: string): TypedAtomic {
	return new TypedAtomic('untypedAtomic', text);
}

export function membersOf(container: ArrayItem | MapItem): Value[] {
	const { members, read } = container;
	return (read ? [...members].map((member) => read(member as never)) : members.slice()) as Value[];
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
	return (
		typeof value !== 'object' || value instanceof IntegerAtomic || value instanceof TypedAtomic
	);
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
	if (typeof atomic === 'number') return atomic;
	if (atomic instanceof IntegerAtomic) return Number(atomic.value);
	const value = parseDouble(stringValue(atomic));
	return typeOf(atomic) === 'float' ? Math.fround(value) : value;
}
