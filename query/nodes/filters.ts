// What a step asks of a node's kind and name, in a form that needs no node to be made for the test.

import type { ExpandedName } from '../../src/model/names.js';
import { ATTRIBUTE_NODE, ELEMENT_NODE, TEXT_NODE } from '../../src/model/tree.js';
import { interned } from '../../src/model/tree-events.js';

/** To the serializer, such a node is an attribute, which has the right name and string value. */
export const NAMESPACE_NODE = 13;

/** A part of the name that is undefined matches any. */
export interface StepFilter extends Readonly<Partial<ExpandedName>> {
	/** A bit for each kind that passes. */
	readonly kinds: number;
	/** What fontoxpath tells a facade of such a test. */
	readonly bucket: string | null;
}

function bucketOf(kinds: readonly number[], localName: string | undefined): string | null {
	if (kinds.length !== 1) return null;
	const [kind] = kinds;
	if (kind > ATTRIBUTE_NODE) return kind === NAMESPACE_NODE ? null : `type-${kind}`;
	return localName === undefined ? 'type-1-or-type-2' : `name-${localName}`;
}

export function stepFilter(
	kinds: readonly number[],
	{ localName, namespaceURI }: Partial<ExpandedName> = {},
	bucket = bucketOf(kinds, localName),
): StepFilter {
	return {
		kinds: kinds.reduce((bits, kind) => bits | (1 << kind), 0),
		localName: localName && interned(localName),
		namespaceURI: namespaceURI && interned(namespaceURI),
		bucket,
	};
}

export const ANY_NODE = stepFilter([1, 2, 3, 7, 8, 9, NAMESPACE_NODE]);
export const ELEMENTS = stepFilter([ELEMENT_NODE], {}, 'type-1');
export const TEXTS = stepFilter([TEXT_NODE]);

export function hasKind({ kinds }: StepFilter, kind: number): boolean {
	return (kinds & (1 << kind)) !== 0;
}

export function hasName({ localName, namespaceURI }: StepFilter, name: ExpandedName): boolean {
	return (
		(localName === undefined || localName === name.localName) &&
		(namespaceURI === undefined || namespaceURI === name.namespaceURI)
	);
}

export function passes(filter: StepFilter, kind: number, name: ExpandedName): boolean {
	return hasKind(filter, kind) && hasName(filter, name);
}
