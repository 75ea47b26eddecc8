// Static and dynamic calls, and references to functions (XQuery, 3.1.5, 3.1.6 and 3.2.2).

import {
	call,
	dynamicCall,
	element,
	functionReference,
	type XQueryX,
} from '../../engine/xqueryx.js';
import type { XPathFunction } from '../../functions/context/definition.js';
import { FN_NAMESPACE, lexicalName, type Name } from '../../src/model/names.js';
import type { Arguments, Expression, Expressions, QName } from '../syntax/tree.js';
import { isSameName } from '../types/subtyping.js';
import { withSignature } from './functions.js';
import {
	FUNCTION_LOOKUP,
	findFunction,
	functionLookup,
	libraryFunction,
	toFunctionItem,
} from './library.js';
import type { DeclaredFunction, Scope } from './scope.js';
import { NOTHING } from './target.js';
import { notePlace } from './try.js';

const PLACEHOLDER = element('argumentPlaceholder');

/** Built-in functions that use the focus though they have arguments. */
const FOCUSED = ['lang', 'id', 'idref', 'element-with-id', 'function-lookup'];

export function resolveFunctionName(name: QName, scope: Scope): Name {
	return scope.resolve(
		name,
		scope.module.setters.get('default function namespace') ?? FN_NAMESPACE,
	);
}

function lowerArgument(argument: Expression | undefined, scope: Scope): XQueryX {
	return argument === undefined ? PLACEHOLDER : scope.lower(argument);
}

/** Puts keyword arguments in their places. One that is left out before them is undefined. */
function arrange(
	name: Name,
	args: Arguments,
	parameters: readonly string[] | undefined,
	scope: Scope,
): (XQueryX | undefined)[] {
	const operands: (XQueryX | undefined)[] = args.positional.map((argument) =>
		lowerArgument(argument, scope),
	);
	for (const { name: keyword, value } of args.keywords) {
		const index = parameters?.indexOf(keyword.localName) ?? -1;
		if (index < 0 || operands[index] !== undefined) {
			const problem = parameters
				? `has no parameter $${keyword.localName} left`
				: "is fontoxpath's or the host's, and keyword arguments are not supported for it";
			throw scope.error('XPST0017', `${lexicalName(name)} ${problem}`, keyword.at);
		}
		operands[index] = lowerArgument(value, scope);
	}
	return Array.from(operands);
}

/** A default value has the focus of the call, but the names of its declaration. */
function callDeclared(
	declared: DeclaredFunction,
	given: readonly (XQueryX | undefined)[],
	scope: Scope,
	at: number,
): XQueryX {
	const operands = declared.declaration.parameters.map(({ name, defaultValue }, index) => {
		const operand =
			given[index] ??
			(defaultValue && declared.scope.with({ focus: scope.focus }).lower(defaultValue));
		if (operand === undefined)
			throw scope.error('XPST0017', `the call gives no value for $${name.localName}`, at);
		return operand;
	});
	return call(declared.name, operands);
}

/** Undefined for a function that the engine is to find. */
function findUndeclared(
	name: Name,
	arity: number,
	scope: Scope,
	at: number,
): XPathFunction | undefined {
	const { linker } = scope;
	if (arity === 0 || FOCUSED.includes(name.localName)) scope.focus.isUsed = true;
	const definition =
		isSameName(name, FUNCTION_LOOKUP) && arity === 2
			? functionLookup(linker)
			: findFunction(name, arity, linker, scope.statics);
	if (definition === undefined) {
		linker.expectFunction(name, arity, () =>
			scope.error('XPST0017', `there is no function ${lexicalName(name)}#${arity}`, at),
		);
	}
	return definition;
}

function itemOf(definition: XPathFunction, arity: number, scope: Scope): XQueryX {
	return scope.compute((_, context) => toFunctionItem(definition, arity, context), []);
}

export function callFunction(name: Name, args: Arguments, scope: Scope, at: number): XQueryX {
	const declared = scope.module.declaredFunction(
		name,
		args.positional.length + args.keywords.length,
	);
	if (declared !== undefined) {
		const parameters = declared.declaration.parameters.map((parameter) => parameter.name.localName);
		return callDeclared(declared, arrange(name, args, parameters, scope), scope, at);
	}
	const arranged = arrange(name, args, libraryFunction(name, scope.linker)?.parameters, scope);
	const operands = arranged.map((operand) => operand ?? NOTHING);
	const definition = findUndeclared(name, operands.length, scope, at);
	if (definition === undefined) return call(name, operands);
	if (operands.includes(PLACEHOLDER))
		return dynamicCall(itemOf(definition, operands.length, scope), operands);

	const { statics } = scope;
	const { source } = scope.module;
	return scope.operation(
		(run, sequences) => {
			try {
				return run.call(definition, statics, sequences);
			} catch (error) {
				throw notePlace(error, source, at);
			}
		},
		...operands,
	);
}

export function lowerCall({ name, args, at }: Expressions['call'], scope: Scope): XQueryX {
	return callFunction(resolveFunctionName(name, scope), args, scope, at);
}

export function lowerFunctionReference(
	reference: Expressions['function reference'],
	scope: Scope,
): XQueryX {
	const { arity, at } = reference;
	const name = resolveFunctionName(reference.name, scope);
	const declared = scope.module.declaredFunction(name, arity);
	if (declared === undefined) {
		const definition = findUndeclared(name, arity, scope, at);
		return definition ? itemOf(definition, arity, scope) : functionReference(name, arity);
	}
	const { parameters, returns } = declared.declaration;
	if (arity === parameters.length)
		return withSignature(functionReference(name, arity), parameters, returns, declared.scope);
	if (arity > 0) return callDeclared(declared, Array(arity).fill(PLACEHOLDER), scope, at);
	const body = { ...reference, kind: 'call', args: { positional: [], keywords: [] } } as const;
	return scope.lower({
		kind: 'function',
		annotations: [],
		parameters: [],
		returns: undefined,
		body,
		at,
	});
}

export function lowerDynamicCall(
	{ callee, args }: Expressions['dynamic call'],
	scope: Scope,
): XQueryX {
	const [keyword] = args.keywords;
	if (keyword !== undefined)
		throw scope.error('XPST0003', 'a dynamic call has no keyword arguments', keyword.name.at);
	const operands = args.positional.map((argument) => lowerArgument(argument, scope));
	const target = scope.lower(callee);
	// A map that has been through the item model finds its keys in constant time.
	return dynamicCall(
		operands.length === 1 ? scope.operation((run, [value]) => run.indexed(value), target) : target,
		operands,
	);
}
