// The part of a streamed file that has been read and is not yet written.

import { joinBytes } from '../../src/output/destinations.js';
import type { Piece } from '../input/pieces.js';
import { decodeStart } from '../input/pieces.js';
import type { Notices } from '../notices.js';
import { encodeLike } from '../reformat/file-form.js';
import { encodeKeepingStrayBytes, survives } from '../reformat/stray-bytes.js';

export class TextWindow {
	text = '';
	/** That of its start in the whole text. */
	offset = 0;
	/** The first piece, which shows the file's form. */
	first: Piece | undefined = undefined;
	/** Only where the encoding has several spellings of one character. */
	private bytes: Uint8Array | undefined = undefined;
	private needsMark = false;

	constructor(private readonly notices: Notices) {}

	add(piece: Piece): void {
		const { charset, text, bytes, hasByteOrderMark } = piece;
		if (!this.first?.text) this.first = piece;
		this.needsMark ||= hasByteOrderMark;
		if (this.bytes === undefined && !charset.isUnicode && !survives(piece))
			this.bytes = charset.encode(this.text);
		if (this.bytes !== undefined) this.bytes = joinBytes([this.bytes, bytes]);
		this.text += text;
	}

	slice(start: number, end: number): string {
		return this.text.slice(start - this.offset, end - this.offset);
	}

	/** Drops the text before `end`, and gives the bytes of what takes its place. */
	replace(end: number, text: string): Uint8Array {
		const { bytes, notices } = this;
		const { charset } = this.first as Piece;
		const old = { charset, hasByteOrderMark: this.needsMark, text: this.slice(this.offset, end) };
		this.text = this.text.slice(old.text.length);
		[this.offset, this.needsMark] = [end, false];
		if (bytes === undefined) return encodeLike(old, text, notices);
		let [length, tooFew] = [bytes.length, -1];
		while (length - tooFew > 1) {
			const middle = (length + tooFew) >> 1;
			if ((decodeStart(bytes.subarray(0, middle), charset)?.[0].length ?? 0) < old.text.length)
				tooFew = middle;
			else length = middle;
		}
		this.bytes = bytes.subarray(length);
		return text === old.text
			? bytes.subarray(0, length)
			: encodeKeepingStrayBytes({ ...old, bytes: bytes.subarray(0, length) }, text, notices);
	}
}
