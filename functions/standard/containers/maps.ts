import { XPathError } from '../../../src/errors.js';
import { describeItem } from '../../../src/model/conversion.js';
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
import { lookUp } from '../../../src/model/lookup.js';
import { concatenate, listOf, plainValue } from '../../../src/model/sequences.js';
import { mapTurns } from '../../context/call-context.js';
import { oneOf, readOptions } from '../../context/options.js';
import { type Declaration, define } from '../../declarations/define.js';
import { entriesOf, MAX_COPIED_SIZE, withEntry, withoutEntry } from './edited-map.js';
import { MapBuilder } from './map-builder.js';

export const MERGE_OPTIONS = {
	duplicates: oneOf(['reject', 'use-first', 'use-last', 'use-any', 'combine']),
};

/** Gives the value for a key that has come again. */
export type Resolver = (earlier: Value, later: Value, key: Atomic) => Value;

export function duplicateResolver(duplicates: string | Resolver): Resolver {
	if (typeof duplicates !== 'string') return duplicates;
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

export function merge(maps: readonly MapItem[], duplicates: string | Resolver): MapItem {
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

export const MAP_FUNCTIONS: readonly Declaration[] = [
	define('map:size($map as map(*)) as xs:integer', { run: (map) => integer(map.size) }),
	define('map:keys($map as map(*)) as xs:anyAtomicType*', { run: (map) => toValue(map.keys) }),
	define('map:get($map as map(*), $key as xs:anyAtomicType) as item()*', { run: lookUp }),
	define('map:contains($map as map(*), $key as xs:anyAtomicType) as xs:boolean', {
		run: (map, key) => lookUp(map, key) !== undefined,
	}),
	define('map:entry($key as xs:anyAtomicType, $value as item()*) as map(*)', {
		run: (key, value) => new MapItem([key], [plainValue(value)], typeof key === 'string'),
	}),
	define('map:put($map as map(*), $key as xs:anyAtomicType, $value as item()*) as map(*)', {
		run: (map, key, value) => withEntry(map, key, plainValue(value)),
	}),
	define('map:remove($map as map(*), $keys as xs:anyAtomicType*) as map(*)', {
		run: (map, keys) => keys.reduce(withoutEntry, map),
	}),
	define('map:merge($maps as map(*)*, $options as map(*) := map {}) as map(*)', {
		run: (maps, options, { environment }) =>
			merge(maps, readOptions(options, MERGE_OPTIONS, environment.rules).duplicates ?? 'use-first'),
	}),
	define(
		'map:for-each($map as map(*), $action as function(xs:anyAtomicType, item()*) as item()*) as item()*',
		{
			run: (map, action, context) =>
				concatenate(mapTurns(map.keys, context, (key, index) => action(key, memberAt(map, index)))),
		},
	),
	define('map:find($input as item()*, $key as xs:anyAtomicType) as array(*)', {
		run: (input, key) => find(listOf(input), key),
	}),
];
