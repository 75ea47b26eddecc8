// XQuery, 3.12.8.

import { comparatorOf, sortedPositions } from '../../../functions/values/sorting.js';
import { singleAtomic } from '../../runtime/atomization.js';
import type { Frame } from '../../runtime/run.js';
import type { Clauses } from '../../syntax/tree.js';
import { collationOf } from '../comparisons.js';
import type { Stream, Tuples } from './tuples.js';
import { gatherTuples } from './tuples.js';

export function compileOrderBy({ keys, at }: Clauses['order by'], stream: Stream): void {
	const { scope } = stream;
	const orders = keys.map((key) => {
		const { evaluate } = scope.compile(key.key);
		const empty = key.empty ?? scope.module.setters.get('default order empty');
		return {
			read: scope
				.site(key.key.at)
				.guard((frame: Frame) => singleAtomic(evaluate(frame), 'A sort key')),
			collation: collationOf(scope, key),
			isDescending: key.isDescending,
			emptySide: empty === 'greatest' ? (1 as const) : (-1 as const),
		};
	});
	const { save, restore } = stream.storage;
	const sort = scope.site(at).guard((frame: Frame, input: Tuples): unknown[][] => {
		const { tuples, columns } = gatherTuples(
			frame,
			input,
			orders.map(({ read }) => read),
			save,
		);
		const comparators = orders.map(({ collation, isDescending, emptySide }, index) => {
			const compare = comparatorOf(columns[index], collation, emptySide);
			return isDescending ? (left: number, right: number) => compare(right, left) : compare;
		});
		return sortedPositions(tuples.length, comparators).map((position) => tuples[position]);
	});

	const loop = stream.restart();
	stream.add((frame, input) => {
		const tuples = sort(frame, input);
		let index = 0;
		loop.enter(frame);
		return () => {
			if (index === tuples.length) return false;
			restore(frame, tuples[index++]);
			return true;
		};
	});
}
