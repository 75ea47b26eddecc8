// XQuery, 3.12.8.

import type { Collation } from '../../../functions/standard/order/collations.js';
import {
	type Comparable,
	comparable,
	compare,
	isNotANumber,
} from '../../../functions/standard/order/comparable.js';
import type { Clauses } from '../../syntax/tree.js';
import { collationOf } from './collation.js';
import type { Pipeline, Tuple } from './pipeline.js';

interface Order {
	readonly collation: Collation;
	readonly direction: 1 | -1;
	/** Where the empty sequence goes, with NaN next to it: at the start, or at the end. */
	readonly emptySide: 1 | -1;
}

function oddness(key: Comparable | undefined): number {
	return key === undefined ? 2 : Number(isNotANumber(key));
}

function compareKeys(
	left: Comparable | undefined,
	right: Comparable | undefined,
	order: Order,
): number {
	const byValue = left && right ? compare(left, right, order.collation) : 0;
	return order.direction * ((oddness(left) - oddness(right)) * order.emptySide || byValue);
}

function sort(tuples: readonly Tuple[], orders: readonly Order[]): Tuple[] {
	const columns = orders.map(({ collation }, index) =>
		tuples.map(({ keys }) =>
			keys[index] === undefined ? undefined : comparable(keys[index], collation),
		),
	);
	const positions = tuples.map((_, position) => position);
	positions.sort((left, right) => {
		let result = 0;
		for (let index = 0; result === 0 && index < orders.length; index++) {
			result = compareKeys(columns[index][left], columns[index][right], orders[index]);
		}
		return result;
	});
	return positions.map((position) => tuples[position]);
}

export function lowerOrderBy({ keys }: Clauses['order by'], pipeline: Pipeline): void {
	const { scope } = pipeline;
	const orders = keys.map(
		(key): Order => ({
			collation: collationOf(key, scope),
			direction: key.isDescending ? -1 : 1,
			emptySide:
				(key.empty ?? scope.module.setters.get('default order empty')) === 'greatest' ? 1 : -1,
		}),
	);
	const values = keys.map(({ key }) => scope.lower(key));
	pipeline.restart(values, (run, [tuples]) => run.wrapEach(sort(run.unwrapAll(tuples), orders)));
}
