const NOT_WHITESPACE = /[^ \t\n\r]/;

/** Whitespace as XML defines it, which is narrower than JavaScript's. */
export function isWhitespace(text: string): boolean {
	return text === '\n' || !NOT_WHITESPACE.test(text);
}

export function tokenize(text: string): string[] {
	return text.split(/[ \t\n\r]+/).filter((token) => token !== '');
}

export function collapseWhitespace(text: string): string {
	return /[ \t\n\r]/.test(text) ? tokenize(text).join(' ') : text;
}

export function isSurrogate(codePoint: number): boolean {
	return codePoint >= 0xd800 && codePoint <= 0xdfff;
}

/** The Char production of XML 1.0. */
export function isXmlCharacter(codePoint: number): boolean {
	if (codePoint < 0x20) return codePoint === 0x09 || codePoint === 0x0a || codePoint === 0x0d;
	return !isSurrogate(codePoint) && codePoint !== 0xfffe && codePoint !== 0xffff;
}

export function isOneCharacter(text: string): boolean {
	return text.length === ((text.codePointAt(0) ?? 0) > 0xffff ? 2 : 1);
}

/** Unicode code point order, which differs from that of `<` for characters above U+FFFF. */
export function compareCodePoints(left: string, right: string): number {
	const shared = Math.min(left.length, right.length);
	for (let index = 0; index < shared; index++) {
		const difference = (left.codePointAt(index) ?? 0) - (right.codePointAt(index) ?? 0);
		if (difference !== 0) return difference;
	}
	return left.length - right.length;
}

/** For `search` and `replace`; it is global, so not for `test`. */
export const NON_XML_CHARACTER = /[\0-\x08\x0B\f\x0E-\x1F\p{Cs}\uFFFE\uFFFF]/gu;

export function withoutByteOrderMark(text: string): string {
	return text.startsWith('\uFEFF') ? text.slice(1) : text;
}

export function withLineFeeds(text: string): string {
	return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}

/** XML 1.1 has two more line endings (2.11). */
export function withXml11LineFeeds(text: string): string {
	return text.replace(/\r[\n\x85]?|[\x85\u2028]/g, '\n');
}

/** Where the match from `start` ends. The pattern is sticky or global, and must match. */
export function skip(pattern: RegExp, text: string, start: number): number {
	pattern.lastIndex = start;
	pattern.test(text);
	return pattern.lastIndex;
}

/** fn:escape-html-uri. An unpaired surrogate is left for an emitter to refuse. */
export function escapeHtmlUri(uri: string): string {
	return uri.replace(/[^ -~\p{Cs}]+/gu, encodeURIComponent);
}
