import { XPathError } from '../../../src/errors.js';
import { asInteger } from '../../../src/model/conversion.js';
import { ArrayItem, integer, membersOf, type Value } from '../../../src/model/items.js';
import { memberOf } from '../../../src/model/lookup.js';
import { flatten } from '../../../src/model/value-walker.js';
import type { XPathFunction } from '../../context/call-context.js';
import { asArray } from '../arguments.js';
import { define, pure } from '../define.js';
import { ARRAY, INTEGER, ITEMS } from '../parameters.js';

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

export const ARRAY_FUNCTIONS: readonly XPathFunction[] = [
	pure('array:size(array) as integer', [ARRAY], (array) => integer(array.size)),
	pure('array:get(array, position) as item()*', [ARRAY, INTEGER], memberOf),
	pure('array:append(array, member) as array(*)', [ARRAY, ITEMS], (array, member) =>
		extend(array, [member]),
	),
	define('array:join(arrays)', ([items]) => {
		const [first = new ArrayItem([]), ...others] = items.map((item) =>
			asArray([item], 'Each item'),
		);
		return [
			extend(
				first,
				others.flatMap((array) => membersOf(array)),
			),
		];
	}),
	// The engine refuses to start just after the last member.
	define('array:subarray(array, start, length?)', ([items, startItems = [], lengthItems]) => {
		const array = asArray(items, 'The first argument');
		const start = asInteger(startItems, 'The start') - 1;
		const length = lengthItems
			? asInteger(lengthItems, 'The length')
			: Math.max(array.size - start, 0);
		if (length < 0) throw new XPathError('FOAY0002', `The length cannot be ${length}.`);
		if (start < 0 || start + length > array.size) {
			throw new XPathError(
				'FOAY0001',
				`An array of ${array.size} has no ${length} members from ${start + 1} on.`,
			);
		}
		return [new ArrayItem(Array.from({ length }, (_, index) => array.at(start + index)))];
	}),
	define('array:flatten(input)', ([items]) => [...flatten(items, Number.POSITIVE_INFINITY)]),
];
