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
	/** Where the runtime's own decoder has other tables than browsers do. */
	decodeLoosely?(bytes: Uint8Array): string;
}

export type Codec = Pick<Charset, 'encode' | 'decode' | 'decodeLoosely'>;

/** Whether a character can be written as it is, and is sure to be read back. */
export function isSafeIn(charset: Charset, codePoint: number): boolean {
	if (!charset.canEncode(codePoint)) return false;
	return charset.ambiguous === '' || !charset.ambiguous.includes(String.fromCodePoint(codePoint));
}

/** Those whose tables are too large for a bundle of the first layer. */
export const MULTI_BYTE = 'big5 euc-jp euc-kr gb18030 gbk iso-2022-jp shift_jis'.split(' ');
