// What a file has beside its content, which reformatting and editing keep.

import { XPathError } from '../../src/errors.js';
import type { DecodedText } from '../../src/input/decode.js';
import type { ParameterValues } from '../../src/parameters/table.js';
import type { Notices } from '../notices.js';

/** The kind of its first line ending stands for all of them. */
function lineEndingOf(text: string): string {
	return /\r\n?|\n/.exec(text)?.[0] ?? '\n';
}

/** The parameters that give the file's own encoding and line endings again. */
export function fileFormOf(file: DecodedText, given: ParameterValues): ParameterValues {
	const lineEnding = { 'line-ending': lineEndingOf(file.text) };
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

export function encodeLike(
	{ charset, hasByteOrderMark }: DecodedText,
	text: string,
	notices: Notices,
): Uint8Array {
	try {
		return charset.encode(hasByteOrderMark ? `\uFEFF${text}` : text);
	} catch (cause) {
		const problem = `The file has a character that ${charset.name.toUpperCase()} can read but not write`;
		throw new XPathError('SERE0008', `${problem}; ${notices.advice('output encoding')}.`, {
			cause,
		});
	}
}

const LAYOUT = {
	xml: /^(?:indent(?:-spaces|-unit)?|suppress-indentation|double-space|line-ending)$/,
	json: /^indent(?:-spaces|-unit)?$/,
};

/** Whether the parameters ask for no more than other whitespace between the tokens of a file. */
export function isOnlyLayout(given: ParameterValues, method: keyof typeof LAYOUT): boolean {
	return Object.entries(given).every(
		([name, value]) =>
			LAYOUT[method].test(name) ||
			(name === 'method' && value === method) ||
			(name.startsWith('keep-') && value === true),
	);
}
