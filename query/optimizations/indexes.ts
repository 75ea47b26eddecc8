// A long sequence that is searched again and again is given a hash index. That only narrows down what
// the plain rule looks at, and wherever it cannot tell, the rule looks at all. An error is left for
// that rule to raise, if it gets so far.

import type { Atomic, Item } from '../../src/model/items.js';
import { listOf, Range, type Sequence, sizeOf } from '../../src/model/sequences.js';
import { BuiltNode, SHARED } from '../nodes/built-node.js';
import { attempt } from '../plans/variables.js';
import { atomized } from '../runtime/atomization.js';
import type { Run } from '../runtime/run.js';
import { HashIndex } from './hash-index.js';

/** A shorter sequence, or one that is searched no more often, is not worth an index. */
export const MIN_LENGTH = 8;
const SEARCHES_WITHOUT_INDEX = 2;

/** By sequence: how often it has been searched, or its index, or null if it can have none. */
type Indexes = WeakMap<object, number | HashIndex | null>;

export type KeysOf = (item: Item) => Sequence;

export function atomicsIn(value: Sequence): readonly Atomic[] {
	return listOf(atomized(value, 'A key')) as readonly Atomic[];
}

export function buildIndex(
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

export function indexFor(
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
