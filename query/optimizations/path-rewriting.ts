// Paths that are taken in another way than they are written.

import type { Sequence } from '../../src/model/sequences.js';
import { DOCUMENT_NODE, ELEMENT_NODE } from '../../src/model/tree.js';
import { stepFilter } from '../nodes/filters.js';
import type { Stage, Step } from '../plans/paths.js';
import type { Scope } from '../plans/scope.js';
import { runOf } from '../runtime/run.js';

const ANY_NODE = JSON.stringify({ kind: 'node', nodeKind: 'node' });
/** That of `//`, which JNodes pass too. */
const ANY_GENERIC_NODE = JSON.stringify({ kind: 'node', nodeKind: 'node', isGeneric: true });

/** Other nodes have neither children nor attributes. */
const PARENTS: Step = {
	axis: 'descendant-or-self',
	filter: stepFilter([ELEMENT_NODE, DOCUMENT_NODE]),
	testKey: 'parents',
	predicates: [],
};

export function isStep(part: Step | Stage | undefined): part is Step {
	return part !== undefined && 'axis' in part;
}

function hasPositions({ predicates }: Step): boolean {
	return predicates.some(({ isPositional }) => isPositional);
}

/** `//a[p]` is `/descendant::a[p]` unless a predicate is positional, and that is one walk. */
export function withDescendantSteps(parts: readonly (Step | Stage)[]): (Step | Stage)[] {
	const merged: (Step | Stage)[] = [];
	for (const part of parts) {
		const last = merged.at(-1);
		const followsAll =
			isStep(last) &&
			last.axis === 'descendant-or-self' &&
			(last.testKey === ANY_GENERIC_NODE || (last.testKey === ANY_NODE && !last.jsonTest)) &&
			last.predicates.length === 0;
		if (followsAll && isStep(part) && part.axis === 'child' && !hasPositions(part)) {
			merged[merged.length - 1] = { ...part, axis: 'descendant' };
		} else if (followsAll && isStep(part) && /^(?:child|attribute)$/.test(part.axis)) {
			merged.splice(-1, 1, { ...PARENTS, jsonTest: last.jsonTest }, part);
		} else merged.push(part);
	}
	return merged;
}

const DOWNWARDS = /^(?:child|attribute|self|descendant(?:-or-self)?)$/;

/**
 * In `a/b[@id = $x]`, the steps before the join give the same nodes whenever they start from the same
 * one. Those are kept, and filtered as one list, which the join can then index.
 */
export function withKeptJoinInput(
	parts: readonly (Step | Stage)[],
	scope: Scope,
	pipelineOf: (steps: readonly Step[]) => Stage['apply'],
): readonly (Step | Stage)[] {
	const isFixed = (part: Step | Stage): part is Step => isStep(part) && DOWNWARDS.test(part.axis);
	const end = parts.findIndex(
		(part) => !isFixed(part) || part.predicates.some(({ isClosed }) => !isClosed),
	);
	const last = parts[end];
	if (last === undefined || !isFixed(last) || hasPositions(last)) return parts;
	const split = last.predicates.findIndex(({ isClosed }) => !isClosed);
	if (!last.predicates[split].isJoin) return parts;

	const before = [
		...(parts.slice(0, end) as Step[]),
		{ ...last, predicates: last.predicates.slice(0, split) },
	];
	const select = pipelineOf(before);
	const filters = last.predicates.slice(split);
	const place = scope.linker.newKeepingPlace();
	const apply: Stage['apply'] = (frame, input, isFlat) => {
		const run = runOf(frame);
		let kept = run.kept[place] as { input: Sequence; nodes: Sequence } | undefined;
		if (kept?.input !== input) {
			const { effects } = run;
			kept = { input, nodes: select(frame, input, isFlat) };
			if (run.effects === effects) run.kept[place] = kept;
		}
		return filters.reduce((nodes, predicate) => predicate.filter(frame, nodes), kept.nodes);
	};
	return [{ apply, keepsFlat: false, gives: 'nodes' }, ...parts.slice(end + 1)];
}
