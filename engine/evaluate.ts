// fontoxpath's public way in, with the types that it is used with here.

import { intercept, type Registry } from './registry.js';
import { type Contexts, type EngineItem, type Fontoxpath, itemsIn } from './types.js';
import { element, literal, mainModule, type XQueryX } from './xqueryx.js';

export interface EvaluationOptions {
	readonly contextItem?: unknown;
	readonly domFacade?: object | null;
	readonly variables?: object;
	readonly currentContext?: unknown;
	readonly nodesFactory?: object;
	readonly namespaceResolver?: object;
	readonly functionNameResolver?: object;
	readonly defaultFunctionNamespaceURI?: string;
	readonly logger?: { trace(message: string): void };
	/** The engine's cache never lets go, so it is only for scripts that live as long. */
	readonly isCached?: boolean;
}

function evaluate(engine: Fontoxpath, script: XQueryX, given: EvaluationOptions): void {
	const { contextItem, domFacade, variables, isCached, ...options } = given;
	engine.evaluateXPathToBoolean(
		script as never,
		contextItem,
		domFacade as never,
		variables as never,
		{ ...options, language: 'XQuery3.1', disableCache: !isCached } as never,
	);
}

export interface Captured {
	readonly contexts: Contexts;
	readonly items: readonly EngineItem[];
	/** A sequence of the engine's, as a sample. */
	readonly sequence: object;
}

/** Evaluates expressions under a prolog, and gives their items as the engine has them. */
export function capture(
	{ engine, registry }: { readonly engine: Fontoxpath; readonly registry: Registry },
	prolog: readonly XQueryX[],
	expressions: readonly XQueryX[],
	options: EvaluationOptions = {},
): Captured {
	let captured: Captured | undefined;
	const body = registry.callback(
		(dynamic, parameters, statics, one, values) => {
			captured = {
				contexts: [dynamic, parameters, statics],
				items: itemsIn(values),
				sequence: one,
			};
			return one;
		},
		[literal('integer', '1'), element('sequenceExpr', ...expressions)],
	);
	evaluate(engine, mainModule(prolog, body), options);
	if (captured === undefined) throw new Error('it did not call a registered function');
	return captured;
}

/** The engine's compiled queries, by their text or script. */
export function findQueryCache(engine: Fontoxpath): Map<unknown, unknown> | undefined {
	const script = mainModule([], literal('integer', '1'));
	const { get } = Map.prototype;
	let cache: Map<unknown, unknown> | undefined;
	function catchLookup(this: Map<unknown, unknown>, key: unknown): unknown {
		if (key === script) cache = this;
		return get.call(this, key);
	}
	intercept(Map.prototype, 'get', catchLookup, () => evaluate(engine, script, { isCached: true }));
	cache?.delete(script);
	return cache;
}
