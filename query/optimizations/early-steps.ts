// A step that wants only the first few nodes of its axis, such as following-sibling::a[@b][1], walks
// no further than to those.

import { toValue } from '../../src/model/items.js';
import { LONG, type Sequence, sliceOf } from '../../src/model/sequences.js';
import { AXES } from '../nodes/axes.js';
import type { QueryNode } from '../nodes/node.js';
import type { Predicate, Select, Step, Stretch } from '../plans/paths.js';
import { type Frame, runOf } from '../runtime/run.js';

/** Gathers the nodes that pass, until `isEnough`. The predicates are not positional. */
export function gather(
	{ axis, filter, test, predicates }: Step,
	frame: Frame,
	start: QueryNode,
	isEnough: (count: number) => boolean,
): Sequence {
	const found: QueryNode[] = [];
	for (const predicate of predicates) predicate.enter(frame);
	AXES[axis](start, filter, (node) => {
		runOf(frame).spend(1);
		if (test !== undefined && !test(node)) return false;
		for (const predicate of predicates) if (!predicate.passes(frame, node, 1)) return false;
		return isEnough(found.push(node));
	});
	return toValue(found);
}

export function earlySelector(step: Step, plain: Select): Select {
	const { axis, predicates } = step;
	const index = predicates.findIndex(({ isPositional }) => isPositional);
	const limiting: Predicate | undefined = predicates[index];
	const leading = { ...step, predicates: predicates.slice(0, index) };
	if (limiting?.stretch === undefined || limiting.needsSize) return plain;
	// The lists of these axes are kept, and so are at hand the next time.
	const isKept = axis === 'child' || axis.startsWith('descendant');
	if (isKept && leading.predicates.some(({ isJoin, isClosed }) => isJoin && !isClosed))
		return plain;
	return (frame, start) => {
		let kept: Stretch | undefined;
		let nodes = gather(leading, frame, start, (count) => {
			if (count === 1) {
				limiting.enter(frame);
				kept = limiting.stretch?.(frame);
			}
			return kept === undefined || count >= kept.end || (isKept && kept.end > LONG);
		});
		if (nodes === null) return null;
		if (kept === undefined || (isKept && kept.end > LONG)) return plain(frame, start);
		nodes = sliceOf(nodes, kept.start, kept.end);
		for (const predicate of predicates.slice(index + 1)) nodes = predicate.filter(frame, nodes);
		return nodes;
	};
}
