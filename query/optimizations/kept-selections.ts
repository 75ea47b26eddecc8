// A node remembers what a step has found among its many children or descendants. The same list each
// time is also what lets a join keep its index.

import { toValue } from '../../src/model/items.js';
import { DOCUMENT_NODE } from '../../src/model/tree.js';
import type { Candidates, Step } from '../compiler/steps.js';
import type { QueryNode } from '../nodes/node.js';
import { LONG, listOf, sizeOf } from '../runtime/sequences.js';

export function keepingSelections(candidates: Candidates, { axis, testKey }: Step): Candidates {
	if (axis !== 'child' && !axis.startsWith('descendant')) return candidates;
	const key = `${axis} ${testKey}`;
	return (node, run) => {
		const known = node.extras?.selections?.get(key);
		if (known !== undefined) return toValue(known);
		const found = candidates(node, run);
		const isHigh = node.kind === DOCUMENT_NODE || node.parent?.kind === DOCUMENT_NODE;
		const isWide = ((node.childList ?? node.elementList)?.length ?? 0) >= LONG;
		if (isWide || (axis !== 'child' && (isHigh || sizeOf(found) >= LONG))) {
			node.extra.selections ??= new Map();
			node.extra.selections.set(key, listOf(found) as readonly QueryNode[]);
		}
		return found;
	};
}
