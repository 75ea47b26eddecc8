// XQuery, 3.11.3. A chain of lookups is one operation, so the engine sees only its result.

import type { XQueryX } from '../../engine/xqueryx.js';
import { atomize, wrongType } from '../../src/model/conversion.js';
import {
	ArrayItem,
	type Atomic,
	type Item,
	isSequence,
	MapItem,
	memberAt,
	type Value,
} from '../../src/model/items.js';
import { lookUp, lookUpIn } from '../../src/model/lookup.js';
import type { Expression, Expressions } from '../syntax/tree.js';
import type { Scope } from './scope.js';

function append(items: Item[], value: Value | undefined): void {
	if (value === null || value === undefined) return;
	if (isSequence(value)) for (const item of value) items.push(item);
	else items.push(value);
}

/** Without keys, gives all the members. */
function select(containers: readonly Item[], keys: readonly Atomic[] | undefined): Item[] {
	const found: Item[] = [];
	for (const container of containers) {
		if (!(container instanceof MapItem || container instanceof ArrayItem)) {
			throw wrongType('What comes before "?"', 'a map or an array', [container]);
		}
		if (keys === undefined) {
			for (let index = 0; index < container.size; index++)
				append(found, memberAt(container, index));
			continue;
		}
		for (const key of keys) {
			append(
				found,
				container instanceof MapItem ? lookUp(container, key) : lookUpIn(container, [key]),
			);
		}
	}
	return found;
}

export function lowerLookup(lookup: Expressions['lookup'], scope: Scope): XQueryX {
	const keys: (Expression | undefined)[] = [];
	let base: Expression = lookup;
	for (; base.kind === 'lookup'; base = base.base) keys.push(base.key);

	const operands = [scope.lower(base)];
	// Each step is the wildcard, a constant key, or the number of the operand that gives the keys.
	const steps = keys.reverse().map((key) => {
		if (key === undefined) return undefined;
		return key.kind === 'literal' && key.type === 'string'
			? [key.text]
			: operands.push(scope.lower(key)) - 1;
	});
	return scope.operation(
		(run, sequences) => {
			let items = run.items(sequences[0]);
			for (const step of steps) {
				if (items.length === 0) break;
				items = select(
					items,
					typeof step === 'number' ? atomize(run.items(sequences[step]), 'A key') : step,
				);
			}
			return run.sequence(items);
		},
		...operands,
	);
}
