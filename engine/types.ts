// The shapes of fontoxpath's internal values, as far as their property names are not minified.

import type { TreeNode } from '../src/model/tree.js';

/** The part of fontoxpath's public API that is used. Its own types vary between versions. */
export interface Fontoxpath {
	readonly domFacade: object;
	registerCustomXPathFunction(name: never, signature: never, returns: never, call: never): void;
	createTypedValueFactory(type: string): (value: number, domFacade: never) => unknown;
	/** Optional only for the sake of hosts that have written out this type. */
	evaluateUpdatingExpressionSync?(
		script: never,
		contextItem?: unknown,
		domFacade?: never,
		variables?: never,
		options?: never,
	): { pendingUpdateList: object[] };
	evaluateXPathToBoolean(
		query: never,
		contextItem?: unknown,
		domFacade?: never,
		variables?: never,
		options?: never,
	): boolean;
}

/** The engine's own type, which also takes an object whose type is an interface. */
export type Variables = Readonly<
	NonNullable<Parameters<typeof import('fontoxpath').evaluateXPathToString>[3]>
>;

export interface EngineItem {
	readonly type: number;
	readonly value: unknown;
}

/** A sequence type. Its other property is the occurrence. */
export interface EngineType extends Minified {
	readonly type: number;
}

/** The value of a node item. Its other property is the graft. */
export interface NodePointer extends Minified {
	readonly node: TreeNode;
}

export interface EngineIterator {
	next(hint: 0): { done?: boolean; value: EngineItem };
}

/** Can be read only once. */
export interface EngineSequence {
	readonly value: EngineIterator;
	first(): EngineItem | null;
	map(convert: (item: EngineItem) => EngineItem): EngineSequence;
}

export type SequenceThunk = () => EngineSequence;

export interface EngineMapEntry {
	readonly key: EngineItem;
	readonly value: SequenceThunk;
}

/** An object whose property names have to be learnt. */
export type Minified = Readonly<Record<string, unknown>>;

/** What every function is called with, before its arguments. */
export type Contexts = [dynamicContext: Minified, parameters: Minified, staticContext: unknown];

export type CallFunction = (...all: [...Contexts, ...EngineSequence[]]) => EngineSequence;

export interface RegistryEntry {
	readonly localName: string;
	readonly arity: number;
	callFunction: CallFunction;
}

export function itemsIn(sequence: EngineSequence): EngineItem[] {
	const iterator = sequence.value;
	const items: EngineItem[] = [];
	for (let next = iterator.next(0); !next.done; next = iterator.next(0)) items.push(next.value);
	return items;
}

/** Empty if no property has such a value. */
export function keyOf(object: object, isSought: (value: Minified) => boolean): string {
	return Object.entries(object).find(([, value]) => value && isSought(value))?.[0] ?? '';
}

export function property<T>(object: object, key: string): T {
	return (object as Minified)[key] as T;
}

/** The items of what `createTypedValueFactory` has made; undefined for any other value. */
export function typedItemsIn(value: unknown): readonly EngineItem[] | undefined {
	if (typeof value !== 'object' || value === null) return undefined;
	const isTyped = Object.getOwnPropertySymbols(value).some(
		({ description }) => description === 'IS_XPATH_VALUE_SYMBOL',
	);
	return isTyped ? Object.values(value).find(Array.isArray) : undefined;
}
