// The text forms of xs:base64Binary and xs:hexBinary.

import { hex } from '../errors.js';

/** How many bytes go into one call as its arguments. */
const BLOCK = 0x2000;

/** Whether `fromHex` or `fromBase64` may be given the text. */
export function isBinary(text: string, form: 'hex' | 'b64'): boolean {
	if (form === 'hex') return text.length % 2 === 0 && !/[^\dA-F]/i.test(text);
	const unpadded = text.replace(/[AEIMQUYcgkosw048]=$|[AQgw]==$/, '');
	return text.length % 4 === 0 && !/[^\dA-Z+/]/i.test(unpadded);
}

export function toBase64(bytes: Uint8Array): string {
	let characters = '';
	for (let start = 0; start < bytes.length; start += BLOCK) {
		characters += String.fromCharCode(...bytes.subarray(start, start + BLOCK));
	}
	return btoa(characters);
}

export function fromBase64(text: string): Uint8Array {
	const characters = atob(text);
	return new Uint8Array(characters.length).map((_, index) => characters.charCodeAt(index));
}

export function toHex(bytes: Uint8Array): string {
	return Array.from(bytes, (byte) => hex(byte, 2)).join('');
}

export function fromHex(text: string): Uint8Array {
	return new Uint8Array(text.length / 2).map((_, index) =>
		Number.parseInt(text.slice(2 * index, 2 * index + 2), 16),
	);
}
