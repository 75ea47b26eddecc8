// The functions that a query can call without declaring them.

import { CORE_FUNCTIONS } from '../../functions/index.js';
import { DRAFT_FUNCTIONS } from '../../functions/standard/draft.js';
import { STANDARD_FUNCTIONS } from '../../functions/standard/index.js';
import { BUILT_IN_NAMESPACES, type ExpandedName } from '../../src/model/names.js';
import { HOW_TO_USE_DRAFT } from '../language.js';
import type { Scope } from '../plans/scope.js';
import { fnPut } from '../updates/put.js';
import { ARRAY_FUNCTIONS } from './arrays.js';
import { type Callee, libraryCallee } from './callee.js';
import { CONTEXT_FUNCTIONS } from './context.js';
import type { FindReference, LibraryFunction } from './define.js';
import { draftLibrary } from './draft-entry.js';
import { fnFunctionLookup } from './function-lookup.js';
import { HIGHER_ORDER_FUNCTIONS, QUANTIFIERS } from './higher-order.js';
import { hostCallee } from './host.js';
import { MATH_FUNCTIONS } from './math.js';
import {
	BINARY_NAMESPACE,
	FILE_NAMESPACE,
	MODULE_NAMESPACES,
	NEEDS_FILE_SYSTEM,
} from './modules.js';
import { NAME_FUNCTIONS } from './names.js';
import { NODE_FUNCTIONS } from './nodes.js';
import { SEQUENCE_FUNCTIONS } from './sequences.js';
import { fnConcat } from './strings.js';

/** By prefix, but for `fn`, and local name. Of two with one name, the later counts. */
export function byName(functions: readonly LibraryFunction[]): Map<string, LibraryFunction> {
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
/** A 4.0 query has these even without the draft's entry point. */
const SMALL_DRAFT = byName([...QUANTIFIERS, ...DRAFT_FUNCTIONS]);

/** For the modules that have an entry point of their own. */
export function addFunctions(functions: readonly LibraryFunction[]): void {
	for (const one of functions) LIBRARY.set(one.name, one);
}

function keyOf({ namespaceURI, localName }: ExpandedName): string {
	return (PREFIXES.get(namespaceURI) ?? '?') + localName;
}

function inDraft(key: string): LibraryFunction | undefined {
	return draftLibrary()?.functions.get(key) ?? SMALL_DRAFT.get(key);
}

function takes(found: LibraryFunction | undefined, arity: number): found is LibraryFunction {
	return (
		found !== undefined &&
		(found.arities.includes(arity) || (found.signature.isVariadic && arity > found.arities[0]))
	);
}

/** A function that the host has registered goes before most of the same name. */
export function findCallee(
	name: ExpandedName,
	arity: number,
	scope: Scope,
	find: FindReference,
): Callee | undefined {
	const key = keyOf(name);
	const ofDraft =
		name.namespaceURI === BINARY_NAMESPACE
			? draftLibrary()?.modules.get(key)
			: scope.language.hasDraftLibrary
				? inDraft(key)
				: undefined;
	const found = ofDraft ?? LIBRARY.get(key);
	return takes(found, arity) &&
		(found.body.overridesHost || !scope.linker.host.hasRegistered({ ...name, arity }))
		? libraryCallee(found, find)
		: hostCallee(name, arity, scope);
}

/** How to get a function that is not there, if that can be done. */
export function whereToFind(
	name: ExpandedName,
	arity: number,
	{ language }: Scope,
): string | undefined {
	const key = keyOf(name);
	if (name.namespaceURI === FILE_NAMESPACE)
		return LIBRARY.has('file:exists') ? undefined : NEEDS_FILE_SYSTEM;
	if (key.startsWith('?')) return undefined;
	if (!language.hasDraftLibrary && takes(inDraft(key), arity))
		return `XQuery 4.0 has it: ${HOW_TO_USE_DRAFT}`;
	const needsDraft = language.hasDraftLibrary || name.namespaceURI === BINARY_NAMESPACE;
	return needsDraft && !draftLibrary()
		? "for those of XQuery 4.0 and EXPath Binary, import 'fontoxpath-serialize/draft'"
		: undefined;
}
