import { XPathError } from '../../../src/errors.js';
import { ArrayItem, integer, membersOf, toValue, type Value } from '../../../src/model/items.js';
import { memberOf } from '../../../src/model/lookup.js';
import { listOf, plainValue } from '../../../src/model/sequences.js';
import { flatten } from '../../../src/model/value-walker.js';
import { type Declaration, define } from '../../declarations/define.js';

/** The start of a list that longer arrays share, so that appending need not copy. */
class GrownArray extends ArrayItem {
	private listed: readonly Value[] | undefined = undefined;

	constructor(
		readonly store: Value[],
		private readonly count: number,
	) {
		super([]);
	}

	override get members(): readonly Value[] {
		this.listed ??= this.store.slice(0, this.count);
		return this.listed;
	}

	override get size(): number {
		return this.count;
	}

	override get isEdited(): boolean {
		return true;
	}

	override at(index: number): Value {
		return this.store[index];
	}
}

function extend(array: ArrayItem, added: readonly Value[]): ArrayItem {
	const isLongest = array instanceof GrownArray && array.size === array.store.length;
	const store = isLongest ? array.store : membersOf(array);
	for (const member of added) store.push(member);
	return new GrownArray(store, store.length);
}

export const ARRAY_FUNCTIONS: readonly Declaration[] = [
	define('array:size($array as array(*)) as xs:integer', { run: (array) => integer(array.size) }),
	define('array:get($array as array(*), $position as xs:integer) as item()*', { run: memberOf }),
	define('array:append($array as array(*), $member as item()*) as array(*)', {
		run: (array, member) => extend(array, [plainValue(member)]),
	}),
	define('array:join($arrays as array(*)*) as array(*)', {
		run: ([first = new ArrayItem([]), ...others]) => extend(first, others.flatMap(membersOf)),
	}),
	// The engine refuses to start just after the last member.
	define(
		'array:subarray($array as array(*), $start as xs:integer, $length as xs:integer := ()) as array(*)',
		{
			run(array, start, length = Math.max(array.size - start + 1, 0)) {
				if (length < 0) throw new XPathError('FOAY0002', `The length cannot be ${length}.`);
				if (start >= 1 && start + length <= array.size + 1)
					return new ArrayItem(Array.from({ length }, (_, index) => array.at(start + index - 1)));
				throw new XPathError(
					'FOAY0001',
					`An array of ${array.size} has no ${length} members from ${start} on.`,
				);
			},
		},
	),
	define('array:flatten($input as item()*) as item()*', {
		run: (input) => toValue([...flatten(listOf(input), Number.POSITIVE_INFINITY)]),
	}),
];
