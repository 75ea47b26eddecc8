// The functions on arrays that the standard layer leaves to the engine (Functions and Operators, 17.3).

import type { XPathFunction } from '../../functions/context/call-context.js';
import { pure } from '../../functions/standard/define.js';
import { ARRAY, INTEGER, ITEMS, many } from '../../functions/standard/parameters.js';
import { XPathError } from '../../src/errors.js';
import { ArrayItem, membersOf, numberValue, type Value } from '../../src/model/items.js';
import { memberOf } from '../../src/model/lookup.js';
import { fromDefinition, type LibraryFunction } from './callee.js';

/** Checks that there is such a member. */
function indexIn(array: ArrayItem, position: number): number {
	memberOf(array, position);
	return position - 1;
}

function insertBefore(array: ArrayItem, position: number, member: Value): ArrayItem {
	if (position >= 1 && position <= array.size + 1) {
		return new ArrayItem(membersOf(array).toSpliced(position - 1, 0, member));
	}
	throw new XPathError(
		'FOAY0001',
		`An array of ${array.size} has no place before a member ${position}.`,
	);
}

const FUNCTIONS: readonly XPathFunction[] = [
	pure('array:head(array) as item()*', [ARRAY], (array) => memberOf(array, 1)),
	pure(
		'array:tail(array) as array(*)',
		[ARRAY],
		(array) => new ArrayItem(array.members.slice(indexIn(array, 1) + 1), array.read),
	),
	pure(
		'array:reverse(array) as array(*)',
		[ARRAY],
		(array) => new ArrayItem(array.members.toReversed(), array.read),
	),
	pure(
		'array:put(array, position, member) as array(*)',
		[ARRAY, INTEGER, ITEMS],
		(array, position, member) =>
			new ArrayItem(membersOf(array).with(indexIn(array, position), member)),
	),
	pure(
		'array:insert-before(array, position, member) as array(*)',
		[ARRAY, INTEGER, ITEMS],
		insertBefore,
	),
	pure(
		'array:remove(array, positions) as array(*)',
		[ARRAY, many('integer')],
		(array, positions) => {
			const removed = new Set(positions.map((position) => indexIn(array, numberValue(position))));
			return new ArrayItem(
				array.members.filter((_, index) => !removed.has(index)),
				array.read,
			);
		},
	),
];

export const ARRAY_FUNCTIONS: readonly LibraryFunction[] = FUNCTIONS.map(fromDefinition);
