// The one place where the bytes of a resource become text.

import type { Charset } from '../encodings/charset.js';
import { findCharset } from '../encodings/find-charset.js';
import { describePosition, XPathError } from '../errors.js';
import { withoutByteOrderMark } from '../model/characters.js';

export interface Resource {
	readonly content: Uint8Array | string;
	/** The encoding that the source states, as an HTTP header does. */
	readonly encoding?: string;
}

/** What kind of text is expected, which says how its encoding can be found. */
export type TextKind = 'json' | 'xml' | 'query' | 'csv' | 'text';

const BYTE_ORDER_MARKS: readonly (readonly [string, readonly number[]])[] = [
	['utf-32le', [0xff, 0xfe, 0, 0]],
	['utf-32be', [0, 0, 0xfe, 0xff]],
	['utf-16le', [0xff, 0xfe]],
	['utf-16be', [0xfe, 0xff]],
	['utf-8', [0xef, 0xbb, 0xbf]],
];

const XML_DECLARATION = /^<\?xml\s[^>]*?encoding\s*=\s*["']([^"']*)["']/;
const VERSION_DECLARATION = /^\s*(?:\(:[\s\S]*?:\)\s*)?xquery\s[^;]*?encoding\s*["']([^"']*)["']/;

const CURES: Record<TextKind, string> = {
	json: "save it as UTF-8, or read it with parse-json(unparsed-text($uri, 'its encoding'))",
	xml: 'save it as UTF-8, or name its encoding in the XML declaration',
	query: 'save it as UTF-8, or start it with: xquery version "3.1" encoding "its encoding";',
	csv: "save it as UTF-8, or read it with parse-csv(unparsed-text($uri, 'its encoding'))",
	text: 'save it as UTF-8, or give its encoding as the second argument',
};

export function markedEncoding(bytes: Uint8Array): string | undefined {
	return BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, at) => bytes[at] === byte))?.[0];
}

/** Text that starts with an ASCII character shows a wide encoding by its zeros (RFC 4627, 3). */
export function wideEncoding([first, second, third, fourth]: Uint8Array): string | undefined {
	if (first === 0 && second === 0 && third === 0 && fourth > 0) return 'utf-32be';
	if (first > 0 && second === 0 && third === 0 && fourth === 0) return 'utf-32le';
	if (first === 0 && second > 0) return 'utf-16be';
	return first > 0 && second === 0 ? 'utf-16le' : undefined;
}

function declaredEncoding(bytes: Uint8Array, kind: TextKind): string | undefined {
	const start = String.fromCharCode(...bytes.subarray(0, 1024));
	const name = (kind === 'query' ? VERSION_DECLARATION : XML_DECLARATION).exec(start)?.[1];
	// It was legible as ASCII, so the file has been converted since it declared a wide encoding.
	return name !== undefined && /^utf-?(?:16|32)/i.test(name) ? 'utf-8' : name;
}

export function chooseCharset(
	bytes: Uint8Array,
	kind: TextKind,
	stated?: string,
): Charset | undefined {
	const charset = stated === undefined ? undefined : findCharset(stated, 'FOUT1190');
	if (charset !== undefined && !charset.isUnicode) return charset;
	const lacksByteOrder = charset?.name === 'utf-16' || charset?.name === 'utf-32';
	const canSniff = charset === undefined ? kind !== 'text' : lacksByteOrder;
	const name =
		markedEncoding(bytes) ??
		(canSniff ? wideEncoding(bytes) : undefined) ??
		charset?.name ??
		declaredEncoding(bytes, kind);
	return name === undefined ? undefined : findCharset(name, 'FOUT1190');
}

/** Finds the first bad byte as the first U+FFFD of a lenient decoding that is not in the file. */
function describeBadUtf8(bytes: Uint8Array): string {
	const text = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
	const encoder = new TextEncoder();
	let offset = 0;
	let counted = 0;
	for (const { index } of text.matchAll(/\uFFFD/g)) {
		offset += encoder.encode(text.slice(counted, index)).length;
		counted = index;
		const isGenuine = [0xef, 0xbf, 0xbd].every((byte, at) => bytes[offset + at] === byte);
		if (!isGenuine) return ` at ${describePosition(text, index)}`;
	}
	return '';
}

export interface DecodedText {
	/** Without a byte order mark. */
	readonly text: string;
	readonly charset: Charset;
	readonly hasByteOrderMark: boolean;
}

/** `name` is what errors call the bytes, and `stated` the encoding that their source gives. */
export function decodeBytes(
	bytes: Uint8Array,
	kind: TextKind,
	name: string,
	stated?: string,
	cure = CURES[kind],
): DecodedText {
	const known = chooseCharset(bytes, kind, stated);
	const charset = known ?? findCharset('utf-8', 'FOUT1190');
	try {
		const text = charset.decode(bytes);
		return {
			text: withoutByteOrderMark(text),
			charset,
			hasByteOrderMark: text.startsWith('\uFEFF'),
		};
	} catch (cause) {
		const place = charset.name === 'utf-8' ? describeBadUtf8(bytes) : '';
		throw new XPathError(
			known === undefined || ((kind === 'json' || kind === 'csv') && stated === undefined)
				? 'FOUT1200'
				: 'FOUT1190',
			`${name} is not valid ${charset.name.toUpperCase()}${place}; ${cure}.`,
			{ cause },
		);
	}
}

export function decodeResource(
	{ content, encoding }: Resource,
	kind: TextKind,
	name: string,
): string {
	if (typeof content === 'string') return withoutByteOrderMark(content);
	return decodeBytes(content, kind, name, encoding).text;
}
