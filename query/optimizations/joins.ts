// Equality joins. A long sequence that is searched again and again is given a hash index. That only
// narrows down what the plain rule looks at, and wherever it cannot tell, the rule looks at all.

import { CODEPOINT_COLLATION } from '../../functions/collation-key.js';
import { findCollation } from '../../functions/standard/order/collations.js';
import type { Collation } from '../../functions/values/comparison.js';
import { areEqual } from '../../functions/values/comparison.js';
import { isNotANumber } from '../../functions/values/numbers.js';
import { type Atomic, type Item, integer, toValue } from '../../src/model/items.js';
import { BuiltNode, SHARED } from '../nodes/built-node.js';
import type { Compare, Plan } from '../plans/plan.js';
import { type Compiled, conjunctsOf } from '../plans/plan.js';
import type { Loop, Scope } from '../plans/scope.js';
import { isCatchable, type Variable } from '../plans/variables.js';
import { atomized } from '../runtime/atomization.js';
import type { Evaluate } from '../runtime/run.js';
import { type Frame, type Run, runOf } from '../runtime/run.js';
import { itemAt, listOf, Range, type Sequence, sizeOf } from '../runtime/sequences.js';
import { HashIndex } from './hash-index.js';

/** A shorter sequence, or one that is searched no more often, is not worth an index. */
const MIN_LENGTH = 8;
const SEARCHES_WITHOUT_INDEX = 2;

/** By sequence: how often it has been searched, or its index, or null if it can have none. */
type Indexes = WeakMap<object, number | HashIndex | null>;

type KeysOf = (item: Item) => Sequence;

function atomicsIn(value: Sequence): readonly Atomic[] {
	return listOf(atomized(value, 'A key')) as readonly Atomic[];
}

/** An error is left for the plain rule to raise, if it gets that far. */
function attempt<Result>(work: () => Result): Result | undefined {
	try {
		return work();
	} catch (error) {
		if (isCatchable(error)) return undefined;
		throw error;
	}
}

function buildIndex(
	sequence: Sequence,
	keysOf: KeysOf,
	isGeneral: boolean,
	run: Run,
): HashIndex | undefined {
	const { effects } = run;
	const keys: Atomic[] = [];
	const positions: number[] = [];
	for (const [position, item] of listOf(sequence).entries()) {
		run.spend(1);
		// A key may depend on a node's ancestors, which must then stay what they are.
		if (item instanceof BuiltNode && item.root instanceof BuiltNode) item.root.owner = SHARED;
		const own = atomicsIn(keysOf(item));
		if ((own.length > 1 && !isGeneral) || run.effects !== effects) return undefined;
		for (const key of own) {
			keys.push(key);
			positions.push(position);
		}
	}
	return new HashIndex(keys, positions, isGeneral);
}

function indexOf(
	sequence: Sequence,
	place: number,
	run: Run,
	build: () => HashIndex | undefined,
): HashIndex | undefined {
	if (sizeOf(sequence) < MIN_LENGTH || sequence instanceof Range) return undefined;
	run.kept[place] ??= new WeakMap();
	const indexes = run.kept[place] as Indexes;
	let known = indexes.get(sequence as object);
	if (typeof known === 'object') return known ?? undefined;
	known = (known ?? 0) < SEARCHES_WITHOUT_INDEX ? (known ?? 0) + 1 : (attempt(build) ?? null);
	indexes.set(sequence as object, known);
	return known instanceof HashIndex ? known : undefined;
}

/** The positions, in order, whose keys may be equal to one of the values. */
function findAll(index: HashIndex, values: readonly Atomic[]): readonly number[] | undefined {
	if (values.length === 1) return index.find(values[0]);
	const found = new Set<number>();
	for (const value of values) {
		const positions = index.find(value);
		if (positions === undefined) return undefined;
		for (const position of positions) found.add(position);
	}
	return [...found].sort((left, right) => left - right);
}

