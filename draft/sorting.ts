// sort-by, sort-with, highest and lowest.

import { type CallContext, mapTurns } from '../functions/context/call-context.js';
import { asCollation } from '../functions/standard/order/collations.js';
import { comparatorsOf } from '../functions/standard/order/functions.js';
import { untypedAsDouble } from '../functions/values/cast.js';
import { type Comparator, sortedPositions } from '../functions/values/sorting.js';
import { define, type LibraryFunction } from '../query/library/define.js';
import { atomize } from '../src/model/conversion.js';
import {
	ArrayItem,
	type Atomic,
	type MapItem,
	membersOf,
	stringValue,
	toValue,
	type Value,
} from '../src/model/items.js';
import { type Callable, callWith } from '../src/model/lookup.js';
import { listOf, type Sequence } from '../src/model/sequences.js';
import { entries, field } from './records.js';

function sortBy<Member extends Value>(
	members: readonly Member[],
	keys: readonly MapItem[] | undefined,
	context: CallContext,
): Member[] {
	const comparators = (keys?.length ? keys : [entries({})]).flatMap((spec) => {
		const key = field<Callable>(spec, 'key');
		const values = mapTurns(members, context, (member) =>
			atomize(listOf(key ? callWith(key, [member]) : member), 'A sort key'),
		);
		const uri = field<Atomic>(spec, 'collation');
		const ascending = comparatorsOf(
			values,
			asCollation(uri === undefined ? uri : stringValue(uri), context),
		);
		return field(spec, 'order') === 'descending'
			? ascending.map(
					(compare): Comparator =>
						(left, right) =>
							compare(right, left),
				)
			: ascending;
	});
	return sortedPositions(members.length, comparators).map((at) => members[at]);
}

type Compare = (left: Sequence, right: Sequence) => number;

function sortWith<Member extends Value>(
	members: readonly Member[],
	comparers: readonly Compare[],
): Member[] {
	const comparators = comparers.map(
		(compare): Comparator =>
			(left, right) =>
				compare(members[left], members[right]),
	);
	return sortedPositions(members.length, comparators).map((at) => members[at]);
}

function extremes(name: string, direction: 1 | -1): LibraryFunction {
	return define(
		`${name}($input as item()*, $collation as xs:string? := (), $key as (function(item()) as xs:anyAtomicType*)? := ()) as item()*`,
		{
			run(input, uri, key, context) {
				const items = listOf(input);
				const keys = mapTurns(items, context, (item) =>
					(key ? key(item) : atomize([item], 'A key')).map(untypedAsDouble),
				);
				const comparators = comparatorsOf(keys, asCollation(uri, context));
				let best = items.length > 0 ? [0] : [];
				for (let at = 1; at < items.length; at++) {
					const order =
						comparators.reduce((known, compare) => known || compare(at, best[0]), 0) * direction;
					if (order > 0) best = [at];
					else if (order === 0) best.push(at);
				}
				return toValue(best.map((at) => items[at]));
			},
		},
	);
}

export const SORTING_FUNCTIONS: readonly LibraryFunction[] = [
	define('sort-by($input as item()*, $keys as fn:sort-key-record*) as item()*', {
		run: (input, keys, context) => toValue(sortBy(listOf(input), keys, context)),
	}),
	define('array:sort-by($array as array(*), $keys as fn:array-sort-key-record*) as array(*)', {
		run: (array, keys, context) => new ArrayItem(sortBy(membersOf(array), keys, context)),
	}),
	define(
		'sort-with($input as item()*, $comparators as (function(item(), item()) as xs:integer)+) as item()*',
		{ run: (input, comparers) => toValue(sortWith(listOf(input), comparers)) },
	),
	define(
		'array:sort-with($array as array(*), $comparators as (function(item()*, item()*) as xs:integer)+) as array(*)',
		{ run: (array, comparers) => new ArrayItem(sortWith(membersOf(array), comparers)) },
	),
	extremes('highest', 1),
	extremes('lowest', -1),
];
