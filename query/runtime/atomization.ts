// Atomization and the effective boolean value (XPath 3.1, 2.4.2 and 2.4.3).

import { isNonZero } from '../../functions/values/cast.js';
import { XPathError } from '../../src/errors.js';
import { atomicOf, atomize, describeItem, typedValueOf } from '../../src/model/conversion.js';
import {
	type Atomic,
	isAtomic,
	isNumeric,
	isStringLike,
	JsonNodeItem,
	NodeItem,
	stringValue,
	toValue,
} from '../../src/model/items.js';
import {
	isMany,
	itemAt,
	listOf,
	plainValue,
	Range,
	type Sequence,
	sliceOf,
} from '../../src/model/sequences.js';
import { RowList } from '../nodes/table/row-lists.js';

export function atomized(sequence: Sequence, what: string): Sequence {
	if (sequence instanceof NodeItem) return typedValueOf(sequence);
	if (sequence === null || sequence instanceof Range) return sequence;
	if (sequence instanceof RowList) return sequence.atomize();
	return toValue(atomize(listOf(sequence), what));
}

/** Undefined for the empty sequence. */
export function singleAtomic(sequence: Sequence, what: string): Atomic | undefined {
	if (sequence instanceof NodeItem) return typedValueOf(sequence);
	// Two items of a range are enough for the error.
	return atomicOf(plainValue(sequence instanceof Range ? sliceOf(sequence, 0, 2) : sequence), what);
}

export function effectiveBoolean(sequence: Sequence): boolean {
	if (typeof sequence === 'boolean') return sequence;
	if (sequence === null) return false;
	const first = itemAt(sequence, 0);
	if (first instanceof NodeItem || first instanceof JsonNodeItem) return true;
	if (!isMany(sequence) && isAtomic(first)) {
		if (isStringLike(first)) return stringValue(first) !== '';
		if (isNumeric(first)) return isNonZero(first);
	}
	const what = (isMany(sequence) ? 'a sequence that starts with ' : '') + describeItem(first);
	throw new XPathError('FORG0006', `A condition cannot be ${what}; exists() tests for any item.`);
}