/** Speeds up `=` where one side is the same long sequence each time. */
export function searcher(compare: Compare, scope: Scope): Compare {
	const place = scope.linker.newKeepingPlace();
	return (left, right, run) => {
		const isLeftLong = sizeOf(left) > sizeOf(right);
		const long = isLeftLong ? left : right;
		if (sizeOf(long) < MIN_LENGTH) return compare(left, right, run);
		const short = isLeftLong ? right : left;
		const build = (): HashIndex | undefined => buildIndex(long, (item) => item, true, run);
		const isCostlyOnce = sizeOf(short) >= MIN_LENGTH && !(long instanceof Range);
		const index = indexOf(long, place, run, build) ?? (isCostlyOnce ? attempt(build) : undefined);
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
	args: readonly Compiled[],
	scope: Scope,
	compile: (args: readonly Compiled[]) => Plan,
): Plan {
	const isUsual =
		args.length === 2 &&
		(scope.statics.defaultCollation ?? CODEPOINT_COLLATION) === CODEPOINT_COLLATION;
	if (!isUsual || !scope.linker.optimizes || !scope.isRepeated) return compile(args);
	const slots = args.map(() => scope.newVariable().slot);
	const plain = compile(
		args.map((one, at) => ({ ...one, evaluate: (frame) => frame[slots[at]] as Sequence })),
	);
	const place = scope.linker.newKeepingPlace();
	const collation = findCollation(CODEPOINT_COLLATION, undefined) as Collation;
	const evaluate: Evaluate = (frame) => {
		const [input, target] = args.map((one) => one.evaluate(frame));
		const index = indexOf(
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

/** Gives the positions of the items that may pass, or undefined if any may. */
export type Narrow = (frame: Frame, sequence: Sequence) => readonly number[] | undefined;

export interface Joined {
	/** The slot of each item in turn. */
	readonly slot: number;
	readonly loop: Loop;
	/** Whether a variable is the item itself. */
	isItem(variable: Variable): boolean;
}

/** The `let` variables through which a plan depends on the item and nothing else; else undefined. */
function dependsOnlyOnItem(plan: Pick<Compiled, 'free'>, joined: Joined): Variable[] | undefined {
	const through: Variable[] = [];
	for (const variable of new Set(plan.free())) {
		if (joined.isItem(variable)) continue;
		const { initializer, rank } = variable;
		const more =
			initializer && rank >= joined.loop.firstRank && dependsOnlyOnItem(initializer, joined);
		if (!more) return undefined;
		through.push(variable, ...more);
	}
	return through;
}

/** Looks among the conditions for those that equate a key of the item with a value from outside. */
export function findJoin(
	conditions: readonly Compiled[],
	joined: Joined,
	scope: Scope,
): Narrow | undefined {
	const candidates = conditions.flatMap(conjunctsOf).flatMap(({ shape }) => {
		if (shape?.kind !== 'comparison' || shape.relation !== 'eq') return [];
		const { left, right, isGeneral } = shape;
		return [
			{ key: left, probe: right, isGeneral },
			{ key: right, probe: left, isGeneral },
		].filter(
			({ key, probe }) =>
				key.free().length > 0 &&
				probe.free().every(({ rank }) => rank < joined.loop.firstRank) &&
				dependsOnlyOnItem(key, joined),
		);
	});
	if (candidates.length === 0) return undefined;
	const narrows = candidates.map((candidate) => narrowing(candidate, joined, scope));
	if (narrows.length === 1) return narrows[0];
	return (frame, sequence) => {
		const lists = narrows
			.map((narrow) => narrow(frame, sequence))
			.filter((one) => one !== undefined);
		const [shortest, ...others] = lists.sort((one, other) => one.length - other.length);
		return others.length === 0
			? shortest
			: shortest.filter((position) => others.every((list) => isIn(list, position)));
	};
}

/** The positions are in order. */
function isIn(positions: readonly number[], sought: number): boolean {
	let [low, high] = [0, positions.length];
	while (low < high) {
		const middle = (low + high) >> 1;
		if (positions[middle] < sought) low = middle + 1;
		else high = middle;
	}
	return positions[low] === sought;
}

function narrowing(
	{ key, probe, isGeneral }: { key: Compiled; probe: Compiled; isGeneral: boolean },
	joined: Joined,
	scope: Scope,
): Narrow {
	const lets = dependsOnlyOnItem(key, joined) as Variable[];
	const place = scope.linker.newKeepingPlace();
	// The condition may be written within later loops, which have not begun when it is looked at here.
	const later = scope.loops.slice(scope.loops.indexOf(joined.loop) + 1 || scope.loops.length);
	const enterLater = (frame: Frame): void => {
		for (const loop of later) loop.enter(frame);
	};
	return (frame, sequence) => {
		const run = runOf(frame);
		const keysOf: KeysOf = (item) => {
			frame[joined.slot] = item;
			enterLater(frame);
			for (const { slot } of lets) frame[slot] = undefined;
			return key.evaluate(frame);
		};
		const index = indexOf(sequence, place, run, () => buildIndex(sequence, keysOf, isGeneral, run));
		if (index === undefined) return undefined;
		const { effects } = run;
		enterLater(frame);
		const values = attempt(() => atomicsIn(probe.evaluate(frame)));
		const isUsable = values && run.effects === effects && (isGeneral || values.length <= 1);
		return isUsable ? findAll(index, values) : undefined;
	};
}

export function itemsAt(sequence: Sequence, positions: readonly number[]): Sequence {
	return toValue(positions.map((position) => itemAt(sequence, position)));
}
