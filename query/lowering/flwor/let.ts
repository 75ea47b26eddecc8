// XQuery, 3.12.3.

import { variable, type XQueryX } from '../../../engine/xqueryx.js';
import type { Binding, Clauses, QName } from '../../syntax/tree.js';
import { deferred, letIn } from '../target.js';
import { checked } from '../types.js';
import type { Pipeline } from './pipeline.js';

export function bindOnce(written: QName, value: XQueryX, pipeline: Pipeline): void {
	const name = pipeline.scope.linker.freshName();
	pipeline.add((body) => letIn(name, value, body));
	pipeline.bind(written, () => variable(name));
}

/** For a value that is cheap to get again. A declared type is checked even if it is never used. */
export function bindValue(binding: Binding, value: XQueryX, pipeline: Pipeline): void {
	if (binding.type === undefined) pipeline.bind(binding.name, () => value);
	else bindOnce(binding.name, checked(value, binding, pipeline.scope), pipeline);
}

export function lowerLet(clause: Clauses['let'], pipeline: Pipeline): void {
	const { scope } = pipeline;
	const value = scope.lower(clause.value);
	bindOnce(clause.name, clause.type ? checked(value, clause, scope) : deferred(value), pipeline);
}
