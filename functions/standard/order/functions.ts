// The functions that sort, search and compare sequences.

import { atomize } from '../../../src/model/conversion.js';
import {
	ArrayItem,
	type Atomic,
	integer,
	itemsOf,
	membersOf,
	numberValue,
	stringValue,
	toValue,
	typeOf,
	type Value,
} from '../../../src/model/items.js';
import { listOf } from '../../../src/model/sequences.js';
import type { CallContext } from '../../context/call-context.js';
import { mapTurns } from '../../context/call-context.js';
import { type Declaration, define } from '../../declarations/define.js';
import { cast, untypedAsDouble } from '../../values/cast.js';
import { areEqual, type Collation, incomparable, orderOf } from '../../values/comparison.js';
import { firstOccurrences } from '../../values/grouping.js';
import { isNotANumber } from '../../values/numbers.js';
import { type Comparator, comparatorOf, sortedPositions } from '../../values/sorting.js';
import { asCollation, defaultCollationUri } from './collations.js';
import { fnDeepEqual } from './deep-equal.js';

/** A key that has ended is missing in the later columns, and so comes first. */
export function comparatorsOf(
	keys: readonly (readonly Atomic[])[],
	collation: Collation,
): Comparator[] {
	const longest = keys.reduce((length, key) => Math.max(length, key.length), 0);
	return Array.from({ length: longest }, (_, column) =>
		comparatorOf(
			keys.map((key) => key[column]),
			collation,
			-1,
		),
	);
}

function sort<Member extends Value>(
	members: readonly Member[],
	uri: string | undefined,
	keyOf: ((member: Value) => readonly Atomic[]) | undefined,
	context: CallContext,
): Member[] {
	const collation = asCollation(uri, context);
	const keys = keyOf
		? mapTurns(members, context, (member) => keyOf(member))
		: members.map((member) => atomize(itemsOf(member), 'A sort key'));
	const comparators = comparatorsOf(keys, collation);
	return sortedPositions(members.length, comparators).map((position) => members[position]);
}

/** The result of min and max has the type to which all of the input can be promoted. */
function promotedBeside(atomic: Atomic, all: readonly Atomic[]): Atomic {
	const has = (type: string): boolean => all.some((one) => typeOf(one) === type);
	if (typeOf(atomic) === 'anyURI') return has('string') ? stringValue(atomic) : atomic;
	if (has('double')) return numberValue(atomic);
	return has('float') ? cast(atomic, 'float') : atomic;
}

const COLLATION = '$collation as xs:string := ()';

function extreme(name: string, direction: 1 | -1): Declaration {
	return define(`${name}($values as xs:anyAtomicType*, ${COLLATION}) as xs:anyAtomicType?`, {
		aggregates: true,
		run(values, uri, context) {
			const collation = asCollation(uri, context);
			const notANumber = collation.ordersAll ? values.find(isNotANumber) : undefined;
			if (notANumber !== undefined) return notANumber;
			const atomics = values.map(untypedAsDouble);
			if (atomics.length === 0) return null;
			let [best] = atomics;
			for (const atomic of atomics) {
				const order = orderOf(atomic, best, collation);
				if (order === undefined) throw incomparable(best, atomic, 'FORG0006');
				if (order * direction > 0 || isNotANumber(atomic)) best = atomic;
			}
			return collation.ordersAll ? best : promotedBeside(best, atomics);
		},
	});
}

export const fnIndexOf = define(
	`index-of($input as xs:anyAtomicType*, $target as xs:anyAtomicType, ${COLLATION}) as xs:integer*`,
	{
		run(atomics, sought, uri, context) {
			const collation = asCollation(uri, context);
			if (isNotANumber(sought) && !collation.ordersAll) return null;
			return toValue(
				atomics.flatMap((atomic, index) =>
					areEqual(atomic, sought, collation) ? integer(index + 1) : [],
				),
			);
		},
	},
);

const SORT_KEY = '$collation as xs:string? := (), $key as function';

export const ORDER_FUNCTIONS: readonly Declaration[] = [
	define(`sort($input as item()*, ${SORT_KEY}(item()) as xs:anyAtomicType* := ()) as item()*`, {
		aggregates: true,
		run: (input, uri, key, context) => toValue(sort(listOf(input), uri, key, context)),
	}),
	define(
		`array:sort($array as array(*), ${SORT_KEY}(item()*) as xs:anyAtomicType* := ()) as array(*)`,
		{
			run: (array, uri, key, context) => new ArrayItem(sort(membersOf(array), uri, key, context)),
		},
	),
	extreme('min', -1),
	extreme('max', 1),
	define(`distinct-values($values as xs:anyAtomicType*, ${COLLATION}) as xs:anyAtomicType*`, {
		aggregates: true,
		run(atomics, uri, context) {
			const firsts = firstOccurrences(atomics, asCollation(uri, context));
			return toValue(atomics.filter((_, position) => firsts[position] === position));
		},
	}),
	fnIndexOf,
	fnDeepEqual,
	define('default-collation() as xs:string', { run: defaultCollationUri }),
];
