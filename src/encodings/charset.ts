export interface Charset {
	readonly name: string;
	/** True if it is a form of Unicode, and so has a byte order mark. */
	readonly isUnicode: boolean;
	/** Characters that it has, but that some decoders misread. They are escaped where they can be. */
	readonly ambiguous: string;
	canEncode(codePoint: number): boolean;
	encode(text: string): Uint8Array;
	/** Throws on bytes that are not valid. Keeps a byte order mark. */
	decode(bytes: Uint8Array): string;
}

export type Codec = Pick<Charset, 'encode' | 'decode'>;

/** Whether a character can be written as it is, and is sure to be read back. */
export function isSafeIn(charset: Charset, codePoint: number): boolean {
	if (!charset.canEncode(codePoint)) return false;
	return charset.ambiguous === '' || !charset.ambiguous.includes(String.fromCodePoint(codePoint));
}
