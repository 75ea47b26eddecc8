// Reads HTML as a browser does (HTML, 13.2), by parse5.

import type * as Parse5 from 'parse5';
import { XPathError } from '../../errors.js';
import type { Limits } from '../../limits.js';
import { withoutByteOrderMark } from '../../model/characters.js';
import type { TreeSource } from '../../model/tree-events.js';
import type { DecodedText, Resource } from '../decode.js';
import { decodeHtml, encodingInMeta, encodingInXmlDeclaration } from './encoding.js';
import type { Mapping } from './mappings.js';

export interface Page {
	treeAs(mapping: Mapping): TreeSource;
}

let load: (() => PageParser) | undefined;

/** The parser is large, so it comes from an entry point of its own. */
export function enableHtml(loadParser: () => PageParser): void {
	load = loadParser;
}

export interface HtmlOptions {
	/** What errors call the page. */
	readonly name: string;
	readonly limits: Limits;
	readonly failsOnError?: boolean | undefined;
	readonly keepsOffsets?: boolean;
	/** Called between the blocks of a long page. */
	readonly requireRoom?: ((bytes: number) => void) | undefined;
}

/** `noteMeta` is told of each meta element. */
export type PageParser = (
	text: string,
	options: HtmlOptions,
	noteMeta?: (attributes: readonly Parse5.Token.Attribute[]) => void,
) => Page;

const parseText: PageParser = (...args) => {
	if (load === undefined)
		throw new XPathError('FODC0011', "To read HTML, import 'fontoxpath-serialize/html'.");
	return load()(...args);
};

/** A meta element may change the encoding that was guessed, and the page is then read again. */
export function parseHtmlBytes(
	bytes: Uint8Array,
	stated: string | undefined,
	options: HtmlOptions,
): { readonly page: Page; readonly file: DecodedText } {
	const guessed = decodeHtml(bytes, stated ?? encodingInXmlDeclaration(bytes));
	let declared: string | undefined;
	const page = parseText(guessed.text, options, (attributes) => {
		declared ??= encodingInMeta(attributes);
	});
	const file =
		stated === undefined && declared !== undefined && !guessed.charset.name.startsWith('utf-16')
			? decodeHtml(bytes, declared)
			: guessed;
	return { page: file.text === guessed.text ? page : parseText(file.text, options), file };
}

export function parseHtml({ content, encoding }: Resource, options: HtmlOptions): Page {
	if (typeof content === 'string') return parseText(withoutByteOrderMark(content), options);
	return parseHtmlBytes(content, encoding, options).page;
}
