// XQuery, 3.11.3.

import { coerceAtomic } from '../../functions/values/promotion.js';
import { atomize, wrongType } from '../../src/model/conversion.js';
import {
	ArrayItem,
	type Atomic,
	type Item,
	isNumeric,
	MapItem,
	memberAt,
	toValue,
} from '../../src/model/items.js';
import { entryOf, lookUpIn } from '../../src/model/lookup.js';
import {
	append,
	itemAt,
	listOf,
	type Sequence,
	sizeOf,
	type View,
} from '../../src/model/sequences.js';
import { withoutJsonNodes } from '../json-nodes/node.js';
import type { Language } from '../language.js';
import type { Plan } from '../plans/plan.js';
import type { Scope } from '../plans/scope.js';
import { type Frame, runOf } from '../runtime/run.js';
import type { Expressions } from '../syntax/tree.js';

/** Without keys, gives all the members. */
function select(
	containers: Sequence,
	keys: readonly Atomic[] | undefined,
	{ coercesWidely }: Language,
): Sequence {
	const found: Item[] = [];
	for (let at = 0, size = sizeOf(containers); at < size; at++) {
		const container = itemAt(containers, at);
		if (!(container instanceof MapItem || container instanceof ArrayItem)) {
			throw wrongType('What comes before "?"', 'a map or an array', [container]);
		}
		if (keys === undefined) {
			if (size === 1 && container instanceof ArrayItem && container.view)
				return container.view as View;
			for (let index = 0; index < container.size; index++)
				append(found, memberAt(container, index));
			continue;
		}
		for (const key of keys) {
			const value =
				container instanceof MapItem
					? entryOf(container, key)
					: lookUpIn(container, [
							(coercesWidely && isNumeric(key) && coerceAtomic(key, 'integer')) || key,
						]);
			if (size === 1 && keys.length === 1) return value;
			append(found, value);
		}
	}
	return toValue(found);
}

export function compileLookup({ base, key, at }: Expressions['lookup'], scope: Scope): Plan {
	const containers = scope.compile(base).evaluate;
	const keys = key && scope.compile(key).evaluate;
	const name = key?.kind === 'literal' && key.type === 'string' ? key.text : undefined;
	const names = name === undefined ? undefined : [name];
	const lookInto = scope.site(at).guard((value: Sequence, frame: Frame): Sequence => {
		if (name !== undefined && value instanceof MapItem) return entryOf(value, name);
		if (value === null) return null;
		const found = select(
			withoutJsonNodes(value),
			names ?? (keys && atomize(listOf(keys(frame)), 'A key')),
			scope.language,
		);
		runOf(frame).spend(sizeOf(value));
		return found;
	});
	return { evaluate: (frame) => lookInto(containers(frame), frame) };
}
