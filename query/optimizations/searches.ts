// Searches among the items of one sequence.

import { CODEPOINT_COLLATION } from '../../functions/collation-key.js';
import { findCollation } from '../../functions/standard/order/collations.js';
import { areEqual, type Collation } from '../../functions/values/comparison.js';
import { isNotANumber } from '../../functions/values/numbers.js';
import { IntegerAtomic, integer, toValue } from '../../src/model/items.js';
import { itemAt, Range, sizeOf } from '../../src/model/sequences.js';
import type { Compare, Compiled, Operands, Plan } from '../plans/plan.js';
import type { Scope } from '../plans/scope.js';
import { attempt } from '../plans/variables.js';
import { type Evaluate, runOf } from '../runtime/run.js';
import { HashIndex } from './hash-index.js';
import { atomicsIn, buildIndex, indexFor, MIN_LENGTH } from './indexes.js';
import { inSlots } from './kept-results.js';
import { hasPosition } from './positions.js';

/** Speeds up `=` where one side is the same long sequence each time. */
export function searcher(compare: Compare, scope: Scope): Compare {
	const place = scope.linker.newKeepingPlace();
	return (left, right, run) => {
		const isLeftLong = sizeOf(left) > sizeOf(right);
		const long = isLeftLong ? left : right;
		if (sizeOf(long) < MIN_LENGTH) return compare(left, right, run);
		const short = isLeftLong ? right : left;
		if (long instanceof Range && short instanceof IntegerAtomic)
			return hasPosition(long, short.value);
		const build = (): HashIndex | undefined => buildIndex(long, (item) => item, true, run);
		const isCostlyOnce = sizeOf(short) >= MIN_LENGTH && !(long instanceof Range);
		const index = indexFor(long, place, run, build) ?? (isCostlyOnce ? attempt(build) : undefined);
		if (index === undefined) return compare(left, right, run);
		for (const value of atomicsIn(short)) {
			const positions = index.find(value);
			if (positions === undefined) return compare(left, right, run);
			if (positions.some((position) => compare(value, itemAt(long, position), run))) return true;
		}
		return false;
	};
}

/** `compile` makes the plain call. */
export function indexedIndexOf(
	args: Operands,
	scope: Scope,
	compile: (args: Operands) => Plan,
): Plan {
	const isUsual =
		args.length === 2 &&
		(scope.statics.defaultCollation ?? CODEPOINT_COLLATION) === CODEPOINT_COLLATION;
	if (!isUsual || !scope.linker.optimizes || !scope.isRepeated) return compile(args);
	const { plans, slots } = inSlots(args, scope);
	const plain = compile(plans);
	const place = scope.linker.newKeepingPlace();
	const collation = {
		...(findCollation(CODEPOINT_COLLATION, undefined) as Collation),
		ordersAll: scope.language.ordersAll,
	};
	const evaluate: Evaluate = (frame) => {
		const [input, target] = args.map((one) => (one as Compiled).evaluate(frame));
		const index = indexFor(
			input,
			place,
			runOf(frame),
			() => new HashIndex(atomicsIn(input), undefined, false),
		);
		const [sought, second] = (index && attempt(() => atomicsIn(target))) ?? [];
		const found =
			sought === undefined || second !== undefined || isNotANumber(sought)
				? undefined
				: index?.find(sought);
		if (index && found)
			return toValue(
				found
					.filter((at) => areEqual(index.keys[at], sought, collation))
					.map((at) => integer(at + 1)),
			);
		[frame[slots[0]], frame[slots[1]]] = [input, target];
		return plain.evaluate(frame);
	};
	return { evaluate };
}
