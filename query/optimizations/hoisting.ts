// What does not depend on a loop is worked out once. That happens when it is first needed, so no
// error comes that would not have; and a value that took new nodes or has an effect is not kept.

import type { Sequence } from '../../src/model/sequences.js';
import { QueryNode } from '../nodes/node.js';
import type { Compiled } from '../plans/plan.js';
import type { Scope } from '../plans/scope.js';
import { cursorOf } from '../runtime/cursors.js';
import { type Frame, runOf } from '../runtime/run.js';
import type { Expression } from '../syntax/tree.js';

interface Kept {
	readonly value: Sequence;
	/** Of the context item, if a path started from there. */
	readonly root: unknown;
	/** The run's, when it was worked out. */
	readonly trees: object;
}

function isWorthKeeping(expression: Expression, isTail: boolean): boolean {
	switch (expression.kind) {
		case 'sequence':
			return expression.items.length > 1;
		case 'binary':
			return !isTail || expression.operator !== 'otherwise';
		case 'call':
		case 'dynamic call':
		case 'flwor':
			return !isTail;
		default:
			return /^(?:path|step|filter|lookup|quantified|map|array|cast|unary)$/.test(expression.kind);
	}
}

export function hoisted(
	plan: Compiled,
	expression: Expression,
	scope: Scope,
	isTail: boolean,
): Compiled {
	if (
		!scope.isRepeated ||
		plan.hasEffects ||
		plan.category !== undefined ||
		!isWorthKeeping(expression, isTail)
	)
		return plan;
	const free = plan.free();
	const rootSlot = free.find(({ isRoot }) => isRoot)?.slot;
	const others = free.filter(({ isRoot }) => !isRoot);
	const loop = scope.loops.find(({ firstRank }) => others.every(({ rank }) => rank < firstRank));
	if (others.length > 0 && loop === undefined) return plan;

	// What depends on no variable is kept for the whole run.
	const keeper = others.length > 0 ? loop : undefined;
	const index = keeper ? keeper.keptCount++ : scope.linker.newKeepingPlace();
	const storeOf = (frame: Frame): (Kept | undefined)[] =>
		(keeper ? frame[keeper.slot] : runOf(frame).kept) as Kept[];
	const rootOf = (frame: Frame): unknown => {
		const item = rootSlot === undefined ? undefined : frame[rootSlot];
		return item instanceof QueryNode ? item.root : item;
	};
	const known = (frame: Frame): Sequence | undefined => {
		const kept = storeOf(frame)[index];
		return kept?.trees === runOf(frame).trees && kept.root === rootOf(frame)
			? kept.value
			: undefined;
	};

	const { evaluate, open, first } = plan;
	return {
		...plan,
		evaluate(frame) {
			let value = known(frame);
			if (value !== undefined) return value;
			const run = runOf(frame);
			const { effects } = run;
			value = evaluate(frame);
			if (run.effects === effects)
				storeOf(frame)[index] = { value, root: rootOf(frame), trees: run.trees };
			return value;
		},
		open:
			open &&
			((frame, isPartial) => {
				const value = known(frame);
				return value === undefined ? open(frame, isPartial) : cursorOf(value);
			}),
		first: first && ((frame, count) => known(frame) ?? first(frame, count)),
	};
}
