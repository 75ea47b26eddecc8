// fontoxpath's public functions, with the types that they are used with here.

import type { Fontoxpath } from './types.js';

export const XQUERY = 'XQuery3.1';

export function register(
	engine: Fontoxpath,
	name: { namespaceURI: string; localName: string },
	signature: readonly string[],
	returns: string,
): void {
	// The callback is never reached: the caller replaces the entry's function, or drops the entry.
	const unused = (): null => null;
	engine.registerCustomXPathFunction(
		name as never,
		signature as never,
		returns as never,
		unused as never,
	);
}

export interface Evaluation {
	readonly contextItem?: unknown;
	readonly domFacade?: object;
	readonly variables?: object;
	readonly currentContext?: object;
	readonly nodesFactory?: object;
	readonly namespaceResolver?: (prefix: string) => string | null;
}

/** By default fn:trace would write to standard output, into the result of the command. */
const logger = { trace: (message: string): void => console.error(message) };

/** Not cached, since a cached query would also keep the values of its global variables. */
export function evaluate(engine: Fontoxpath, query: unknown, evaluation: Evaluation): boolean {
	const { contextItem, domFacade, variables, ...others } = evaluation;
	const options = { ...others, language: XQUERY, disableCache: true, logger };
	return engine.evaluateXPathToBoolean(
		query as never,
		contextItem,
		domFacade as never,
		variables as never,
		options as never,
	);
}
