// Reads HTML as a browser does (HTML, 13.2), by parse5.

import type * as Parse5 from 'parse5';
import { LimitError, XPathError } from '../../errors.js';
import { describeLimit, type Limits } from '../../limits.js';
import { withoutByteOrderMark } from '../../model/characters.js';
import type { DecodedText, Resource } from '../decode.js';
import { decodeHtml, encodingInMeta, encodingInXmlDeclaration } from './encoding.js';
import { parseStrictly } from './strict-parser.js';

export type Page = Parse5.DefaultTreeAdapterTypes.Document;

const BLOCK_LENGTH = 1 << 16;

let load: (() => typeof Parse5) | undefined;

/** The parser is large, so it comes from an entry point of its own. */
export function enableHtml(loadParser: () => typeof Parse5): void {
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
function parseText(
	text: string,
	{ name, limits, failsOnError, keepsOffsets, requireRoom }: HtmlOptions,
	noteMeta?: (attributes: readonly Parse5.Token.Attribute[]) => void,
): Page {
	if (load === undefined) {
		throw new XPathError('FODC0011', "To read HTML, import 'fontoxpath-serialize/html'.");
	}
	const { Parser, defaultTreeAdapter } = load();
	let depth = 0;
	const treeAdapter: typeof defaultTreeAdapter = {
		...defaultTreeAdapter,
		createElement(tagName, namespaceURI, attributes) {
			if (tagName === 'meta') noteMeta?.(attributes);
			return defaultTreeAdapter.createElement(tagName, namespaceURI, attributes);
		},
		// Checked while parsing, which takes time by the square of the depth.
		onItemPush() {
			if (++depth <= limits.depth) return;
			const limit = describeLimit('depth', limits.depth);
			throw new LimitError('FODC0011', `${name} is nested deeper than ${limit}.`);
		},
		onItemPop: () => void depth--,
	};
	// No script is run, so what is in noscript is markup.
	const options = { treeAdapter, scriptingEnabled: false, sourceCodeLocationInfo: keepsOffsets };
	if (!failsOnError) {
		const { tokenizer, document } = new Parser(options);
		for (let start = 0; start <= text.length; start += BLOCK_LENGTH) {
			if (start > 0) requireRoom?.(0);
			tokenizer.write(text.slice(start, start + BLOCK_LENGTH), start + BLOCK_LENGTH > text.length);
		}
		return document;
	}
	return parseStrictly(load(), text, options, (error, line, column) => {
		throw new XPathError('FODC0011', `${name} has ${error} at line ${line}, column ${column}.`);
	});
}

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
