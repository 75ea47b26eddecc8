// Map and array constructors (XQuery, 3.11.1.1 and 3.11.2.1).

import type { XQueryX } from '../../engine/xqueryx.js';
import { entriesOf } from '../../functions/standard/containers/edited-map.js';
import { MapBuilder } from '../../functions/standard/containers/map-builder.js';
import { asMap, describeItem } from '../../src/model/conversion.js';
import { ArrayItem, type Atomic, toValue, type Value } from '../../src/model/items.js';
import { asKey } from '../../src/model/lookup.js';
import type { Expressions } from '../syntax/tree.js';
import type { Scope } from './scope.js';

export function lowerMap({ entries, at }: Expressions['map'], scope: Scope): XQueryX {
	const operands: XQueryX[] = [];
	// A key is a constant string, or else, like a value, the number of its operand.
	const plan = entries.map(({ key, value }) => ({
		key:
			value && key.kind === 'literal' && key.type === 'string'
				? key.text
				: operands.push(scope.lower(key)) - 1,
		value: value && operands.push(scope.lower(value)) - 1,
	}));
	return scope.compute((args) => {
		const builder = new MapBuilder();
		const add = (key: Atomic, value: Value): void => {
			if (builder.add(key, value) >= 0)
				throw scope.error('XQDY0137', `the map has ${describeItem(key)} twice as a key`, at);
		};
		for (const { key, value } of plan) {
			if (value !== undefined)
				add(typeof key === 'string' ? key : asKey(args[key]), toValue(args[value]));
			else
				for (const item of args[key as number])
					for (const entry of entriesOf(asMap([item], 'An entry without a key'))) add(...entry);
		}
		return builder.finish();
	}, operands);
}

export function lowerArray({ isCurly, members }: Expressions['array'], scope: Scope): XQueryX {
	const operands = members.map((member) => scope.lower(member));
	return scope.compute((args) => new ArrayItem(isCurly ? args[0] : args.map(toValue)), operands);
}
