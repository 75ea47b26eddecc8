// Writes an XML file again, changing only what the parameters ask for.

import { createNode } from '../../query/nodes/building.js';
import { NO_NAME, ownTree } from '../../query/nodes/node.js';
import { Span } from '../../query/nodes/table/span.js';
import type { XmlDeclaration } from '../../src/input/xml/xml-declaration.js';
import { serializeItems } from '../../src/methods/index.js';
import { withLineFeeds, withXml11LineFeeds } from '../../src/model/characters.js';
import { DomItem, type NodeItem } from '../../src/model/items.js';
import { DOCUMENT_TYPE_NODE, TEXT_NODE, type TreeNode } from '../../src/model/tree.js';
import { toChunks } from '../../src/output/destinations.js';
import { type OutputOptions, resolveOptions } from '../../src/parameters/resolve.js';
import type { ParameterValues } from '../../src/parameters/table.js';
import type { Policy } from '../../src/settings.js';
import type { XmlFile } from '../input/document.js';
import { type MarkupSource, readMarkup } from '../input/markup.js';
import { fileFormOf, isOnlyLayout } from './file-form.js';
import { joinParts } from './parts.js';
import { withText } from './stray-bytes.js';
import { indentXml } from './xml-indent.js';

const DECLARED_BY = ['encoding', 'version', 'standalone', 'single-quotes'] as const;

export function isMarkupMethod({ method = 'xml' }: ParameterValues): boolean {
	return method === 'xml' || method === 'xhtml' || method === 'html';
}

/** The document with the whitespace between its children, which a tree drops. */
function withGaps(
	source: MarkupSource,
	keepsFirstGap: boolean,
	{ keepDoctype }: OutputOptions,
): NodeItem {
	const { table, document } = source;
	const written = source.childrenOf(0);
	const [first, ...others] = source
		.gapsOf(0, written)
		.map((gap) => createNode(TEXT_NODE, NO_NAME, withXml11LineFeeds(gap)));
	const contentAs = (nodeFor: (row: number) => TreeNode): TreeNode[] => [
		...(keepsFirstGap ? [first] : []),
		...written.flatMap(({ row }, index) =>
			table.kinds[row] === DOCUMENT_TYPE_NODE && !keepDoctype ? [] : [nodeFor(row), others[index]],
		),
	];
	return new DomItem(document, {
		...ownTree,
		children: (node) =>
			node === document ? contentAs((row) => source.nodeAt(row)) : ownTree.children(node),
		parts: () => contentAs((row) => new Span(table, row, table.endOf(row), true)),
	});
}

function declaredValues({ version, standalone }: XmlDeclaration): ParameterValues {
	return {
		'omit-xml-declaration': false,
		version: version === '1.1' ? '1.1' : '1.0',
		standalone: standalone === undefined ? 'omit' : standalone === 'yes',
	};
}

/** The references that only other files can resolve stay, as long as the doctype does. */
function readForRewriting({ text, options }: XmlFile, given: ParameterValues): MarkupSource {
	const keepsDoctype =
		given['keep-doctype'] !== false && given.method !== 'html' && !given.canonical;
	if (!keepsDoctype) return readMarkup(text, options);
	// The other files are read only to check them.
	if (options.readEntity) readMarkup(text, { ...options, keeps: 'unread' });
	return readMarkup(text, { ...options, readEntity: undefined, keeps: 'unread' });
}

/** For parameters that need the serializer, which spells tags and references in its own way. */
function rewrite(file: XmlFile, given: ParameterValues, policy: Policy): Iterable<Uint8Array> {
	const source = readForRewriting(file, given);
	const { declaration } = source;
	const hasDeclaration = given.method !== 'html' && given['omit-xml-declaration'] !== true;
	const kept = hasDeclaration ? declaration : undefined;
	const wantsDeclaration = hasDeclaration && ('standalone' in given || 'version' in given);
	const resolved = resolveOptions(
		{
			'keep-doctype': true,
			'keep-cdata': true,
			...fileFormOf(file, given),
			...(wantsDeclaration && { 'omit-xml-declaration': false }),
			...(kept && declaredValues(kept)),
			...given,
		},
		policy,
	);
	const isAsWritten = kept && !DECLARED_BY.some((parameter) => parameter in given);
	const options = {
		...resolved,
		declarationText: isAsWritten ? withLineFeeds(file.text.slice(0, kept.end)) : undefined,
		// A file that was read without a declaration can be read so again.
		needsDeclaration: resolved.needsDeclaration && given.encoding !== undefined,
	};
	const item = withGaps(source, declaration === kept, options);
	return toChunks((forBytes) => serializeItems([item], forBytes), options);
}

export function reformatXml(
	file: XmlFile,
	given: ParameterValues,
	policy: Policy,
): Iterable<Uint8Array> {
	if (!isOnlyLayout(given, 'xml')) return rewrite(file, given, policy);
	const options = resolveOptions({ ...fileFormOf(file, given), ...given }, policy);
	// The text of an entity does not matter here, since the references stay as they are.
	const source = readMarkup(file.text, { ...file.options, keeps: 'unread' });
	let text = options.indent ? indentXml(source, options) : file.text;
	if ('line-ending' in given) text = withLineEnding(text, options.lineEnding);
	return [withText(file, text).bytes];
}

/** A block at a time, as replacing takes memory for every match. */
function withLineEnding(text: string, ending: string): string {
	return joinParts(function* () {
		for (const [block] of text.matchAll(/.{1,4096}\n?/gs))
			yield block.split(/\r\n?|\n/).join(ending);
	});
}
