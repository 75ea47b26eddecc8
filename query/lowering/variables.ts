import type { XQueryX } from '../../engine/xqueryx.js';
import type { Expressions } from '../syntax/tree.js';
import type { Scope } from './scope.js';
import { deferred } from './target.js';
import { escaping } from './try.js';

export function lowerVariable(expression: Expressions['variable'], scope: Scope): XQueryX {
	const name = scope.resolve(expression.name);
	const { reference, tryDepth } =
		scope.localVariable(name) ?? scope.module.globalVariable(name, scope, expression.at);
	const tryClauses = scope.tryDepth - tryDepth;
	if (tryClauses <= 0) return reference();
	// The engine evaluates a variable when it is read, but a try clause only covers what is written in it.
	return scope.operation(
		(run, [value]) =>
			run.guarded(
				() => value,
				(error) => escaping(error, tryClauses),
			),
		deferred(reference()),
	);
}
