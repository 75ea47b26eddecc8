// Static calls and references to functions (XQuery, 3.1.5 and 3.1.6).

import { FN_NAMESPACE, lexicalName, type Name, uriQualifiedName } from '../../src/model/names.js';
import type { Callee } from '../library/callee.js';
import { findCallee, whereToFind } from '../library/index.js';
import type { Operands } from '../plans/plan.js';
import { type Compiled, constant, type Plan } from '../plans/plan.js';
import type { Scope } from '../plans/scope.js';
import { Routine } from '../runtime/routines.js';
import type { Arguments, Expressions, QName } from '../syntax/tree.js';
import { isGeneralizedAtomic, type ResolvedItemType, type Type } from '../types/subtyping.js';
import { castingTo } from './casts.js';
import { declaredCallee } from './declared-calls.js';
import { partialApplication } from './dynamic-calls.js';
import { compileContextItem } from './focus.js';
import { closureOf, defineRoutine } from './functions.js';
import { cureFor } from './other-products.js';

/** Each argument of a reference needs a slot. */
const MAX_ARITY = 200_000;

export function resolveFunctionName(name: QName, scope: Scope): Name {
	const cure = cureFor(name, scope);
	if (cure !== undefined)
		throw scope.error('XPST0081', `the prefix ${name.prefix} is not declared; ${cure}`, name.at);
	return scope.resolve(
		name,
		scope.module.setters.get('default function namespace') ?? FN_NAMESPACE,
	);
}

/** The host is asked about a name whose namespace the query itself does not declare. */
function nameOfCallee(name: QName, arity: number, scope: Scope): Name {
	const { prefix, uri } = name;
	const isPlain =
		prefix === '' &&
		uri === undefined &&
		scope.language.hasPlainFunctionNames &&
		!scope.module.setters.has('default function namespace');
	if (isPlain && calleeOf(scope.resolve(name), arity, scope)) return scope.resolve(name);
	const { isMain, namespaces, setters } = scope.module;
	const isDeclared = prefix
		? namespaces.has(prefix) || scope.declared.has(prefix)
		: setters.has('default function namespace');
	const resolved =
		isMain && uri === undefined && !isDeclared && scope.linker.hostFunctionName(name, arity);
	return resolved ? { ...resolved, prefix } : resolveFunctionName(name, scope);
}

function calleeOf(name: Name, arity: number, scope: Scope): Callee | undefined {
	const declared = scope.module.declaredFunction(name, arity);
	if (declared !== undefined) return declaredCallee(declared);
	const type = arity <= 1 ? scope.module.declaredType(name) : undefined;
	return type && isGeneralizedAtomic(type)
		? constructorOf(type, name)
		: findCallee(name, arity, scope, findReference);
}

/** A declared atomic type comes with a function that casts to it. */
function constructorOf(item: ResolvedItemType, name: Name): Callee {
	const returns: Type = { item, occurrence: '?', text: lexicalName(name) };
	return {
		parameters: ['value'],
		signature: (arity) => ({ parameters: ['anyAtomicType?'].slice(0, arity), returns }),
		compile: ([value], scope, site) =>
			castingTo(value ?? compileContextItem(site, scope), returns, false, scope, site),
	};
}

function noSuchFunction(name: Name, arity: number, scope: Scope, at: number): Error {
	const arities = [0, 1, 2, 3, 4, 5].filter(
		(other) => other !== arity && calleeOf(name, other, scope),
	);
	const counts = calleeOf(name, MAX_ARITY, scope) ? `${arities[0]} or more` : arities.join(' or ');
	const cure =
		whereToFind(name, arity, scope) ?? (arities.length > 0 && `it takes ${counts} arguments`);
	const hint = cure ? `; ${cure}` : '';
	return scope.error('XPST0017', `there is no function ${lexicalName(name)}#${arity}${hint}`, at);
}

