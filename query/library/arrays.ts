// The functions on arrays that the standard layer leaves to the engine (Functions and Operators, 17.3).

import { XPathError } from '../../src/errors.js';
import { ArrayItem, membersOf } from '../../src/model/items.js';
import { memberOf } from '../../src/model/lookup.js';
import type { Sequence } from '../../src/model/sequences.js';
import { plainValue } from '../../src/model/sequences.js';
import { define, type LibraryFunction } from './define.js';

/** Checks that there is such a member. */
function indexIn(array: ArrayItem, position: number): number {
	memberOf(array, position);
	return position - 1;
}

function insertBefore(array: ArrayItem, position: number, member: Sequence): ArrayItem {
	if (position >= 1 && position <= array.size + 1) {
		return new ArrayItem(membersOf(array).toSpliced(position - 1, 0, plainValue(member)));
	}
	throw new XPathError(
		'FOAY0001',
		`An array of ${array.size} has no place before a member ${position}.`,
	);
}

export const ARRAY_FUNCTIONS: readonly LibraryFunction[] = [
	define('array:head($array as array(*)) as item()*', { run: (array) => memberOf(array, 1) }),
	define('array:tail($array as array(*)) as array(*)', {
		run: (array) => new ArrayItem(array.members.slice(indexIn(array, 1) + 1), array.read),
	}),
	define('array:reverse($array as array(*)) as array(*)', {
		run: (array) => new ArrayItem(array.members.toReversed(), array.read),
	}),
	define('array:put($array as array(*), $position as xs:integer, $member as item()*) as array(*)', {
		run: (array, position, member) =>
			new ArrayItem(membersOf(array).with(indexIn(array, position), plainValue(member))),
	}),
	define(
		'array:insert-before($array as array(*), $position as xs:integer, $member as item()*) as array(*)',
		{ run: insertBefore },
	),
	define('array:remove($array as array(*), $positions as xs:integer*) as array(*)', {
		run(array, positions) {
			const removed = new Set(positions.map((position) => indexIn(array, position)));
			return new ArrayItem(
				array.members.filter((_, index) => !removed.has(index)),
				array.read,
			);
		},
	}),
];
