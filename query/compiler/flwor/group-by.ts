// XQuery, 3.12.7.

import type { Collation } from '../../../functions/values/comparison.js';
import { firstOccurrences } from '../../../functions/values/grouping.js';
import { type Item, toValue } from '../../../src/model/items.js';
import { lexicalName, uriQualifiedName } from '../../../src/model/names.js';
import { append, type Sequence } from '../../../src/model/sequences.js';
import { atomized, singleAtomic } from '../../runtime/atomization.js';
import type { Frame } from '../../runtime/run.js';
import type { Clauses, GroupingKey } from '../../syntax/tree.js';
import { collationOf } from '../comparisons.js';
import { bindValue } from './let.js';
import type { Column, Stream, Tuples } from './tuples.js';
import { gatherTuples } from './tuples.js';

/** The positions of the tuples of each group. The groups come in the order of their first tuples. */
function group(columns: readonly Column[], collations: readonly Collation[]): number[][] {
	const firsts = columns.map((column, index) => firstOccurrences(column, collations[index]));
	const groups = new Map<number | string, number[]>();
	for (let position = 0; position < columns[0].length; position++) {
		const identity =
			firsts.length === 1 ? firsts[0][position] : firsts.map((one) => one[position]).join();
		if (!groups.get(identity)?.push(position)) groups.set(identity, [position]);
	}
	return [...groups.values()];
}

function bindKey(key: GroupingKey, stream: Stream): void {
	if (key.value === undefined) return;
	const plan = stream.scope.compile(key.value);
	const atomize = stream.scope
		.site(key.value.at)
		.guard((value: Sequence) => atomized(value, 'A grouping key'));
	bindValue(
		key,
		{ ...plan, open: undefined, evaluate: (frame) => atomize(plan.evaluate(frame)) },
		stream,
	);
}

export function compileGroupBy({ keys, at }: Clauses['group by'], stream: Stream): void {
	for (const key of keys) bindKey(key, stream);
	const { scope } = stream;
	const readers = keys.map(({ name }) => {
		const resolved = scope.resolve(name);
		const [, variable] = stream.variables.get(uriQualifiedName(resolved)) ?? [];
		if (variable === undefined) {
			throw scope.error(
				'XQST0094',
				`$${lexicalName(resolved)} is not bound by a clause before this one`,
				name.at,
			);
		}
		const read = scope.read(variable);
		return (frame: Frame) => singleAtomic(read(frame), 'A grouping key');
	});
	const collations = keys.map((key) => collationOf(scope, key));
	const { save, restore } = stream.storage;
	const gather = scope.site(at).guard((frame: Frame, input: Tuples) => {
		const { tuples, columns } = gatherTuples(frame, input, readers, save);
		return { tuples, columns, groups: group(columns, collations) };
	});

	const loop = stream.restart();
	const members = stream.scope.newVariable();
	const merged = [...stream.variables.values()].map(([name, earlier]) => {
		const read = scope.read(earlier);
		earlier.isShared = true;
		const variable = stream.bind(name);
		const evaluate = (frame: Frame): Sequence => {
			const items: Item[] = [];
			const tuples = frame[members.slot] as unknown[][];
			for (const [index, tuple] of tuples.entries()) {
				restore(frame, tuple);
				append(items, read(frame));
				// What has been worked out for the tuple must be the same for its other variables.
				if (earlier.initializer !== undefined) tuples[index] = save(frame);
			}
			return toValue(items);
		};
		variable.risk = earlier.risk;
		variable.initializer = { evaluate, free: () => [members] };
		return variable.slot;
	});
	const keySlots = keys.map(({ name }) => stream.bind(name).slot);

	stream.add((frame, input) => {
		const { tuples, columns, groups } = gather(frame, input);
		let index = 0;
		loop.enter(frame);
		return () => {
			const positions = groups[index++];
			if (positions === undefined) return false;
			frame[members.slot] = positions.map((position) => tuples[position]);
			for (const slot of merged) frame[slot] = undefined;
			for (const [column, slot] of keySlots.entries())
				frame[slot] = columns[column][positions[0]] ?? null;
			return true;
		};
	});
}
