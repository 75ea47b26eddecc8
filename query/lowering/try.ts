// XQuery, 3.17.

import { toCodedError } from '../../engine/errors.js';
import type { Kept } from '../../engine/run.js';
import type { XQueryX } from '../../engine/xqueryx.js';
import { errorName, RaisedError } from '../../functions/standard/errors.js';
import { qname } from '../../functions/standard/nodes.js';
import { descriptionOf, LimitError, positionIn, XPathError } from '../../src/errors.js';
import { integer, type Value } from '../../src/model/items.js';
import type { Name } from '../../src/model/names.js';
import type { Expressions, QName, Source } from '../syntax/tree.js';
import type { Scope } from './scope.js';
import { choice, deferred, sharing } from './target.js';

type Outcome = Kept | XPathError;

const places = new WeakMap<object, { readonly source: Source; readonly at: number }>();
/** How many try clauses an error has yet to leave before one may catch it. */
const escapes = new WeakMap<object, number>();

/** Notes the innermost call that an error is known to come from. */
export function notePlace(error: unknown, source: Source, at: number): unknown {
	if (error instanceof XPathError && !places.has(error)) places.set(error, { source, at });
	return error;
}

/** For an error of a variable that is evaluated late, inside try clauses that it is not bound in. */
export function escaping(thrown: unknown, tryClauses: number): unknown {
	const error = toCodedError(thrown);
	if (error instanceof XPathError) escapes.set(error, (escapes.get(error) ?? 0) + tryClauses);
	return error;
}

function toOutcome(thrown: unknown): Outcome {
	const error = toCodedError(thrown);
	if (!(error instanceof XPathError) || error instanceof LimitError) throw error;
	const remaining = escapes.get(error) ?? 0;
	if (remaining === 0) return error;
	escapes.set(error, remaining - 1);
	throw error;
}

function nameOf(error: XPathError): Name {
	if (error instanceof RaisedError) return error.qname;
	// Of a code that a host's module raises, the engine keeps only the local name.
	return /^[A-Z]{4}\d{4}$/.test(error.code)
		? errorName(error.code)
		: { prefix: '', localName: error.code, namespaceURI: '' };
}

function coordinate(error: XPathError, which: 'line' | 'column'): Value {
	const place = places.get(error);
	return place === undefined ? null : integer(positionIn(place.source.text, place.at)[which]);
}

const ERROR_VARIABLES: Readonly<Record<string, (error: XPathError) => Value>> = {
	code: (error) => qname(nameOf(error)),
	description: (error) =>
		error instanceof RaisedError ? (error.description ?? null) : descriptionOf(error),
	value: (error) => (error instanceof RaisedError ? error.value : null),
	module: (error) => places.get(error)?.source.uri ?? null,
	'line-number': (error) => coordinate(error, 'line'),
	'column-number': (error) => coordinate(error, 'column'),
	additional: () => null,
};

function nameTest(test: QName, scope: Scope): (name: Name) => boolean {
	const namespaceURI = test.prefix === '*' ? undefined : scope.resolveElement(test).namespaceURI;
	return (name) =>
		(test.localName === '*' || test.localName === name.localName) &&
		(namespaceURI ?? name.namespaceURI) === name.namespaceURI;
}

export function lowerTry({ body, catches }: Expressions['try'], scope: Scope): XQueryX {
	const attempt = scope.operation(
		(run, [sequence]) => {
			try {
				return run.wrap(run.settle(sequence));
			} catch (error) {
				return run.wrap(toOutcome(error));
			}
		},
		deferred(scope.with({ tryDepth: scope.tryDepth + 1 }).lower(body)),
	);

	return sharing(scope, attempt, (outcome) => {
		const read = (get: (error: XPathError) => Value): XQueryX =>
			scope.operation((run, [wrapped]) => run.sequence(get(run.unwrap(wrapped))), outcome);
		const handling = Object.entries(ERROR_VARIABLES).reduce(
			(inner, [name, get]) => inner.bind(errorName(name), () => read(get)),
			scope,
		);
		const uncaught = scope.operation((run, [wrapped]) => {
			const result = run.unwrap<Outcome>(wrapped);
			if (result instanceof XPathError) throw result;
			return run.restore(result);
		}, outcome);
		return catches.reduceRight((rest, { names, result }) => {
			const tests = names.map((name) => nameTest(name, scope));
			const isCaught = read(
				(error) => error instanceof XPathError && tests.some((test) => test(nameOf(error))),
			);
			return choice(isCaught, handling.lower(result), rest);
		}, uncaught);
	});
}
