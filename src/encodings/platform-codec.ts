// The single-byte encodings by a browser's own tables, which a bundle then need not carry.

import type { Codec } from './charset.js';

const UNASSIGNED = '\uFFFD';
const BLOCK_BYTES = 0x2000;

/** Where Node 20 differs from the Encoding Standard: from a byte on, its characters. A dot leaves one as it is. */
const CORRECTIONS: Readonly<Record<string, readonly [number, string]>> = {
	'iso-8859-16': [
		0xa1,
		'ĄąŁ€„Š.š.Ș.Ź.źŻ..ČłŽ”..žčș.ŒœŸż...Ă.Ć..........ĐŃ...Ő.ŚŰ....ĘȚ....ă.ć..........đń...ő.śű....ęț',
	],
	'koi8-u': [0xae, 'ў...............Ў'],
	'windows-1253': [0xaa, UNASSIGNED],
	'windows-1255': [0xca, '\u05BA'],
};

/** The character of each byte. Undefined if the runtime does not have the encoding. */
function tableOf(name: string): string[] | undefined {
	const bytes = Uint8Array.from({ length: 0x100 }, (_, byte) => byte);
	const [start, corrected] = CORRECTIONS[name] ?? [0, ''];
	try {
		// The Encoding Standard reads some ISO labels as windows-125n, which fills the C1 range.
		const firstOwn = name.startsWith('iso') ? 0xa0 : 0x80;
		const decoder = new TextDecoder(name === 'iso-8859-16' ? 'latin1' : name);
		const text = decoder.decode(bytes, { stream: true }).replace(/[\uF8C1-\uF8C8]/g, UNASSIGNED);
		return Array.from(text, (one, byte) =>
			byte < firstOwn
				? String.fromCharCode(byte)
				: (corrected[byte - start] ?? '.').replace('.', one),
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
