// XQuery, 3.12.4. The conditions are `where` clauses over cursors, so they have the query's focus.

import type { Kept, Run, Sequence } from '../../../engine/run.js';
import { variable, type XQueryX } from '../../../engine/xqueryx.js';
import { integer } from '../../../src/model/items.js';
import type { Clauses, QName, WindowCondition } from '../../syntax/tree.js';
import type { Scope } from '../scope.js';
import { forIn, where } from '../target.js';
import { bindValue } from './let.js';
import type { Pipeline } from './pipeline.js';

interface Cursor {
	/** Shared by all the cursors of a sequence. A tumbling window moves `free` past its end. */
	readonly source: { readonly items: Kept; free: number };
	readonly index: number;
	/** Of the cursor at the end of a window: the index of its start. */
	readonly start?: number;
}

const OFFSETS = { previous: -1, current: 0, next: 1 };

function* starts(items: Kept): Generator<Cursor> {
	const source = { items, free: 0 };
	for (let index = 0; index < items.length; index = Math.max(index + 1, source.free))
		yield { source, index };
}

function* cursorsFrom({ source }: Cursor, first: number): Generator<Cursor> {
	for (let index = first; index < source.items.length; index++) yield { source, index };
}

/** Gives the window that starts at a cursor, if there is one. */
function close(
	clause: Clauses['window'],
	{ source, index: start }: Cursor,
	found: Cursor | undefined,
): Cursor[] {
	// Without an end condition, what has been found is the start of the next window.
	const index = found === undefined ? source.items.length - 1 : found.index - (clause.end ? 0 : 1);
	if (!clause.isSliding) source.free = index + 1;
	return found === undefined && clause.needsEnd ? [] : [{ source, index, start }];
}

function variablesOf(
	{ variables }: WindowCondition,
	cursor: string,
	scope: Scope,
): [QName, () => XQueryX][] {
	return Object.entries(variables).map(([role, name]) => {
		const read = (run: Run, [wrapped]: Sequence[]): Sequence => {
			const { source, index } = run.unwrap<Cursor>(wrapped);
			if (role === 'at') return run.sequence(integer(index + 1));
			const item = source.items[index + OFFSETS[role as keyof typeof OFFSETS]];
			return run.restore(item === undefined ? [] : [item]);
		};
		return [name, () => scope.operation(read, variable(cursor))];
	});
}

function lowerCondition(condition: WindowCondition, cursor: string, outer: Scope): XQueryX {
	const bound = variablesOf(condition, cursor, outer);
	return bound
		.reduce((scope, [name, reference]) => scope.bind(scope.resolve(name), reference), outer)
		.lower(condition.test);
}

export function lowerWindow(clause: Clauses['window'], pipeline: Pipeline): void {
	const { scope } = pipeline;
	const { start, end } = clause;
	const names = [
		clause.name,
		...Object.values(start.variables),
		...Object.values(end?.variables ?? {}),
	];
	scope.requireDistinct(names, 'XQST0103', 'variables');
	const [first, candidate, last] = [1, 2, 3].map(() => scope.linker.freshName());

	const allStarts = scope.operation(
		(run, [items]) => run.wrapEach(starts(run.keep(items))),
		scope.lower(clause.source),
	);
	const startTest = lowerCondition(start, first, scope);
	pipeline.add((body) => forIn(first, allStarts, where(startTest, body)));
	for (const [name, reference] of variablesOf(start, first, scope)) pipeline.bind(name, reference);

	const candidates = scope.operation((run, [wrapped]) => {
		const cursor = run.unwrap<Cursor>(wrapped);
		return run.wrapEach(cursorsFrom(cursor, cursor.index + (end ? 0 : 1)));
	}, variable(first));
	const endTest = end
		? lowerCondition(end, candidate, pipeline.scope)
		: lowerCondition(start, candidate, scope);
	const windows = scope.operation(
		(run, [opening, found]) => run.wrapEach(close(clause, run.unwrap(opening), run.unwrap(found))),
		variable(first),
		forIn(candidate, candidates, where(endTest, variable(candidate))),
	);
	pipeline.add((body) => forIn(last, windows, body));
	for (const [name, reference] of end ? variablesOf(end, last, scope) : [])
		pipeline.bind(name, reference);

	const content = scope.operation((run, [wrapped]) => {
		const cursor = run.unwrap<Cursor>(wrapped);
		return run.restore(cursor.source.items.slice(cursor.start, cursor.index + 1));
	}, variable(last));
	bindValue(clause, content, pipeline);
}
