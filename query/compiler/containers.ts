// Map and array constructors (XQuery, 3.11.1.1 and 3.11.2.1).

import { entriesOf } from '../../functions/standard/containers/edited-map.js';
import { MapBuilder } from '../../functions/standard/containers/map-builder.js';
import { asMap, describeItem } from '../../src/model/conversion.js';
import { ArrayItem, type Atomic, type Item, MapItem, type Value } from '../../src/model/items.js';
import { asKey } from '../../src/model/lookup.js';
import { listOf, plainValue } from '../../src/model/sequences.js';
import { JsonNode, withoutJsonNodes } from '../json-nodes/node.js';
import type { Plan } from '../plans/plan.js';
import type { Scope } from '../plans/scope.js';
import type { Frame } from '../runtime/run.js';
import type { Expressions } from '../syntax/tree.js';

function valuesOf(plans: readonly Plan[], frame: Frame): Value[] {
	const values = new Array<Value>(plans.length);
	for (let index = 0; index < plans.length; index++)
		values[index] = plainValue(plans[index].evaluate(frame));
	return values;
}

/** A JNode stands for its own entry, unless it holds a map. */
function entriesIn(item: Item): [Atomic, Value][] {
	if (item instanceof JsonNode && item.key !== null && !(item.content instanceof MapItem))
		return [[item.key, item.content]];
	return entriesOf(asMap(listOf(withoutJsonNodes(item)), 'An entry without a key'));
}

export function compileMap({ entries, at }: Expressions['map'], scope: Scope): Plan {
	const site = scope.site(at);
	const names = entries.flatMap(({ key, value }) =>
		value && key.kind === 'literal' && key.type === 'string' ? [key.text] : [],
	);
	const plans = entries.map(({ key, value }) => ({
		key: scope.compile(key),
		value: value && scope.compile(value),
	}));
	// Maps with the same constant keys share the list of them.
	if (new Set(names).size === entries.length) {
		const members = plans.map(({ value }) => value as Plan);
		return { evaluate: site.guard((frame) => new MapItem(names, valuesOf(members, frame), true)) };
	}
	const addEntry = (builder: MapBuilder, key: Atomic, value: Value): void => {
		if (builder.add(key, value) < 0) return;
		throw scope.error('XQDY0137', `the map has ${describeItem(key)} twice as a key`, at);
	};
	const evaluate = site.guard((frame: Frame) => {
		const builder = new MapBuilder();
		for (const { key, value } of plans) {
			const items = listOf(key.evaluate(frame));
			if (value !== undefined) addEntry(builder, asKey(items), plainValue(value.evaluate(frame)));
			else
				for (const item of items) {
					for (const entry of entriesIn(item)) addEntry(builder, ...entry);
				}
		}
		return builder.finish();
	});
	return { evaluate };
}

export function compileArray({ isCurly, members, at }: Expressions['array'], scope: Scope): Plan {
	const plans = members.map((member) => scope.compile(member));
	return {
		evaluate: scope
			.site(at)
			.guard(
				(frame) =>
					new ArrayItem(isCurly ? listOf(plans[0].evaluate(frame)) : valuesOf(plans, frame)),
			),
	};
}
