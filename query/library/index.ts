// The functions that a query can call without declaring them.

import { CONSTRUCTOR_FUNCTIONS } from '../../functions/standard/constructors.js';
import { DRAFT_FUNCTIONS } from '../../functions/standard/draft.js';
import { STANDARD_FUNCTIONS } from '../../functions/standard/index.js';
import { type ExpandedName, FN_NAMESPACE } from '../../src/model/names.js';
import type { Scope } from '../plans/scope.js';
import { ARRAY_FUNCTIONS } from './arrays.js';
import { type Callee, fromDefinition, type LibraryFunction } from './callee.js';
import { CONTEXT_FUNCTIONS } from './context.js';
import { HIGHER_ORDER_FUNCTIONS, QUANTIFIERS } from './higher-order.js';
import { hostCallee } from './host.js';
import { MATH_FUNCTIONS } from './math.js';
import { NAME_FUNCTIONS } from './names.js';
import { NODE_FUNCTIONS } from './nodes.js';
import { SEQUENCE_FUNCTIONS } from './sequences.js';
import { fnConcat, SEARCH_FUNCTIONS } from './strings.js';

type Library = Map<string, LibraryFunction[]>;

/** Of two with the same name and arity, the earlier counts. */
function byName(functions: readonly LibraryFunction[]): Library {
	const library: Library = new Map();
	for (const one of functions) {
		const key = `${one.namespaceURI ?? FN_NAMESPACE} ${one.localName}`;
		library.set(key, [...(library.get(key) ?? []), one]);
	}
	return library;
}

const LIBRARY = byName([
	...ARRAY_FUNCTIONS,
	...CONTEXT_FUNCTIONS,
	...HIGHER_ORDER_FUNCTIONS,
	...MATH_FUNCTIONS,
	...NAME_FUNCTIONS,
	...NODE_FUNCTIONS,
	...SEARCH_FUNCTIONS,
	...SEQUENCE_FUNCTIONS,
	fnConcat,
	...[...STANDARD_FUNCTIONS, ...CONSTRUCTOR_FUNCTIONS].map(fromDefinition),
]);
const DRAFT_LIBRARY = byName([...QUANTIFIERS, ...DRAFT_FUNCTIONS.map(fromDefinition)]);

/** A function that the host has registered goes before a companion of the same name. */
export function findCallee(name: ExpandedName, arity: number, scope: Scope): Callee | undefined {
	const { host, isDraft } = scope.linker;
	const key = `${name.namespaceURI} ${name.localName}`;
	const found = (LIBRARY.get(key) ?? (isDraft ? DRAFT_LIBRARY.get(key) : undefined))?.find((one) =>
		one === fnConcat ? arity >= 2 : one.arities.includes(arity),
	);
	if (found !== undefined && !(found.isCompanion && host.hasRegistered({ ...name, arity }))) {
		return found.callee;
	}
	return hostCallee(name, arity, scope);
}
