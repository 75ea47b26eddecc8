// The single-byte encodings by a browser's own tables, which a bundle then need not carry.

import type { Codec } from './charset.js';

const UNASSIGNED = '\uFFFD';
const BLOCK_BYTES = 0x2000;

/** The character of each byte. Undefined if the runtime does not have the encoding. */
function tableOf(name: string): string[] | undefined {
	const bytes = Uint8Array.from({ length: 0x100 }, (_, byte) => byte);
	try {
		// The Encoding Standard reads some ISO labels as windows-125n, which fills the C1 range.
		const firstOwn = name.startsWith('iso') ? 0xa0 : 0x80;
		return Array.from(new TextDecoder(name).decode(bytes, { stream: true }), (one, byte) =>
			byte < firstOwn ? String.fromCharCode(byte) : one,
		);
	} catch {
		return undefined;
	}
}

export function platformCodec(name: string): Codec | undefined {
	const table = tableOf(name);
	if (table === undefined) return undefined;
	const codes = new Map(table.map((character, byte) => [character, byte]));
	codes.delete(UNASSIGNED);
	const refuse = (): never => {
		throw new RangeError(`It is not in ${name}`);
	};
	const decodeLoosely = (bytes: Uint8Array): string => {
		let text = '';
		for (let start = 0; start < bytes.length; start += BLOCK_BYTES) {
			text += Array.from(bytes.subarray(start, start + BLOCK_BYTES), (byte) => table[byte]).join(
				'',
			);
		}
		return text;
	};
	return {
		encode: (text) => Uint8Array.from(text, (character) => codes.get(character) ?? refuse()),
		decode(bytes) {
			const text = decodeLoosely(bytes);
			return text.includes(UNASSIGNED) ? refuse() : text;
		},
		decodeLoosely,
	};
}
