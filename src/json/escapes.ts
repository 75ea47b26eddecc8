import { hex } from '../errors.js';

/** The characters that have a two-character escape, by the letter after the backslash. */
export const SHORT_ESCAPES: ReadonlyMap<string, string> = new Map(
	Object.entries({ '"': '"', '\\': '\\', '/': '/', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' }),
);

const BY_CODE_UNIT = new Map(
	Array.from(SHORT_ESCAPES, ([letter, character]) => [character.charCodeAt(0), `\\${letter}`]),
);

/** The shortest JSON escape of a character; two escapes for one above U+FFFF. */
export function escapeSequence(codePoint: number): string {
	if (codePoint <= 0xffff) return BY_CODE_UNIT.get(codePoint) ?? `\\u${hex(codePoint, 4)}`;
	const pair = String.fromCodePoint(codePoint);
	return escapeSequence(pair.charCodeAt(0)) + escapeSequence(pair.charCodeAt(1));
}

/** Captures valid escapes, so that splitting on it puts them at the odd positions. */
export const VALID_ESCAPE = /(\\["\\/bfnrt]|\\u[0-9A-Fa-f]{4})/g;

export function unescapeJson(text: string): string {
	return text.replace(
		VALID_ESCAPE,
		(sequence) =>
			SHORT_ESCAPES.get(sequence[1]) ?? String.fromCharCode(Number.parseInt(sequence.slice(2), 16)),
	);
}
