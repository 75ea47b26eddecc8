// FLWOR and quantified expressions (XQuery, 3.12 and 3.16).

import { type Item, toValue } from '../../../src/model/items.js';
import { append, type Sequence } from '../../../src/model/sequences.js';
import { type Plan, partReader, testOf } from '../../plans/plan.js';
import type { Scope } from '../../plans/scope.js';
import { chain, cursorOf } from '../../runtime/cursors.js';
import type { Frame } from '../../runtime/run.js';
import { progress, step } from '../../runtime/waiting.js';
import type { Clause, Clauses, Expressions } from '../../syntax/tree.js';
import { compileFor } from './for.js';
import { compileGroupBy } from './group-by.js';
import { compileCount, compileLet, compileWhere, compileWhile } from './let.js';
import { compileOrderBy } from './order-by.js';
import { Stream, type Tuples } from './tuples.js';
import { compileWindow } from './window.js';

type Rule<Written> = (clause: Written, stream: Stream) => void;

const RULES: { readonly [Kind in keyof Clauses]: Rule<Clauses[Kind]> } = {
	for: compileFor,
	let: compileLet,
	window: compileWindow,
	where: compileWhere,
	while: compileWhile,
	count: compileCount,
	'group by': compileGroupBy,
	'order by': compileOrderBy,
};

function starter(stream: Stream): (frame: Frame, demand: boolean | undefined) => Tuples {
	stream.flush();
	const { clauses } = stream;
	const isStepped = stream.mayWait && stream.scope.linker.steps?.isOn;
	const asStep = (key: object, tuples: Tuples): Tuples =>
		isStepped ? () => step(key, tuples) : tuples;
	return (frame, demand) => {
		let isFirst = true;
		let tuples = asStep(stream, () => {
			const had = isFirst;
			isFirst = false;
			return had;
		});
		for (let index = 0; index < clauses.length; index++)
			tuples = asStep(clauses[index], clauses[index](frame, tuples, demand));
		return tuples;
	};
}

/** With no loop there is at most one tuple, and the result can be in tail position. */
function withOneTuple(stream: Stream, result: Plan): Plan {
	const passes = stream.test;
	const { evaluate, open, gives, category } = result;
	return {
		evaluate: (frame) => (passes(frame) ? evaluate(frame) : null),
		open: open && ((frame, isPartial) => (passes(frame) ? open(frame, isPartial) : cursorOf(null))),
		gives: gives === 'boolean' ? 'no numbers' : gives,
		category,
	};
}

export function compileFlwor(
	{ clauses, result, at }: Expressions['flwor'],
	scope: Scope,
	isTail: boolean,
): Plan {
	const site = scope.site(at);
	const stream = new Stream(scope);

	for (const clause of clauses) (RULES[clause.kind] as Rule<Clause>)(clause, stream);
	const hasOneTuple = stream.clauses.length === 0;
	const plan = stream.scope.compileBranch(result, isTail && hasOneTuple);
	stream.close();
	if (hasOneTuple) return withOneTuple(stream, plan);
	const start = starter(stream);
	const { evaluate, gives, category } = plan;
	const readPart = partReader(plan);
	return {
		evaluate(frame) {
			try {
				const next = start(frame, undefined);
				const items: Item[] = [];
				return step(site, () => {
					for (; next(); progress()) append(items, evaluate(frame));
					return toValue(items);
				});
			} catch (error) {
				throw site.locate(error);
			}
		},
		open(frame, isPartial) {
			const next = site.guard(start(frame, isPartial));
			return chain(() => (next() ? readPart(frame, isPartial) : undefined));
		},
		gives: gives === 'boolean' ? 'no numbers' : gives,
		category,
	};
}

export function compileQuantified(expression: Expressions['quantified'], scope: Scope): Plan {
	const { name, type, source, test, at } = expression;
	const stream = new Stream(scope);
	const bindings = [{ name, type, role: 'item' as const }];
	compileFor(
		{ kind: 'for', bindings, allowsEmpty: false, position: undefined, source, at },
		stream,
	);
	const isSome = expression.quantifier === 'some';
	if (isSome) compileWhere({ test }, stream);
	else {
		const holds = testOf(stream.scope.compile(test), scope.site(test.at));
		stream.simple.push((frame) => !holds(frame));
	}
	stream.close();
	const start = starter(stream);
	const evaluate = scope
		.site(at)
		.guard((frame: Frame): Sequence => start(frame, true)() === isSome);
	return { evaluate, gives: 'boolean' };
}
