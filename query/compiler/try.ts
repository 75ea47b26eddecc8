// XQuery, 3.17.

import { mapOf } from '../../functions/standard/containers/map-builder.js';
import { errorName, RaisedError } from '../../functions/standard/errors.js';
import { qname } from '../../functions/values/names.js';
import { describeLine, descriptionOf, type XPathError } from '../../src/errors.js';
import { integer, toValue, type Value } from '../../src/model/items.js';
import type { Name } from '../../src/model/names.js';
import type { Sequence } from '../../src/model/sequences.js';
import type { Plan } from '../plans/plan.js';
import type { Scope } from '../plans/scope.js';
import { escapesTry, isCatchable } from '../plans/variables.js';
import type { Evaluate, Frame } from '../runtime/run.js';
import { runOf } from '../runtime/run.js';
import type { Expressions, QName } from '../syntax/tree.js';
import { categoryOf } from './categories.js';

function nameOf(error: XPathError): Name {
	if (error instanceof RaisedError) return error.qname;
	// Of a code that a host's module raises, the engine keeps only the local name.
	return /^[A-Z]{4}\d{4}$/.test(error.code)
		? errorName(error.code)
		: { prefix: '', localName: error.code, namespaceURI: '' };
}

const ERROR_VARIABLES: Readonly<Record<string, (error: XPathError) => Value>> = {
	code: (error) => qname(nameOf(error)),
	description: (error) =>
		error instanceof RaisedError ? (error.description ?? null) : descriptionOf(error),
	value: (error) => (error instanceof RaisedError ? toValue(error.items) : null),
	module: ({ place }) => place?.uri ?? null,
	'line-number': ({ place }) => (place ? integer(place.line) : null),
	'column-number': ({ place }) => (place ? integer(place.column) : null),
	additional: () => null,
};

const DRAFT_VARIABLES: typeof ERROR_VARIABLES = {
	...ERROR_VARIABLES,
	'stack-trace': ({ calls = [] }) =>
		calls.map(({ name, place }) => `${name} (${describeLine(place)})`).join('\n'),
	map(error) {
		const entries = Object.entries(DRAFT_VARIABLES).map(([name, read]): [string, Value] => [
			name,
			name === 'map' ? null : read(error),
		]);
		return mapOf(entries.filter(([, value]) => value !== null));
	},
};

function nameTest(test: QName, scope: Scope): (name: Name) => boolean {
	const namespaceURI = test.prefix === '*' ? undefined : scope.resolveElement(test).namespaceURI;
	return (name) =>
		(test.localName === '*' || test.localName === name.localName) &&
		(namespaceURI ?? name.namespaceURI) === name.namespaceURI;
}

export function compileTry({ body, catches, at }: Expressions['try'], scope: Scope): Plan {
	const attempt = scope.with({ tryDepth: scope.tryDepth + 1 }).compileBranch(body, false);
	const site = scope.site(at);
	const variables = Object.entries(
		scope.language.hasErrorMap ? DRAFT_VARIABLES : ERROR_VARIABLES,
	).map(([name, read]) => ({
		name: errorName(name),
		read,
		variable: scope.newVariable(),
	}));
	const handling = variables.reduce(
		(inner, { name, variable }) => inner.bind(name, variable),
		scope,
	);
	const handlers = catches.map(({ names, result }) => ({
		tests: names.map((name) => nameTest(name, scope)),
		plan: handling.compileBranch(result, false),
	}));
	const { evaluate } = attempt;

	/** Gives the value, or else the clause that has caught an error. */
	const tryBody = scope.asStep((frame: Frame, updateCount: number): Sequence | Evaluate => {
		const run = runOf(frame);
		const { owner, updates } = run;
		try {
			return evaluate(frame);
		} catch (error) {
			if (!isCatchable(error) || escapesTry(error)) throw error;
			site.locate(error);
			const handler = handlers.find(({ tests }) => tests.some((test) => test(nameOf(error))));
			if (handler === undefined) throw error;
			updates.length = updateCount;
			Object.assign(run, { owner, updates });
			for (const { variable, read } of variables)
				if (variable.isRead) frame[variable.slot] = read(error);
			return handler.plan.evaluate;
		}
	}, attempt.mayWait);
	return {
		evaluate(frame) {
			const outcome = tryBody(frame, runOf(frame).updates.length);
			return typeof outcome === 'function' ? outcome(frame) : outcome;
		},
		category: categoryOf([attempt, ...handlers.map(({ plan }) => plan)], scope, at),
	};
}

export function compileFinally({ body, last, at }: Expressions['finally'], scope: Scope): Plan {
	const { evaluate, category } = scope.compileBranch(body, false);
	const cleanUp = scope.compile(last).evaluate;
	function finish(frame: Frame): void {
		if (cleanUp(frame) !== null)
			throw scope.error('XQTY0153', 'what follows "finally" must give the empty sequence', at);
	}
	return {
		evaluate(frame) {
			let value: Sequence;
			try {
				value = evaluate(frame);
			} catch (error) {
				// Neither a limit nor a pause to wait lets the query go on.
				if (isCatchable(error)) finish(frame);
				throw error;
			}
			finish(frame);
			return value;
		},
		category,
	};
}
