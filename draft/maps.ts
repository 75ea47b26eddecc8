import { mapTurns } from '../functions/context/call-context.js';
import { readOptions } from '../functions/context/options.js';
import { entriesOf } from '../functions/standard/containers/edited-map.js';
import { MapBuilder, mapOf } from '../functions/standard/containers/map-builder.js';
import {
	duplicateResolver,
	MERGE_OPTIONS,
	merge,
	type Resolver,
} from '../functions/standard/containers/maps.js';
import { define, type LibraryFunction } from '../query/library/define.js';
import { gatherTurns } from '../query/runtime/waiting.js';
import { atomize } from '../src/model/conversion.js';
import {
	type Atomic,
	FunctionItem,
	type Item,
	type MapItem,
	memberAt,
	type Value,
} from '../src/model/items.js';
import { asCallable, callWith, lookUp } from '../src/model/lookup.js';
import { itemAt, plainValue, sizeOf } from '../src/model/sequences.js';
import { DRAFT_RULES, type SpecRules } from '../src/settings.js';
import { position } from './higher-order.js';

function asResolver(items: readonly Item[], what: string, rules: SpecRules): string | Resolver {
	const [callee] = items;
	if (items.length !== 1 || !(callee instanceof FunctionItem))
		return MERGE_OPTIONS.duplicates(items, what, rules);
	asCallable(callee, Math.min(callee.arity, 2), what);
	return (earlier, later) => plainValue(callWith(callee, [earlier, later].slice(0, callee.arity)));
}

function duplicatesIn(options: MapItem | undefined): string | Resolver | undefined {
	return readOptions(options, { duplicates: asResolver }, DRAFT_RULES).duplicates;
}

const ENTRY = 'function(xs:anyAtomicType, item()*, xs:integer)';

export const MAP_FUNCTIONS: readonly LibraryFunction[] = [
	define('map:empty($map as map(*)) as xs:boolean', { run: (map) => map.size === 0 }),
	define(
		'map:get($map as map(*), $key as xs:anyAtomicType, $default as item()* := ()) as item()*',
		{
			run(map, key, otherwise) {
				const value = lookUp(map, key);
				return value === undefined ? otherwise : value;
			},
		},
	),
	define('map:merge($maps as map(*)*, $options as map(*)? := ()) as map(*)', {
		callsOptions: true,
		run: (maps, options) => merge(maps, duplicatesIn(options) ?? 'use-first'),
	}),
	define(`map:for-each($map as map(*), $action as ${ENTRY} as item()*) as item()*`, {
		run: (map, action) =>
			gatherTurns(map.size, (index) =>
				action(map.keys[index], memberAt(map, index), position(index)),
			),
	}),
	define(`map:filter($map as map(*), $predicate as ${ENTRY} as xs:boolean?) as map(*)`, {
		run(map, holds, context) {
			const all = entriesOf(map);
			const verdicts = mapTurns(all, context, ([key, value], index) =>
				holds(key, value, position(index)),
			);
			return mapOf(all.filter((_, index) => verdicts[index]));
		},
	}),
	define(
		'map:build($input as item()*, $key as (function(item(), xs:integer) as xs:anyAtomicType*)? := (), $value as (function(item(), xs:integer) as item()*)? := (), $options as map(*)? := ()) as map(*)',
		{
			callsOptions: true,
			run(input, keysOf, valueFor, options, context) {
				const resolve = duplicateResolver(duplicatesIn(options) ?? 'combine');
				const entriesAt = (index: number): [readonly Atomic[], Value] => {
					const item = itemAt(input, index);
					const keys = keysOf ? keysOf(item, position(index)) : atomize([item], 'A key');
					context.run.spend(1);
					return [
						keys,
						valueFor && keys.length > 0 ? plainValue(valueFor(item, position(index))) : item,
					];
				};
				// Each key has a turn of its own, since a turn that has had to wait is done again.
				const add = (builder: MapBuilder, index: number): MapBuilder => {
					const [keys, value] = entriesAt(index);
					return context.fold(keys.length, builder, (_, turn) => {
						const at = builder.add(keys[turn], value);
						if (at >= 0) builder.values[at] = resolve(builder.values[at], value, keys[turn]);
						return builder;
					});
				};
				return context.fold(sizeOf(input), new MapBuilder(), add).finish();
			},
		},
	),
];
