// A node remembers what a step has found among its many children or descendants. The same list each
// time is also what lets a join keep its index.

import { LONG, type Sequence, sizeOf } from '../../src/model/sequences.js';
import { DOCUMENT_NODE } from '../../src/model/tree.js';
import type { Candidates, Step } from '../plans/paths.js';

export function keepingSelections(candidates: Candidates, { axis, testKey }: Step): Candidates {
	if (axis !== 'child' && !axis.startsWith('descendant')) return candidates;
	const key = `${axis} ${testKey}`;
	return (node, run) => {
		const known = node.notes?.selections?.get(key);
		if (known !== undefined) return known as Sequence;
		const found = candidates(node, run);
		const isHigh = (): boolean =>
			node.kind === DOCUMENT_NODE || node.parent?.kind === DOCUMENT_NODE;
		if (sizeOf(found) >= LONG || node.isWide(LONG) || (axis !== 'child' && isHigh())) {
			const notes = node.note();
			notes.selections ??= new Map();
			notes.selections.set(key, found);
		}
		return found;
	};
}
