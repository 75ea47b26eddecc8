// Inline and declared functions (XQuery, 3.1.7 and 4.18).

import {
	element,
	elementOf,
	functionDeclaration,
	parameter,
	variable,
	type XQueryX,
} from '../../engine/xqueryx.js';
import { FunctionItem } from '../../src/model/items.js';
import { lexicalName } from '../../src/model/names.js';
import type { Expression, Expressions, Parameter, SequenceType } from '../syntax/tree.js';
import { ANYTHING, allowsMany, type Type } from '../types/subtyping.js';
import { checkAnnotations, isVisibility } from './annotations.js';
import { withContextValue } from './operators.js';
import type { DeclaredFunction, Scope } from './scope.js';
import { letIn } from './target.js';
import { coerced, engineTest, resolveType } from './types.js';

interface LoweredFunction {
	readonly parameters: readonly XQueryX[];
	readonly returns: XQueryX | undefined;
	readonly body: XQueryX;
}

function typeOf(type: SequenceType | undefined, scope: Scope): Type {
	return type === undefined ? ANYTHING : resolveType(type, scope);
}

/** Undefined for a type that the engine would check only in part. */
function engineDeclaration(type: Type): XQueryX | undefined {
	const { item, occurrence } = type;
	// It would not take an array for a sequence of atomic values.
	if (item?.kind === 'atomic' && allowsMany(type)) return undefined;
	const test = engineTest(item);
	return (
		test &&
		element(
			'typeDeclaration',
			test,
			occurrence ? element('occurrenceIndicator', occurrence) : undefined,
		)
	);
}

function lowerFunction(
	parameters: readonly Parameter[],
	returns: SequenceType | undefined,
	body: Expression,
	outer: Scope,
): LoweredFunction {
	outer.requireDistinct(
		parameters.map(({ name }) => name),
		'XQST0039',
		'parameters',
	);
	// A function may be called outside the try clauses that it is written in.
	let scope = outer.refocused().with({ tryDepth: 0 });
	const conversions: ((inner: XQueryX) => XQueryX)[] = [];
	const lowered = parameters.map((one) => {
		const name = scope.resolve(one.name);
		const type = typeOf(one.type, scope);
		const declaration = engineDeclaration(type);
		const given = scope.linker.freshName();
		const used = declaration ? given : scope.linker.freshName();
		if (!declaration)
			conversions.push((inner) =>
				letIn(used, coerced(variable(given), type, `$${lexicalName(name)}`, outer), inner),
			);
		scope = scope.bind(name, () => variable(used));
		return parameter(given, declaration);
	});
	const result = conversions.reduceRight((inner, convert) => convert(inner), scope.lower(body));
	const type = typeOf(returns, scope);
	const declaration = engineDeclaration(type);
	return {
		parameters: lowered,
		returns: declaration,
		body: declaration ? result : coerced(result, type, "The function's result", scope),
	};
}

/** Gives a function item the types that the engine cannot hold, for function tests. */
export function withSignature(
	item: XQueryX,
	parameters: readonly Parameter[],
	returns: SequenceType | undefined,
	scope: Scope,
): XQueryX {
	const signature = {
		parameters: parameters.map(({ type }) => typeOf(type, scope)),
		returns: typeOf(returns, scope),
	};
	if ([...signature.parameters, signature.returns].every(engineDeclaration)) return item;
	return scope.compute(
		([[made]]) => {
			const { name, arity, call, origin } = made as FunctionItem;
			return new FunctionItem(name, arity, call, origin, signature);
		},
		[item],
	);
}

function inlineFunction({ parameters, returns, body }: LoweredFunction): XQueryX {
	return element(
		'inlineFunctionExpr',
		elementOf('paramList', parameters),
		returns,
		element('functionBody', body),
	);
}

export function lowerInlineFunction(expression: Expressions['function'], scope: Scope): XQueryX {
	const { annotations, parameters, returns, body, at } = expression;
	if (checkAnnotations(annotations, scope).some(isVisibility)) {
		throw scope.error('XQST0125', 'an inline function is neither %public nor %private', at);
	}
	if (parameters !== undefined) {
		return withSignature(
			inlineFunction(lowerFunction(parameters, returns, body, scope)),
			parameters,
			returns,
			scope,
		);
	}
	const name = scope.linker.freshName();
	const focused = withContextValue(variable(name), body, scope.with({ tryDepth: 0 }));
	return inlineFunction({ parameters: [parameter(name)], returns: undefined, body: focused });
}

/** Undefined for an external function, which the host has registered. */
export function lowerDeclaredFunction({
	name,
	declaration,
	scope,
}: DeclaredFunction): XQueryX | undefined {
	if (declaration.body === undefined) return undefined;
	const isUpdating = checkAnnotations(declaration.annotations, scope).includes('updating');
	const { parameters, returns, body } = lowerFunction(
		declaration.parameters,
		declaration.returns,
		declaration.body,
		scope,
	);
	const annotation = isUpdating
		? element('annotation', element('annotationName', 'updating'))
		: undefined;
	return functionDeclaration(name, parameters, body, returns, annotation);
}
