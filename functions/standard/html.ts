// Reading HTML, from the 4.0 draft.

import type { Resource } from '../../src/input/decode.js';
import { isKnownEncoding } from '../../src/input/html/encoding.js';
import { AS_STRICT_XHTML, AS_XHTML, pageTree } from '../../src/input/html/page-tree.js';
import { parseHtml } from '../../src/input/html/parse.js';
import { fromBase64, fromHex } from '../../src/model/binary.js';
import { asBoolean, asOptionalString, asString } from '../../src/model/conversion.js';
import { type Atomic, type Item, stringValue, toValue, typeOf } from '../../src/model/items.js';
import { DRAFT_RULES } from '../../src/settings.js';
import type { CallContext, XPathFunction } from '../context/call-context.js';
import { type OptionValues, readOptions } from '../context/options.js';
import { fetchStable } from '../context/resources.js';
import { define } from './define.js';
import { atomicOf } from './parameters.js';

const OPTIONS = { encoding: asString, 'fail-on-error': asBoolean };

function readPage(
	{ content, encoding, uri }: Resource & { readonly uri?: string },
	options: OptionValues<typeof OPTIONS>,
	context: CallContext,
): Item {
	const { limits, baseUri, requireRoom } = context.environment;
	// A browser passes over a label that it does not know (HTML, 13.2.3.2).
	const stated = encoding && isKnownEncoding(encoding) ? encoding : undefined;
	const page = parseHtml(
		{ content, encoding: options.encoding ?? stated },
		{ name: uri ?? 'The HTML text', limits, requireRoom, failsOnError: options['fail-on-error'] },
	);
	const tree = pageTree(page, options['fail-on-error'] ? AS_STRICT_XHTML : AS_XHTML);
	return context.build(tree, { baseUri: uri ?? baseUri, documentUri: uri });
}

function contentOf(value: Atomic): Resource['content'] {
	if (typeOf(value) === 'hexBinary') return fromHex(stringValue(value));
	if (typeOf(value) === 'base64Binary') return fromBase64(stringValue(value));
	return asString([value], 'The HTML, unless it is binary,');
}

export const HTML_FUNCTIONS: readonly XPathFunction[] = [
	define('parse-html(value, options?)', ([argument, map], context) => {
		const value = atomicOf(toValue(argument), 'The HTML');
		const options = readOptions(map, OPTIONS, DRAFT_RULES);
		return value === undefined ? [] : [readPage({ content: contentOf(value) }, options, context)];
	}),
	define('html-doc(source, options?)', ([argument, map], context) => {
		const href = asOptionalString(argument, 'The URI');
		const options = readOptions(map, OPTIONS, DRAFT_RULES);
		return href === undefined ? [] : [readPage(fetchStable(href, context), options, context)];
	}),
];
