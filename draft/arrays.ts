import type { CallContext } from '../functions/context/call-context.js';
import { define, type LibraryFunction } from '../query/library/define.js';
import { gatherTurns } from '../query/runtime/waiting.js';
import { requireRoomForItems } from '../src/heap.js';
import {
	ArrayItem,
	type Atomic,
	type Item,
	memberAt,
	membersOf,
	numberValue,
	toValue,
	type Value,
} from '../src/model/items.js';
import { memberOf } from '../src/model/lookup.js';
import {
	concatenate,
	itemAt,
	listOf,
	plainValue,
	type Sequence,
	sizeOf,
} from '../src/model/sequences.js';
import { deepEquality } from './deep-equal.js';
import { position } from './higher-order.js';
import { entries } from './records.js';
import { slicePositions } from './sequences.js';

const TEST = '$predicate as function(item()*, xs:integer) as xs:boolean?';

function positionsWhere(
	array: ArrayItem,
	holds: (member: Value, at: Item) => boolean | undefined,
): readonly Item[] {
	return listOf(
		gatherTurns(array.size, (index) =>
			holds(array.at(index), position(index)) ? position(index) : null,
		),
	);
}

function arrayOf(
	count: number,
	member: (index: number) => Sequence,
	context: CallContext,
): ArrayItem {
	requireRoomForItems(count);
	return new ArrayItem(
		context.fold(count, [] as Value[], (members, index) => {
			members.push(plainValue(member(index)));
			return members;
		}),
	);
}

export const ARRAY_FUNCTIONS: readonly LibraryFunction[] = [
	define('array:empty($array as array(*)) as xs:boolean', { run: (array) => array.size === 0 }),
	define(
		'array:get($array as array(*), $position as xs:integer, $default as item()* := ()) as item()*',
		{
			run: (array, at, otherwise) =>
				otherwise !== undefined && !(at >= 1 && at <= array.size) ? otherwise : memberOf(array, at),
		},
	),
	define('array:foot($array as array(*)) as item()*', {
		run: (array) => memberOf(array, array.size || 1),
	}),
	define('array:trunk($array as array(*)) as array(*)', {
		run(array) {
			memberOf(array, 1);
			return new ArrayItem(membersOf(array).slice(0, -1));
		},
	}),
	define('array:items($array as array(*)) as item()*', {
		run: (array) => concatenate(membersOf(array)),
	}),
	define('array:split($array as array(*)) as array(*)*', {
		run: (array) => toValue(membersOf(array).map((member) => new ArrayItem([member]))),
	}),
	define('array:members($array as array(*)) as record(value as item()*)*', {
		run: (array) => toValue(membersOf(array).map((value) => entries({ value }))),
	}),
	define('array:of-members($input as record(value as item()*)*) as array(*)', {
		run: (records) => new ArrayItem(records.map((record) => memberAt(record, 0))),
	}),
	define(
		'array:slice($array as array(*), $start as xs:integer? := (), $end as xs:integer? := (), $step as xs:integer? := ()) as array(*)',
		{
			run(array, start, end, stride, context) {
				const { first, count, step } = slicePositions(array.size, start, end, stride);
				return arrayOf(count, (index) => array.at(first + index * step), context);
			},
		},
	),
	define(
		'array:build($input as item()*, $action as (function(item(), xs:integer) as item()*)? := ()) as array(*)',
		{
			run: (input, action = (item) => item, context) =>
				arrayOf(sizeOf(input), (index) => action(itemAt(input, index), position(index)), context),
		},
	),
	define(
		'array:for-each($array as array(*), $action as function(item()*, xs:integer) as item()*) as array(*)',
		{
			run: (array, action, context) =>
				arrayOf(array.size, (index) => action(array.at(index), position(index)), context),
		},
	),
	define(
		'array:for-each-pair($array1 as array(*), $array2 as array(*), $action as function(item()*, item()*, xs:integer) as item()*) as array(*)',
		{
			run: (left, right, action, context) =>
				arrayOf(
					Math.min(left.size, right.size),
					(index) => action(left.at(index), right.at(index), position(index)),
					context,
				),
		},
	),
	define(`array:filter($array as array(*), ${TEST}) as array(*)`, {
		run: (array, holds) =>
			new ArrayItem(
				positionsWhere(array, holds).map((at) => memberOf(array, numberValue(at as Atomic))),
			),
	}),
	define(`array:index-where($array as array(*), ${TEST}) as xs:integer*`, {
		run: (array, holds) => toValue(positionsWhere(array, holds)),
	}),
	define(
		'array:index-of($array as array(*), $target as item()*, $collation as xs:string? := ()) as xs:integer*',
		{
			run(array, target, uri, context) {
				const isEqual = deepEquality(uri, context);
				return toValue(positionsWhere(array, (member) => isEqual(member, target)));
			},
		},
	),
];
