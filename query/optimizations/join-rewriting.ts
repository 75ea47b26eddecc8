// Searches that are written anew as joins, so that they can use an index.

import type { Expression, Expressions } from '../syntax/tree.js';

type Binary = Expressions['binary'];

/** Evaluating it has no effect, and does not depend on a position. */
function isPlainPath(expression: Expression): boolean {
	if (expression.kind === 'step') return expression.predicates.length === 0;
	if (expression.kind === 'path') return expression.steps.every(isPlainPath);
	if (expression.kind === 'lookup')
		return isPlainPath(expression.base) && expression.key?.kind === 'literal';
	return ['variable', 'literal', 'context item'].includes(expression.kind);
}

function isPlainEquation(expression: Expression): boolean {
	if (expression.kind !== 'binary') return false;
	const isPlain = expression.operator === 'and' ? isPlainEquation : isPlainPath;
	return (
		/^(?:=|eq|and)$/.test(expression.operator) &&
		isPlain(expression.left) &&
		isPlain(expression.right)
	);
}

function binary(operator: string, left: Expression, right: Expression): Binary {
	return { kind: 'binary', operator, left, right, at: left.at };
}

/** `[@a = $a][@b = $b]` is `[@a = $a and @b = $b]`, which is one join on two keys. */
export function withJoinedKeys(predicates: readonly Expression[]): Expression[] {
	const joined: Expression[] = [];
	for (const predicate of predicates) {
		const last = joined.at(-1);
		if (last && isPlainEquation(last) && isPlainEquation(predicate))
			joined.splice(-1, 1, binary('and', last, predicate));
		else joined.push(predicate);
	}
	return joined;
}

export function withOnePredicate(filter: Expressions['filter']): Expressions['filter'] {
	const { base, predicate } = filter;
	const joined = base.kind === 'filter' ? withJoinedKeys([base.predicate, predicate]) : [];
	return base.kind === 'filter' && joined.length === 1
		? withOnePredicate({ ...base, predicate: joined[0] })
		: filter;
}

/**
 * `$x = preceding-sibling::a/@id` is `some $s in ../a satisfies $s << . and $s/@id = $x`, where all the
 * siblings search the same list. Undefined for any other comparison.
 */
export function asSiblingJoin({ operator, left, right, at }: Binary): Expression | undefined {
	const stepsOf = (one: Expression): readonly Expression[] =>
		one.kind === 'path' && !one.isRooted ? one.steps : [one];
	const isSearch = (one: Expression): boolean => {
		const [first] = stepsOf(one);
		return first.kind === 'step' && first.axis === 'preceding-sibling' && isPlainPath(one);
	};
	const [value, search] = isSearch(right) ? [left, right] : [right, left];
	if (operator !== '=' || !isSearch(search) || !isPlainPath(value)) return undefined;
	const [step, ...rest] = stepsOf(search) as [Expressions['step'], ...Expression[]];
	const path = (...steps: Expression[]): Expression => ({
		kind: 'path',
		isRooted: false,
		steps,
		at,
	});
	const name = { prefix: '', localName: '::', at };
	const sibling: Expression = { kind: 'variable', name, at };
	return {
		kind: 'quantified',
		quantifier: 'some',
		name,
		type: undefined,
		source: path(
			{ ...step, axis: 'parent', test: { kind: 'node', nodeKind: 'node' } },
			{ ...step, axis: 'child' },
		),
		test: binary(
			'and',
			binary('<<', sibling, { kind: 'context item', at }),
			binary('=', path(sibling, ...rest), value),
		),
		at,
	};
}
