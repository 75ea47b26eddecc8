// The encoding of a page, as a browser finds it (HTML, 13.2.3).

import { getBOMEncoding, normalizeEncoding } from '@exodus/bytes/encoding-lite.js';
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
	const name = normalizeEncoding(valueFor('charset') ?? inContent ?? '');
	if (name === null || name === 'replacement') return undefined;
	if (name === 'x-user-defined') return 'windows-1252';
	// The element was legible as ASCII, so the page cannot be in a wide encoding.
	return name.startsWith('utf-16') ? 'utf-8' : name;
}

function decodeAs(bytes: Uint8Array, label: string, isStrict: boolean): DecodedText | undefined {
	const charset = findCharset(normalizeEncoding(label) ?? label, 'FODC0011');
	let text: string;
	try {
		text = charset.decode(bytes);
	} catch {
		if (isStrict) return undefined;
		text = new TextDecoder(charset.name, { ignoreBOM: true }).decode(bytes);
	}
	return { text: withoutByteOrderMark(text), charset, hasByteOrderMark: text.startsWith('\uFEFF') };
}

/** With no mark and no label, what is not UTF-8 is windows-1252. A bad byte becomes U+FFFD. */
export function decodeHtml(bytes: Uint8Array, label: string | undefined): DecodedText {
	const known = getBOMEncoding(bytes) ?? label;
	return (
		decodeAs(bytes, known ?? 'utf-8', known === undefined) ??
		(decodeAs(bytes, 'windows-1252', false) as DecodedText)
	);
}
