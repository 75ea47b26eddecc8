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
import type { Arguments, CallContext, XPathFunction } from '../../context/definition.js';
import { asArray, cast } from '../arguments.js';
import { define } from '../define.js';
import { asCollation, defaultCollationUri } from './collations.js';
import { comparable, compare, isNotANumber } from './comparable.js';
import { fnDeepEqual } from './deep-equal.js';
import { areEqual, firstOccurrences } from './equality.js';

function sort<Member extends Value>(
	members: readonly Member[],
	[, collationArgument, keyArgument]: Arguments,
	context: CallContext,
): Member[] {
	const collation = asCollation(collationArgument, context, true);
	const keyOf = keyArgument ? asFunction(keyArgument, 'The key') : itemsOf;
	const entries = members.map((member) => ({
		member,
		key: atomize(keyOf(member), 'A sort key').map((atomic) => comparable(atomic, collation)),
	}));
	entries.sort(({ key: left }, { key: right }) => {
		for (let index = 0; index < left.length && index < right.length; index++) {
			const order = compare(left[index], right[index], collation);
			if (order !== 0) return order;
		}
		return left.length - right.length;
	});
	return entries.map(({ member }) => member);
}

/** The result of min and max has the type to which all of the input can be promoted. */
function promote(atomic: Atomic, all: readonly Atomic[], context: CallContext): Atomic {
	const has = (type: string): boolean => all.some((one) => typeOf(one) === type);
	if (has('double')) return numberValue(atomic);
	if (has('float')) return cast(atomic, 'float', context);
	return typeOf(atomic) === 'anyURI' && has('string') ? stringValue(atomic) : atomic;
}

function extreme(name: string, direction: 1 | -1): XPathFunction {
	return define(`${name}(values, collation?)`, ([items, collationArgument], context) => {
		const collation = asCollation(collationArgument, context);
		const atomics = atomize(items, 'The input').map((atomic) =>
			typeOf(atomic) === 'untypedAtomic' ? cast(atomic, 'double', context) : atomic,
		);
		const keys = atomics.map((atomic) => comparable(atomic, collation));
		if (keys.length === 0) return [];
		let best = 0;
		for (const [index, key] of keys.entries()) {
			const order = compare(key, keys[best], collation, 'FORG0006') * direction;
			if (isNotANumber(key) || (order > 0 && !isNotANumber(keys[best]))) best = index;
		}
		return [promote(atomics[best], atomics, context)];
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
			if (isNotANumber(comparable(sought, collation))) return [];
			return atomize(items, 'The input').flatMap((atomic, index): Item[] =>
				areEqual(atomic, sought, collation) ? [integer(index + 1)] : [],
			);
		},
	),
	fnDeepEqual,
	define('default-collation()', (_, context) => [defaultCollationUri(context)]),
];
