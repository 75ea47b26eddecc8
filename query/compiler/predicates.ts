// Predicates, and filter expressions (XQuery, 3.2.1).

import { orderOf } from '../../functions/values/comparison.js';
import { type Item, integer } from '../../src/model/items.js';
import { isMany, itemAt, type Sequence, sizeOf, sliceOf } from '../../src/model/sequences.js';
import { RowList, rowsPassing } from '../nodes/table/row-lists.js';
import { withOnePredicate } from '../optimizations/join-rewriting.js';
import { findJoin, itemsAt } from '../optimizations/joins.js';
import { keepingResults } from '../optimizations/kept-results.js';
import { findStretch, hasPosition, isNumber, isPositions } from '../optimizations/positions.js';
import { filteringRows } from '../optimizations/row-steps.js';
import type { Predicate, Stretch } from '../plans/paths.js';
import { firstItems, opener, type Plan, testOf } from '../plans/plan.js';
import type { Scope } from '../plans/scope.js';
import { effectiveBoolean } from '../runtime/atomization.js';
import { cursorOf, take } from '../runtime/cursors.js';
import { Rereading } from '../runtime/rereading.js';
import { type Frame, runOf } from '../runtime/run.js';
import { gatherTurns, progress } from '../runtime/waiting.js';
import type { Expression, Expressions } from '../syntax/tree.js';
import { collationOf } from './comparisons.js';

/** `followsEffects` says that stopping early is no optimization here: as with `head`, the rest is not reached. */
export function compilePredicate(
	expression: Expression,
	scope: Scope,
	followsEffects = false,
): Predicate {
	const inner = scope.inLoop().refocused();
	const { loop, focus } = inner;
	const { farReads } = scope.linker;
	const plan = inner.compile(expression);
	const looksOnlyDown =
		scope.linker.farReads === farReads && inner.encloses(plan) && !plan.hasEffects && !plan.mayWait;
	const site = scope.site(expression.at);
	const [itemSlot, positionSlot, sizeSlot] = [
		focus.item.slot,
		focus.position.slot,
		focus.size.slot,
	];
	const collation = collationOf(scope);

	const holds = site.guard((value: Sequence, position: number): boolean => {
		if (isNumber(value)) return orderOf(value as number, integer(position), collation) === 0;
		return scope.language.takesSequences && isPositions(value)
			? hasPosition(value, position)
			: effectiveBoolean(value);
	});
	const test = plan.gives === undefined ? undefined : testOf(plan, site);
	const { evaluate } = plan;
	const passes: Predicate['passes'] = (frame, item, position) => {
		runOf(frame).spend(1);
		frame[itemSlot] = item;
		frame[positionSlot] = position;
		if (test !== undefined) return test(frame);
		const value = evaluate(frame);
		return typeof value === 'boolean' ? value : holds(value, position);
	};

	const { optimizes } = scope.linker;
	const isPositional =
		test === undefined || plan.hasEffects || focus.position.isRead || focus.size.isRead;
	const found =
		(optimizes || followsEffects) && !plan.hasEffects ? findStretch(plan, focus, site) : undefined;
	const stretch = found && scope.asStep(found, false);
	const joined = {
		slot: itemSlot,
		loop,
		isItem: ({ slot }: { slot: number }) => slot === itemSlot,
	};
	const join = optimizes && !isPositional ? findJoin([plan], joined, scope) : undefined;
	const narrow: Predicate['narrow'] = (frame, sequence) => {
		const positions = join?.(frame, sequence);
		return positions === undefined ? sequence : itemsAt(sequence, positions);
	};
	const filter: Predicate['filter'] = (frame, sequence) => {
		if (sequence === null) return null;
		loop.enter(frame);
		frame[sizeSlot] = sizeOf(sequence);
		const kept = stretch?.(frame);
		if (kept !== undefined) return sliceOf(sequence, kept.start, kept.end);
		if (!isMany(sequence)) return passes(frame, sequence, 1) ? sequence : null;
		const candidates = narrow(frame, sequence);
		if (optimizes && looksOnlyDown && candidates instanceof RowList)
			return rowsPassing(candidates, (node, index) => passes(frame, node, index + 1));
		if (candidates instanceof Rereading && !plan.mayWait)
			return candidates.filter((item, index) => passes(frame, item, index + 1));
		return gatherTurns(sizeOf(candidates), (index) => {
			const item = itemAt(candidates, index);
			return passes(frame, item, index + 1) ? item : null;
		});
	};
	const isClosed = inner.encloses(plan);
	return {
		filter: scope.asStep(
			isClosed && stretch === undefined
				? keepingResults(filteringRows(filter, expression, plan, scope), scope)
				: filter,
			plan.mayWait,
		),
		enter: (frame) => loop.enter(frame),
		passes,
		narrow,
		stretch,
		isPositional,
		needsSize: focus.size.isRead,
		isJoin: join !== undefined,
		isClosed,
	};
}

/** Reads no more of `base` than the stretch that the predicate keeps. */
function stoppingEarly(base: Plan, predicate: Predicate): Plan['evaluate'] {
	const first = firstItems(base);
	const open = opener(base);
	const stretchOf = (frame: Frame): Stretch | undefined => {
		predicate.enter(frame);
		return predicate.stretch?.(frame);
	};
	return (frame) => {
		// On an empty sequence the predicate is not evaluated, and so raises no error.
		const next = base.first === undefined ? open(frame, true) : undefined;
		const head = next ? (next() ?? null) : first(frame, 1);
		if (head === null) return null;
		const kept = stretchOf(frame);
		const count = kept?.end ?? Number.POSITIVE_INFINITY;
		let items = head;
		if (count > sizeOf(head))
			items = (next ? take(next, count, [head as Item]) : first(frame, count)) as Item;
		return kept === undefined
			? predicate.filter(frame, items)
			: sliceOf(items, kept.start, kept.end);
	};
}

export function compileFilter(written: Expressions['filter'], scope: Scope): Plan {
	const expression = scope.linker.optimizes ? withOnePredicate(written) : written;
	const base = scope.compile(expression.base);
	const predicate = compilePredicate(expression.predicate, scope, base.hasEffects);
	const gives = base.gives === 'boolean' ? 'no numbers' : base.gives;
	const input = base.evaluate;
	const { filter } = predicate;
	const evaluate: Plan['evaluate'] = (frame) => filter(frame, input(frame));
	if (predicate.needsSize) return { evaluate, gives };
	if (predicate.stretch !== undefined) {
		return { evaluate: base.open || base.first ? stoppingEarly(base, predicate) : evaluate, gives };
	}
	// In a loop, a join needs its whole input for an index.
	const isJoined =
		predicate.isJoin && !predicate.isClosed && scope.loops.length > 0 && !base.hasEffects;
	const openBase = isJoined ? undefined : base.open;
	const open: Plan['open'] = (frame, isPartial) => {
		predicate.enter(frame);
		const next = openBase?.(frame, isPartial) ?? cursorOf(predicate.narrow(frame, input(frame)));
		let position = 0;
		return () => {
			for (let item = next(); item !== undefined; item = next()) {
				const holds = predicate.passes(frame, item, position + 1);
				position++;
				progress();
				if (holds) return item;
			}
			return undefined;
		};
	};
	return { evaluate, open, gives };
}
