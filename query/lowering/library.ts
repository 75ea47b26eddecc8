// The functions that a query gets from this package: both layers, and those that only a query has.

import type { ExpandedName } from '../../engine/xqueryx.js';
import type { Arguments, CallContext, XPathFunction } from '../../functions/context/definition.js';
import type { StaticContext } from '../../functions/context/environment.js';
import { asOptionalTyped } from '../../functions/standard/arguments.js';
import { define, optional } from '../../functions/standard/define.js';
import { DRAFT_FUNCTIONS } from '../../functions/standard/draft.js';
import { STANDARD_FUNCTIONS } from '../../functions/standard/index.js';
import { parseQName, qname } from '../../functions/standard/nodes.js';
import { SEARCH_FUNCTIONS } from '../../functions/standard/order/substrings.js';
import { asOptionalAtomic, castToString } from '../../functions/standard/strings.js';
import { collapseWhitespace } from '../../src/model/characters.js';
import { wrongType } from '../../src/model/conversion.js';
import { FunctionItem, itemsOf, stringValue, typeOf } from '../../src/model/items.js';
import { FN_NAMESPACE } from '../../src/model/names.js';
import type { Linker } from './scope.js';

/** It takes any number of arguments from two on, which the engine's registry cannot be told. */
export const fnConcat = define('concat(values)', (args) => [
	args.reduce(
		(text, items = []) =>
			text + castToString(asOptionalAtomic(items, 'An operand of a concatenation') ?? ''),
		'',
	),
]);

/** The engine does not know the namespaces of a lowered query. */
const xsQName = define('xs:QName(value)', ([items], { environment }) => {
	const atomic = asOptionalAtomic(items, 'The value');
	if (atomic === undefined || typeOf(atomic) === 'QName') return optional(atomic);
	if (typeOf(atomic) !== 'string' && typeOf(atomic) !== 'untypedAtomic')
		throw wrongType('The value', 'a string', [atomic]);
	const text = collapseWhitespace(stringValue(atomic));
	return [
		qname(parseQName(text, environment.staticContext.resolvePrefix, ['FORG0001', 'FONS0004'])),
	];
});

function byName(functions: readonly XPathFunction[]): Map<string, XPathFunction> {
	return new Map(
		functions.map((one) => [`${one.namespaceURI ?? FN_NAMESPACE} ${one.localName}`, one]),
	);
}

const LIBRARY = byName([...STANDARD_FUNCTIONS, fnConcat, xsQName]);
const DRAFT_LIBRARY = byName(DRAFT_FUNCTIONS);

/** By name alone, whatever its arities. */
export function libraryFunction(
	{ namespaceURI, localName }: ExpandedName,
	{ isDraft }: Linker,
): XPathFunction | undefined {
	const key = `${namespaceURI} ${localName}`;
	return LIBRARY.get(key) ?? (isDraft ? DRAFT_LIBRARY.get(key) : undefined);
}

/** Undefined where the engine's function is right, or the host has registered its own. */
export function findFunction(
	name: ExpandedName,
	arity: number,
	linker: Linker,
	statics: StaticContext,
): XPathFunction | undefined {
	const definition = libraryFunction(name, linker);
	if (definition === fnConcat) return arity >= 2 ? definition : undefined;
	const needsCollation = arity === 2 && statics.defaultCollation !== undefined;
	if (needsCollation && SEARCH_FUNCTIONS.some((search) => search === definition)) return definition;
	if (!definition?.arities.includes(arity)) return undefined;
	return definition.isCompanion && linker.compiler.binding.registry.hostHas({ ...name, arity })
		? undefined
		: definition;
}

/** A function item keeps the focus that it was made in (XQuery, 3.1.6). */
export function toFunctionItem(
	definition: XPathFunction,
	arity: number,
	context: CallContext,
): FunctionItem {
	const focus = context.focus();
	const focused = { ...context, focus: () => focus };
	const { namespaceURI = FN_NAMESPACE, localName } = definition;
	return new FunctionItem({ prefix: '', namespaceURI, localName }, arity, (...args) =>
		definition.call(args.map(itemsOf) as unknown as Arguments, focused),
	);
}

export const FUNCTION_LOOKUP = { namespaceURI: FN_NAMESPACE, localName: 'function-lookup' };

/** Finds what a call in the query would. */
export function functionLookup(linker: Linker): XPathFunction {
	return define('function-lookup(name, arity)', ([nameItems, arityItems = []], context) => {
		const name = asOptionalTyped(nameItems, 'QName', 'The name', context);
		const arity = asOptionalTyped(arityItems, 'integer', 'The arity', context);
		if (!name?.name || !arity) throw wrongType('Each argument of function-lookup', 'one item', []);
		const definition = findFunction(
			name.name,
			Number(arity.text),
			linker,
			context.environment.staticContext,
		);
		if (definition !== undefined) return [toFunctionItem(definition, Number(arity.text), context)];
		return context.callBuiltIn(FUNCTION_LOOKUP, [name, arity]);
	});
}
