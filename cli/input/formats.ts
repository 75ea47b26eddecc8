// Tells the format of an input from its name and its first bytes.

import type { Format } from '../arguments.js';

const EXTENSIONS: readonly (readonly [RegExp, Format])[] = [
	[/\.json$/i, 'json'],
	[/\.(?:jsonl|ndjson)$/i, 'jsonl'],
	[/\.(?:txt|csv|tsv)$/i, 'text'],
	[/\.xml$/i, 'xml'],
];

/** Passes over whitespace, a byte order mark, and the zeros of wide encodings. */
function firstCharacter(bytes: Uint8Array): string | undefined {
	const found = bytes.find((byte) => byte > 0x20 && byte < 0x80);
	return found === undefined ? undefined : String.fromCharCode(found);
}

export function guessFormat(path: string, head: Uint8Array): Format | undefined {
	const first = firstCharacter(head);
	if (first === '<') return 'xml';
	const byName = EXTENSIONS.find(([pattern]) => pattern.test(path))?.[1];
	return byName ?? (first === '{' || first === '[' ? 'json' : undefined);
}

/** Whether an input that turns out to be no XML is a page. */
export function mayBeHtml(path: string, head: Uint8Array): boolean {
	if (/\.html?$/i.test(path)) return true;
	const start = String.fromCharCode(...head.subarray(0, 4096))
		.replace(/[\0\x80-\xFF]|<!--[\s\S]*?-->/g, '')
		.trimStart();
	// A broken file that claims to be XML is an error, but XML has no doctype in lower case.
	if (/\.(?:xml|xhtml)$/i.test(path)) return /^<!doctype\s+html/.test(start);
	return /^<(?:!doctype\s+html|html[\s>])/i.test(start);
}
