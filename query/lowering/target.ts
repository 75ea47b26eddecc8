// The engine's constructs that others are lowered to.

import { call, element, elementOf, literal, variable, type XQueryX } from '../../engine/xqueryx.js';
import { FN_NAMESPACE } from '../../src/model/names.js';
import type { Scope } from './scope.js';

export const NOTHING = element('sequenceExpr');
export const CONTEXT_ITEM = element('contextItemExpr');

function binding(name: string): XQueryX {
	return element('typedVariableBinding', element('varName', name));
}

function flwor(clause: XQueryX, body: XQueryX): XQueryX {
	return element('flworExpr', clause, element('returnClause', body));
}

export function letIn(name: string, value: XQueryX, body: XQueryX): XQueryX {
	return flwor(
		element('letClause', element('letClauseItem', binding(name), element('letExpr', value))),
		body,
	);
}

export function forIn(name: string, source: XQueryX, body: XQueryX, position?: string): XQueryX {
	const counter =
		position === undefined ? undefined : element('positionalVariableBinding', position);
	const item = element('forClauseItem', binding(name), counter, element('forExpr', source));
	return flwor(element('forClause', item), body);
}

export function where(test: XQueryX, body: XQueryX): XQueryX {
	return flwor(element('whereClause', test), body);
}

export function quantified(
	quantifier: string,
	name: string,
	source: XQueryX,
	test: XQueryX,
): XQueryX {
	const clause = element('quantifiedExprInClause', binding(name), element('sourceExpr', source));
	return element(
		'quantifiedExpr',
		element('quantifier', quantifier),
		clause,
		element('predicateExpr', test),
	);
}

export function choice(test: XQueryX, whenTrue: XQueryX, whenFalse: XQueryX): XQueryX {
	return element(
		'ifThenElseExpr',
		element('ifClause', test),
		element('thenClause', whenTrue),
		element('elseClause', whenFalse),
	);
}

export function binary(name: string, left: XQueryX, right: XQueryX): XQueryX {
	return element(name, element('firstOperand', left), element('secondOperand', right));
}

export function simpleMap(...operands: XQueryX[]): XQueryX {
	return elementOf('simpleMapExpr', operands);
}

export function builtIn(localName: string, ...operands: XQueryX[]): XQueryX {
	return call({ namespaceURI: FN_NAMESPACE, localName }, operands);
}

/** The engine starts on a branch only when its items are read, and it has the focus still. */
export function deferred(expression: XQueryX): XQueryX {
	return choice(literal('integer', '1'), expression, NOTHING);
}

/** Evaluates `value` once, for a body that uses it several times. */
export function sharing(
	scope: Scope,
	value: XQueryX,
	body: (reference: XQueryX) => XQueryX,
): XQueryX {
	const name = scope.linker.freshName();
	return letIn(name, value, body(variable(name)));
}
