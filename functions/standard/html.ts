// Reading HTML, from the 4.0 draft.

import type { Resource } from '../../src/input/decode.js';
import { isKnownEncoding } from '../../src/input/html/encoding.js';
import { AS_STRICT_XHTML, AS_XHTML } from '../../src/input/html/mappings.js';
import { parseHtml } from '../../src/input/html/parse.js';
import { fromBase64, fromHex } from '../../src/model/binary.js';
import { asBoolean, asString } from '../../src/model/conversion.js';
import { type Atomic, type Item, stringValue, typeOf } from '../../src/model/items.js';
import { DRAFT_RULES } from '../../src/settings.js';
import type { CallContext } from '../context/call-context.js';
import { type OptionValues, readOptions } from '../context/options.js';
import { fetchStable } from '../context/resources.js';
import { type Declaration, define } from '../declarations/define.js';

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
	const tree = page.treeAs(options['fail-on-error'] ? AS_STRICT_XHTML : AS_XHTML);
	return context.build(tree, { baseUri: uri ?? baseUri, documentUri: uri });
}

function contentOf(value: Atomic): Resource['content'] {
	if (typeOf(value) === 'hexBinary') return fromHex(stringValue(value));
	if (typeOf(value) === 'base64Binary') return fromBase64(stringValue(value));
	return asString([value], 'The HTML, unless it is binary,');
}

export const HTML_FUNCTIONS: readonly Declaration[] = [
	define(
		'parse-html($value as xs:anyAtomicType?, $options as map(*)? := map {}) as document-node()?',
		{
			run(value, map, context) {
				const options = readOptions(map, OPTIONS, DRAFT_RULES);
				return value === undefined
					? null
					: readPage({ content: contentOf(value) }, options, context);
			},
		},
	),
	define('html-doc($source as xs:string?, $options as map(*)? := map {}) as document-node()?', {
		readsResources: true,
		run(href, map, context) {
			const options = readOptions(map, OPTIONS, DRAFT_RULES);
			return href === undefined ? null : readPage(fetchStable(href, context), options, context);
		},
	}),
];
