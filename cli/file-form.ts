// What a file has beside its content, which reformatting keeps.

import type { DecodedText } from '../src/input/decode.js';
import type { ParameterValues } from '../src/parameters/table.js';

/** The kind of its first line ending stands for all of them. */
export function lineEndingOf({ text }: DecodedText): string {
	return /\r\n?|\n/.exec(text)?.[0] ?? '\n';
}

/** The parameters that give the file's bytes again, unless the user chose an encoding. */
export function encodingOf(file: DecodedText, given: ParameterValues): ParameterValues {
	if (given.encoding !== undefined) return {};
	return { encoding: file.charset.name.toUpperCase(), 'byte-order-mark': file.hasByteOrderMark };
}
