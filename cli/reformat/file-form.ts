// What a file has beside its content, which reformatting keeps.

import type { DecodedText } from '../../src/input/decode.js';
import type { ParameterValues } from '../../src/parameters/table.js';

/** The parameters that give the file's own encoding and line endings again. */
export function fileFormOf(file: DecodedText, given: ParameterValues): ParameterValues {
	// The kind of its first line ending stands for all of them.
	const lineEnding = { 'line-ending': /\r\n?|\n/.exec(file.text)?.[0] ?? '\n' };
	if (given.encoding !== undefined) return lineEnding;
	return {
		...lineEnding,
		encoding: file.charset.name.toUpperCase(),
		'byte-order-mark': file.hasByteOrderMark,
	};
}

export function finalLineFeed({ text }: DecodedText): string {
	return /[\r\n]/.test(text.slice(text.trimEnd().length)) ? '\n' : '';
}
