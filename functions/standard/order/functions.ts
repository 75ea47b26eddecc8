// The functions that sort, search and compare sequences.

import { asAtomic, atomize } from '../../../src/model/conversion.js';
import {
	ArrayItem,
	type Atomic,
	type Item,
	integer,
	itemsOf,
	membersOf,
	numberValue,
	stringValue,
	typeOf,
	type Value,
} from '../../../src/model/items.js';
import { asFunction } from '../../../src/model/lookup.js';
import type { Arguments, CallContext, XPathFunction } from '../../context/call-context.js';
import { cast, untypedAsDouble } from '../../values/cast.js';
import { areEqual, incomparable, orderOf } from '../../values/comparison.js';
import { firstOccurrences } from '../../values/grouping.js';
import { isNotANumber } from '../../values/numbers.js';
import { comparatorOf, sortedPositions } from '../../values/sorting.js';
import { asArray } from '../arguments.js';
import { define } from '../define.js';
import { asCollation, defaultCollationUri } from './collations.js';
import { fnDeepEqual } from './deep-equal.js';

function sort<Member extends Value>(
	members: readonly Member[],
	[, collationArgument, keyArgument]: Arguments,
	context: CallContext,
): Member[] {
	const collation = asCollation(collationArgument, context, true);
	const keyOf = keyArgument ? asFunction(keyArgument, 'The key') : itemsOf;
	const keys = members.map((member) => atomize(keyOf(member), 'A sort key'));
	const longest = keys.reduce((length, key) => Math.max(length, key.length), 0);
	// A key that has ended is missing in the later columns, and so comes first.
	const comparators = Array.from({ length: longest }, (_, column) =>
		comparatorOf(
			keys.map((key) => key[column]),
			collation,
			-1,
		),
	);
	return sortedPositions(members.length, comparators).map((position) => members[position]);
}

/** The result of min and max has the type to which all of the input can be promoted. */
function promotedBeside(atomic: Atomic, all: readonly Atomic[]): Atomic {
	const has = (type: string): boolean => all.some((one) => typeOf(one) === type);
	if (typeOf(atomic) === 'anyURI') return has('string') ? stringValue(atomic) : atomic;
	if (has('double')) return numberValue(atomic);
	return has('float') ? cast(atomic, 'float') : atomic;
}

function extreme(name: string, direction: 1 | -1): XPathFunction {
	return define(`${name}(values, collation?)`, ([items, collationArgument], context) => {
		const collation = asCollation(collationArgument, context);
		const atomics = atomize(items, 'The input').map(untypedAsDouble);
		if (atomics.length === 0) return [];
		let [best] = atomics;
		for (const atomic of atomics) {
			const order = orderOf(atomic, best, collation);
			if (order === undefined) throw incomparable(best, atomic, 'FORG0006');
			if (order * direction > 0 || isNotANumber(atomic)) best = atomic;
		}
		return [promotedBeside(best, atomics)];
	});
}

export const ORDER_FUNCTIONS: readonly XPathFunction[] = [
	define('sort(input, collation?, key?)', (args, context) => sort(args[0], args, context)),
	define('array:sort(array, collation?, key?)', (args, context) => [
		new ArrayItem(sort(membersOf(asArray(args[0], 'The input')), args, context)),
	]),
	extreme('min', -1),
	extreme('max', 1),
	define('distinct-values(values, collation?)', ([items, collation], context) => {
		const atomics = atomize(items, 'The input');
		const firsts = firstOccurrences(atomics, asCollation(collation, context));
		return atomics.filter((_, position) => firsts[position] === position);
	}),
	define(
		'index-of(input, target, collation?)',
		([items, target = [], collationArgument], context) => {
			const collation = asCollation(collationArgument, context);
			const sought = asAtomic(target, 'The item to find', 'one atomic item');
			if (isNotANumber(sought)) return [];
			return atomize(items, 'The input').flatMap((atomic, index): Item[] =>
				areEqual(atomic, sought, collation) ? [integer(index + 1)] : [],
			);
		},
	),
	fnDeepEqual,
	define('default-collation()', (_, context) => [defaultCollationUri(context)]),
];
