// What all functions of EXPath Binary share: their data, its bounds, and their errors.

import type { CallContext } from '../../functions/context/call-context.js';
import { RaisedError } from '../../functions/standard/errors.js';
import { bytesOf } from '../../functions/values/binary.js';
import { BINARY_NAMESPACE } from '../../query/library/modules.js';
import { LimitError, type XPathError } from '../../src/errors.js';
import { describeLimit } from '../../src/limits.js';
import type { Atomic, Item } from '../../src/model/items.js';

export function binaryError(localName: string, description: string): XPathError {
	return new RaisedError(
		{ prefix: 'bin', localName, namespaceURI: BINARY_NAMESPACE },
		description,
		[],
	);
}

export function requireSize(size: number): number {
	if (size < 0) throw binaryError('negative-size', `A size cannot be ${size}.`);
	return size;
}

/** Without a size, it is all from the offset on. */
export function partOf(bytes: Uint8Array, offset: number, size?: number): Uint8Array {
	const end = size === undefined ? bytes.length : offset + requireSize(size);
	if (offset < 0 || offset > end || end > bytes.length)
		throw binaryError(
			'index-out-of-range',
			`The data has ${bytes.length} bytes, and so none from ${offset} to ${end}.`,
		);
	return bytes.subarray(offset, end);
}

/** Binary data lies outside the heap, so the limit of a resource holds for it. */
export function newBytes(size: number, { environment }: CallContext): Uint8Array {
	const { resourceBytes } = environment.limits;
	if (size <= Math.min(resourceBytes, 2 ** 31)) return new Uint8Array(requireSize(size));
	throw new LimitError(
		'XPDY0130',
		`Binary data of ${size} bytes is larger than ${describeLimit('resourceBytes', resourceBytes)}.`,
	);
}

export const DATA = '(xs:hexBinary | xs:base64Binary)';

export const dataOf = (item: Item): Uint8Array => bytesOf(item as Atomic);
