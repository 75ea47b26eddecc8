// Annotations and pragmas (XQuery, 4.15 and 3.23). Those of other processors have no effect.

import { cast } from '../../functions/values/cast.js';
import { qname } from '../../functions/values/names.js';
import { type Atomic, toValue, type Value } from '../../src/model/items.js';
import {
	BUILT_IN_NAMESPACES,
	type Name,
	XML_NAMESPACE,
	XSI_NAMESPACE,
} from '../../src/model/names.js';
import type { Plan } from '../plans/plan.js';
import type { Scope } from '../plans/scope.js';
import type { Annotation, Expression, Expressions, QName } from '../syntax/tree.js';

export const XQUERY_NAMESPACE = 'http://www.w3.org/2012/xquery';

export const RESERVED_NAMESPACES: ReadonlySet<string> = new Set([
	...BUILT_IN_NAMESPACES.values(),
	XML_NAMESPACE,
	XSI_NAMESPACE,
	XQUERY_NAMESPACE,
]);

const KNOWN = ['public', 'private', 'updating', 'simple'];

/** Gives the local names of those that the language defines. */
export function checkAnnotations(annotations: readonly QName[], scope: Scope): string[] {
	return annotations.flatMap((annotation) => {
		const { namespaceURI, localName } = scope.resolve(annotation, XQUERY_NAMESPACE);
		if (namespaceURI === XQUERY_NAMESPACE && KNOWN.includes(localName)) return [localName];
		if (!RESERVED_NAMESPACES.has(namespaceURI)) return [];
		throw scope.error(
			'XQST0045',
			`the annotation %${localName} is in a reserved namespace`,
			annotation.at,
		);
	});
}

/** Of what `parseConstant` has read. */
export function constantOf(expression: Expression, scope: Scope): Value {
	if (expression.kind === 'call') return expression.name.localName === 'true';
	if (expression.kind === 'name literal') return qname(scope.resolve(expression.name));
	const literal = expression.kind === 'unary' ? expression.operand : expression;
	if (literal.kind !== 'literal') return null;
	return cast((literal === expression ? '' : '-') + literal.text, literal.type);
}

export function annotationValues(
	annotations: readonly Annotation[],
	scope: Scope,
): [Name, Value][] {
	return annotations.map((one) => [
		scope.resolve(one, XQUERY_NAMESPACE),
		toValue(one.values?.map((value) => constantOf(value, scope) as Atomic) ?? []),
	]);
}

export function isVisibility(annotation: string): boolean {
	return annotation === 'public' || annotation === 'private';
}

export function compilePragma(
	{ names, body, at }: Expressions['pragma'],
	scope: Scope,
	isTail: boolean,
): Plan {
	for (const name of names) scope.resolve(name);
	if (body === undefined)
		throw scope.error('XQST0079', 'no pragma is known here, so the expression cannot be empty', at);
	return scope.compileBranch(body, isTail);
}
