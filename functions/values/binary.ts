// xs:base64Binary and xs:hexBinary as bytes.

import { fromBase64, fromHex, toBase64, toHex } from '../../src/model/binary.js';
import { type Atomic, type Item, TypedAtomic, typeOf } from '../../src/model/items.js';

export function bytesOf(atomic: Atomic): Uint8Array {
	const own = atomic as TypedAtomic;
	own.parsed ??= (own.type === 'hexBinary' ? fromHex : fromBase64)(own.text);
	return own.parsed as Uint8Array;
}

export function isBinaryAtomic(item: Item): item is TypedAtomic {
	return item instanceof TypedAtomic && (item.type === 'base64Binary' || item.type === 'hexBinary');
}

const LAZY_TEXT = {
	get(this: TypedAtomic): string {
		const value = (this.type === 'hexBinary' ? toHex : toBase64)(this.parsed as Uint8Array);
		Object.defineProperty(this, 'text', { value });
		return value;
	},
};

/** Its text is made only if something asks for it. */
export function binary(bytes: Uint8Array, type = 'base64Binary'): TypedAtomic {
	const atomic = Object.defineProperty(new TypedAtomic(type, ''), 'text', LAZY_TEXT);
	atomic.parsed = bytes;
	return atomic;
}

export function compareBytes(left: Uint8Array, right: Uint8Array): number {
	const at = left.findIndex((byte, index) => byte !== right[index]);
	return Math.sign(
		at < 0 || at >= right.length ? left.length - right.length : left[at] - right[at],
	);
}

/** In the 4.0 draft, values of the two types are equal if their bytes are. */
export function withOneBinaryType(atomic: Atomic): Atomic {
	return typeOf(atomic) === 'hexBinary' ? binary(bytesOf(atomic)) : atomic;
}
