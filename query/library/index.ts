// The functions that a query can call without declaring them.

import { CORE_FUNCTIONS } from '../../functions/index.js';
import { DRAFT_FUNCTIONS } from '../../functions/standard/draft.js';
import { STANDARD_FUNCTIONS } from '../../functions/standard/index.js';
import { BUILT_IN_NAMESPACES, type ExpandedName } from '../../src/model/names.js';
import type { Scope } from '../plans/scope.js';
import { fnPut } from '../updates/put.js';
import { ARRAY_FUNCTIONS } from './arrays.js';
import { type Callee, libraryCallee } from './callee.js';
import { CONTEXT_FUNCTIONS } from './context.js';
import type { FindReference, LibraryFunction } from './define.js';
import { fnFunctionLookup } from './function-lookup.js';
import { HIGHER_ORDER_FUNCTIONS, QUANTIFIERS } from './higher-order.js';
import { hostCallee } from './host.js';
import { MATH_FUNCTIONS } from './math.js';
import { MODULE_NAMESPACES } from './modules.js';
import { NAME_FUNCTIONS } from './names.js';
import { NODE_FUNCTIONS } from './nodes.js';
import { SEQUENCE_FUNCTIONS } from './sequences.js';
import { fnConcat } from './strings.js';

/** By prefix, but for `fn`, and local name. Of two with one name, the later counts. */
function byName(functions: readonly LibraryFunction[]): Map<string, LibraryFunction> {
	return new Map(functions.map((one) => [one.name, one]));
}

const PREFIXES = new Map(
	Array.from([...BUILT_IN_NAMESPACES, ...MODULE_NAMESPACES], ([prefix, uri]) => [
		uri,
		prefix === 'fn' ? '' : `${prefix}:`,
	]),
);

export const LIBRARY = byName([
	...CORE_FUNCTIONS,
	...STANDARD_FUNCTIONS,
	...ARRAY_FUNCTIONS,
	...CONTEXT_FUNCTIONS,
	...HIGHER_ORDER_FUNCTIONS,
	...MATH_FUNCTIONS,
	...NAME_FUNCTIONS,
	...NODE_FUNCTIONS,

	...SEQUENCE_FUNCTIONS,
	fnConcat,
	fnFunctionLookup,
	fnPut,
]);
const DRAFT_LIBRARY = byName([...QUANTIFIERS, ...DRAFT_FUNCTIONS]);

/** For the modules that have an entry point of their own. */
export function addFunctions(functions: readonly LibraryFunction[]): void {
	for (const one of functions) LIBRARY.set(one.name, one);
}

/** A function that the host has registered goes before most of the same name. */
export function findCallee(
	name: ExpandedName,
	arity: number,
	scope: Scope,
	find: FindReference,
): Callee | undefined {
	const { host, isDraft } = scope.linker;
	const key = (PREFIXES.get(name.namespaceURI) ?? '?') + name.localName;
	const found = (isDraft ? DRAFT_LIBRARY.get(key) : undefined) ?? LIBRARY.get(key);
	const fits =
		found &&
		(found.arities.includes(arity) || (found.signature.isVariadic && arity > found.arities[0]));
	return fits && (found.body.overridesHost || !host.hasRegistered({ ...name, arity }))
		? libraryCallee(found, find)
		: hostCallee(name, arity, scope);
}
