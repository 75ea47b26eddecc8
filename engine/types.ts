// The shapes of fontoxpath's internal values, as far as their property names are not minified.

/** The part of fontoxpath's public API that is used. Its own types vary between versions. */
export interface Fontoxpath {
	readonly domFacade: object;
	registerCustomXPathFunction(name: never, signature: never, returns: never, call: never): void;
	evaluateXPathToBoolean(
		query: never,
		contextItem?: unknown,
		domFacade?: never,
		variables?: never,
		options?: never,
	): boolean;
	createTypedValueFactory(type: never): (value: never, domFacade: never) => unknown;
	parseScript(script: string, options: never, nodesFactory: never): unknown;
}

export interface EngineItem {
	readonly type: number;
	readonly value: unknown;
}

export interface EngineSequence {
	readonly value: { next(hint: 0): { done: boolean; value: EngineItem } };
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
export type Contexts = [dynamicContext: unknown, parameters: Minified, staticContext: unknown];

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
