import { XPathError } from '../../../src/errors.js';
import { asMap, describeItem } from '../../../src/model/conversion.js';
import {
	ArrayItem,
	type Atomic,
	type Item,
	integer,
	itemsOf,
	MapItem,
	memberAt,
	membersOf,
	toValue,
	type Value,
} from '../../../src/model/items.js';
import { asFunction, asKey, lookUp } from '../../../src/model/lookup.js';
import type { XPathFunction } from '../../context/call-context.js';
import { oneOf, readOptions } from '../../context/options.js';
import { define, pure } from '../define.js';
import { ATOMICS, ITEMS, KEY, MAP } from '../parameters.js';
import { entriesOf, MAX_COPIED_SIZE, withEntry, withoutEntry } from './edited-map.js';
import { MapBuilder } from './map-builder.js';

const MERGE_OPTIONS = {
	duplicates: oneOf(['reject', 'use-first', 'use-last', 'use-any', 'combine']),
};

/** Gives the value for a key that has come again. */
type Resolver = (earlier: Value, later: Value, key: Atomic) => Value;

function duplicateResolver(duplicates: string): Resolver {
	// Sequences that are made here grow in place, or combining would take quadratic time.
	const own = new Set<Value>();
	return (earlier, later, key) => {
		if (duplicates === 'reject') {
			throw new XPathError('FOJS0003', `Two of the maps have as a key ${describeItem(key)}.`);
		}
		if (duplicates !== 'combine') return duplicates === 'use-last' ? later : earlier;
		const items = own.has(earlier) ? (earlier as Item[]) : [...itemsOf(earlier)];
		for (const item of itemsOf(later)) items.push(item);
		own.add(items);
		return toValue(items);
	};
}

function merge(maps: readonly MapItem[], duplicates: string): MapItem {
	const resolve = duplicateResolver(duplicates);
	const total = maps.reduce((sum, { size }) => sum + size, 0);
	// A fold that adds a few entries at a time must not copy all that it has gathered.
	if (total > MAX_COPIED_SIZE && maps[0].size > 0.9 * total) {
		return maps
			.slice(1)
			.flatMap(entriesOf)
			.reduce((map, [key, value]) => {
				const earlier = lookUp(map, key);
				return withEntry(map, key, earlier === undefined ? value : resolve(earlier, value, key));
			}, maps[0]);
	}
	const builder = new MapBuilder();
	for (const map of maps) {
		for (const [index, key] of map.keys.entries()) {
			const value = memberAt(map, index);
			const position = builder.add(key, value);
			if (position >= 0 && duplicates === 'use-last') builder.set(key, value);
			else if (position >= 0)
				builder.values[position] = resolve(builder.values[position], value, key);
		}
	}
	return builder.finish();
}

function find(items: readonly Item[], key: Atomic): ArrayItem {
	const found: Value[] = [];
	const pending = items.toReversed();
	for (let item = pending.pop(); item !== undefined; item = pending.pop()) {
		const value = item instanceof MapItem ? lookUp(item, key) : undefined;
		if (value !== undefined) found.push(value);
		if (!(item instanceof MapItem || item instanceof ArrayItem)) continue;
		for (const inner of membersOf(item).flatMap(itemsOf).reverse()) pending.push(inner);
	}
	return new ArrayItem(found);
}

export const MAP_FUNCTIONS: readonly XPathFunction[] = [
	pure('map:size(map) as integer', [MAP], (map) => integer(map.size)),
	pure('map:keys(map) as anyAtomicType*', [MAP], (map) => toValue(map.keys)),
	pure('map:get(map, key) as item()*', [MAP, KEY], (map, key) => lookUp(map, key) ?? null),
	pure(
		'map:contains(map, key) as boolean',
		[MAP, KEY],
		(map, key) => lookUp(map, key) !== undefined,
	),
	pure(
		'map:entry(key, value) as map(*)',
		[KEY, ITEMS],
		(key, value) => new MapItem([key], [value], typeof key === 'string'),
	),
	pure('map:put(map, key, value) as map(*)', [MAP, KEY, ITEMS], withEntry),
	pure('map:remove(map, keys) as map(*)', [MAP, ATOMICS], (map, keys) =>
		keys.reduce(withoutEntry, map),
	),
	define('map:merge(maps, options?)', ([items, options], { environment }) => {
		const { duplicates = 'use-first' } = readOptions(options, MERGE_OPTIONS, environment.rules);
		return [
			merge(
				items.map((item) => asMap([item], 'Each item')),
				duplicates,
			),
		];
	}),
	define('map:for-each(map, action)', ([items, action = []]) => {
		const map = asMap(items, 'The first argument');
		const visit = asFunction(action, 'The action', 2);
		return map.keys.flatMap((key, index) => visit(key, memberAt(map, index)));
	}),
	define('map:find(input, key)', ([items, key = []]) => [find(items, asKey(key))]),
];
