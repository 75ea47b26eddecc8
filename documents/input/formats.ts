// Tells the format of an input from its name and its first bytes.

import type { Format } from '../options.js';

const EXTENSIONS: readonly (readonly [RegExp, Format])[] = [
	[/\.json$/i, 'json'],
	[/\.jsonc$/i, 'jsonc'],
	[/\.(?:jsonl|ndjson)$/i, 'jsonl'],
	[/\.(?:txt|csv|tsv)$/i, 'text'],
	[/\.xml$/i, 'xml'],
];

/** What people may take for text, by its first bytes. */
const BINARY_KINDS: readonly (readonly [start: RegExp, kind: string, cure: string])[] = [
	[
		/^PK[\x03\x05\x07][\x04\x06\x08]/,
		'a zip archive, as .docx, .xlsx and .jar files are',
		'pipe in a member with unzip -p',
	],
	[/^bplist0\d.*[\0-\x08]/s, 'a binary property list', 'convert it with plutil -convert xml1'],
	[/^BZh[1-9]1AY&SY/, 'compressed by bzip2', 'pipe it in with bzcat'],
	[/^\xFD7zXZ\0/, 'compressed by xz', 'pipe it in with xzcat'],
	[/^\(\xB5\/\xFD/, 'compressed by zstd', 'pipe it in with zstdcat'],
	[/^\xD0\xCF\x11\xE0/, 'a binary Office file, such as .xls', 'save it as CSV or XML'],
	[/^.{257}ustar(?:\x0000| {2}\0)/s, 'a tar archive', 'pipe in a member with tar -xO'],
];

function startOf(head: Uint8Array): string {
	return String.fromCharCode(...head.subarray(0, 4096));
}

export function isJson(format: Format): boolean {
	return format === 'json' || format === 'jsonc';
}

/** Completes a sentence that names the input. */
export function describeBinary(head: Uint8Array): string | undefined {
	const start = startOf(head);
	const [, kind, cure] = BINARY_KINDS.find(([pattern]) => pattern.test(start)) ?? [];
	return kind && `it is ${kind}; ${cure}`;
}

/** By its name and its start alone, so that being well-formed changes nothing. */
function isPage(path: string, head: Uint8Array): boolean {
	const start = startOf(head)
		.replace(/[\0\x80-\xFF]|<!--[\s\S]*?-->/g, '')
		.trimStart();
	// A file that claims to be XML is read so, but XML has no doctype in lower case.
	if (/\.(?:xml|xhtml)$/i.test(path)) return /^<!doctype\s+html/.test(start);
	return /^<(?:!doctype\s+html|html[\s>])/i.test(start);
}

/** Passes over whitespace, a byte order mark, and the zeros of wide encodings. */
function firstCharacter(head: Uint8Array): string {
	return String.fromCharCode(head.find((byte) => byte > 0x20 && byte < 0x80) ?? 0);
}

export function startsAsMarkup(head: Uint8Array): boolean {
	return firstCharacter(head) === '<';
}

export function guessFormat(fullPath: string, head: Uint8Array): Format {
	const path = fullPath.replace(/\.gz$/i, '');
	if (/\.html?$/i.test(path)) return 'html';
	const first = firstCharacter(head);
	if (first === '<') return isPage(path, head) ? 'html' : 'xml';
	const byName = EXTENSIONS.find(([pattern]) => pattern.test(path))?.[1];
	return byName ?? (first === '{' || first === '[' ? 'json' : 'xml');
}