/** `f#2` is a function whose body is `f($a, $b)`, and which keeps the focus that it was made in. */
function referenceTo(callee: Callee, name: Name, arity: number, scope: Scope, at: number): Plan {
	const site = scope.site(at);
	const routine = new Routine(name, site, callee.isUpdating);
	const inner = scope.inFunction().with({ focus: scope.focus });
	routine.parameters = Array.from(
		{ length: arity },
		(_, index) => callee.routine?.parameters[index],
	);
	routine.signature = callee.signature(arity, scope);
	routine.annotations = callee.routine?.annotations;
	const variables = routine.parameters.map(() => inner.newVariable());
	const plan = closureOf(routine, inner, () =>
		defineRoutine(routine, inner, () => {
			const args = variables.map((variable) =>
				inner.watching(() => ({ evaluate: inner.read(variable) })),
			);
			return callee.compile(args, inner, site, true);
		}),
	);
	if (routine.capturedSlots.length === 0) routine.identity = `${uriQualifiedName(name)}#${arity}`;
	return plan;
}

function findReference(name: Name, arity: number, scope: Scope, at: number): Plan | undefined {
	const callee = calleeOf(name, arity, scope);
	if (callee && arity > MAX_ARITY)
		throw scope.error('FOAR0002', `no function can take more than ${MAX_ARITY} arguments`, at);
	return callee && referenceTo(callee, name, arity, scope, at);
}

export function compileFunctionReference(
	reference: Expressions['function reference'],
	scope: Scope,
): Plan {
	const { arity, at } = reference;
	const name = nameOfCallee(reference.name, arity, scope);
	const plan = findReference(name, arity, scope, at);
	if (plan === undefined) throw noSuchFunction(name, arity, scope, at);
	return plan;
}

const PLACEHOLDER = Symbol('?');

/** Puts keyword arguments in their places. One that is left out before them is undefined. */
function arrange(
	name: Name,
	args: Arguments,
	parameters: readonly string[] | undefined,
	scope: Scope,
): (Compiled | typeof PLACEHOLDER | undefined)[] {
	const operands = args.positional.map((argument) =>
		argument ? scope.compile(argument) : PLACEHOLDER,
	);
	for (const { name: keyword, value } of args.keywords) {
		const index = parameters?.indexOf(keyword.localName) ?? -1;
		if (index < 0 || operands[index] !== undefined) {
			const problem = parameters
				? `has no parameter $${keyword.localName} left`
				: "is the host's, and keyword arguments are not supported for it";
			throw scope.error('XPST0017', `${lexicalName(name)} ${problem}`, keyword.at);
		}
		operands[index] = value ? scope.compile(value) : PLACEHOLDER;
	}
	return Array.from(operands);
}

export function compileCall(
	{ name: written, args, at }: Expressions['call'],
	scope: Scope,
	isTail: boolean,
): Plan {
	const count = args.positional.length + args.keywords.length;
	const name = nameOfCallee(written, count, scope);
	const find = (arity: number): Callee => {
		const callee = calleeOf(name, arity, scope);
		if (callee === undefined) throw noSuchFunction(name, arity, scope, at);
		return callee;
	};
	const counted = find(count);
	const arranged = arrange(name, args, counted.parameters, scope);
	const callee = arranged.length === count ? counted : find(arranged.length);
	const site = scope.site(at);
	if (!arranged.includes(PLACEHOLDER))
		return callee.compile(arranged as Operands, scope, site, isTail);
	const fixed = arranged.map((operand, index) =>
		operand === PLACEHOLDER
			? undefined
			: (operand ?? callee.omitted?.(index, scope, site) ?? constant(null)),
	);
	const open = [
		...args.positional.flatMap((argument, index) => (argument ? [] : index)),
		...args.keywords.flatMap((one) =>
			one.value ? [] : (counted.parameters?.indexOf(one.name.localName) as number),
		),
	];
	const reference = referenceTo(callee, name, fixed.length, scope, at);
	const isWhole =
		scope.language.hasDraftLibrary &&
		open.length === fixed.length &&
		open.every((index, at) => index === at);
	return isWhole ? reference : partialApplication(reference, fixed, scope, site, open);
}
