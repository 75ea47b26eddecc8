// The encoding of a page, as a browser finds it (HTML, 13.2.3).

import { getBOMEncoding, normalizeEncoding } from '@exodus/bytes/encoding-lite.js';
import type { Charset } from '../../encodings/charset.js';
import { findCharset } from '../../encodings/find-charset.js';
import { withoutByteOrderMark } from '../../model/characters.js';
import type { DecodedText } from '../decode.js';

const IN_CONTENT_TYPE = /charset\s*=\s*["']?([^\s"';]+)/i;

/** Undefined if the element declares none that a browser knows. */
export function encodingInMeta(
	attributes: readonly { readonly name: string; readonly value: string }[],
): string | undefined {
	const valueFor = (sought: string): string | undefined =>
		attributes.find(({ name }) => name === sought)?.value;
	const isContentType = valueFor('http-equiv')?.toLowerCase() === 'content-type';
	const inContent = isContentType
		? IN_CONTENT_TYPE.exec(valueFor('content') ?? '')?.[1]
		: undefined;
	return encodingInPage(valueFor('charset') ?? inContent);
}

/** HTML, 13.2.3.2: it counts unless a meta element names another. */
export function encodingInXmlDeclaration(bytes: Uint8Array): string | undefined {
	const start = String.fromCharCode(...bytes.subarray(0, 1024));
	if (start.startsWith('<\0?\0x\0')) return 'utf-16le';
	if (start.startsWith('\0<\0?\0x')) return 'utf-16be';
	return encodingInPage(
		/^<\?xml[^>]*?encoding[\0- ]*=[\0- ]*(["'])([^\0- >]*?)\1/.exec(start)?.[2],
	);
}

export function isKnownEncoding(label: string): boolean {
	try {
		return findCharset(normalizeEncoding(label) ?? label, '') !== undefined;
	} catch {
		// Its tables may only be missing, which is not to be passed over.
		return (normalizeEncoding(label) ?? 'replacement') !== 'replacement';
	}
}

function encodingInPage(label = ''): string | undefined {
	const name = normalizeEncoding(label);
	if (name === null || name === 'replacement') return undefined;
	if (name === 'x-user-defined') return 'windows-1252';
	// The element was legible as ASCII, so the page cannot be in a wide encoding.
	return name.startsWith('utf-16') ? 'utf-8' : name;
}

/** A bad byte becomes U+FFFD. */
export function decodeLoosely(bytes: Uint8Array, charset: Charset): string {
	return (
		charset.decodeLoosely?.(bytes) ??
		new TextDecoder(charset.name, { ignoreBOM: true }).decode(bytes)
	);
}

function decodeAs(bytes: Uint8Array, label: string, isStrict: boolean): DecodedText | undefined {
	const charset = findCharset(normalizeEncoding(label) ?? label, 'FODC0011');
	let text: string;
	try {
		text = charset.decode(bytes);
	} catch {
		if (isStrict) return undefined;
		text = decodeLoosely(bytes, charset);
	}
	return { text: withoutByteOrderMark(text), charset, hasByteOrderMark: text.startsWith('\uFEFF') };
}

/** With no mark and no label, what is not UTF-8 is windows-1252. A bad byte becomes U+FFFD. */
export function decodeHtml(bytes: Uint8Array, label: string | undefined): DecodedText {
	// The mark of UTF-32 starts as that of UTF-16 does.
	const known = label === 'utf-32le' ? label : (getBOMEncoding(bytes) ?? label);
	return (
		decodeAs(bytes, known ?? 'utf-8', known === undefined) ??
		(decodeAs(bytes, 'windows-1252', false) as DecodedText)
	);
}
