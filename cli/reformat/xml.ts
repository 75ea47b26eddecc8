// Writes an XML file again, changing only what the parameters or a query ask for.

import type { Document } from 'slimdom';
import type { DecodedText } from '../../src/input/decode.js';
import { normalizeLineEnds, parseAsWritten } from '../../src/input/xml/parse.js';
import { serializeItems } from '../../src/methods/index.js';
import { wrongType } from '../../src/model/conversion.js';
import { type Item, NodeItem } from '../../src/model/items.js';
import {
	DOCUMENT_TYPE_NODE,
	domTree,
	ELEMENT_NODE,
	isDocument,
	type TreeNode,
} from '../../src/model/tree.js';
import { toChunks } from '../../src/output/destinations.js';
import { type OutputOptions, resolveOptions } from '../../src/parameters/resolve.js';
import type { ParameterValues } from '../../src/parameters/table.js';
import type { Policy } from '../../src/settings.js';
import { fileFormOf } from './file-form.js';
import { topLevelGaps } from './xml-gaps.js';

const DECLARATION = /^<\?xml\s[^>]*>/;
const DECLARED_BY = ['encoding', 'version', 'standalone', 'single-quotes'] as const;

export function isMarkupMethod({ method = 'xml' }: ParameterValues): boolean {
	return method === 'xml' || method === 'xhtml' || method === 'html';
}

/** The document with the whitespace between its children, which are those of `result` if that is given. */
function withGaps(
	document: Document,
	gaps: readonly string[],
	options: OutputOptions,
	result?: NodeItem,
): NodeItem {
	const tree = result?.tree ?? domTree;
	const content = result && contentOf(result, document);
	const own: TreeNode[] = document.childNodes;
	const doctypeAt = own.indexOf(document.doctype as TreeNode);
	let nodes = own;
	if (content !== undefined) {
		const root = content.findIndex(({ nodeType }) => nodeType === ELEMENT_NODE);
		nodes =
			doctypeAt < 0 || root < 0
				? content
				: content.toSpliced(Math.min(doctypeAt, root), 0, own[doctypeAt]);
	}
	const gapAt = (index: number): TreeNode => {
		const isKnown = nodes.length === own.length || index === 0;
		return document.createTextNode(
			isKnown ? gaps[index] : index === nodes.length ? (gaps.at(-1) as string) : '\n',
		);
	};
	const children = nodes.flatMap((node, index) =>
		node.nodeType === DOCUMENT_TYPE_NODE && !options.keepDoctype ? [] : [node, gapAt(index + 1)],
	);
	children.unshift(gapAt(0));
	return new NodeItem(document, {
		...tree,
		children: (node) => (node === document ? children : tree.children(node)),
	});
}

/** An element takes the place of the root, so the comments around that stay. */
function contentOf({ node, tree }: NodeItem, original: Document): TreeNode[] {
	const children = isDocument(node.nodeType)
		? Array.from(tree.children(node))
		: original.childNodes.map((child) => (child === original.documentElement ? node : child));
	return children.filter(({ nodeType }) => nodeType !== DOCUMENT_TYPE_NODE);
}

function asDocument(items: readonly Item[], name: string): NodeItem {
	const [item] = items;
	const nodeType = items.length === 1 && item instanceof NodeItem ? item.node.nodeType : 0;
	if (nodeType === ELEMENT_NODE || isDocument(nodeType)) return item as NodeItem;
	throw wrongType(`The result that is to replace ${name}`, 'a document or an element', items);
}

function declaredValues(declaration: string): ParameterValues {
	const pseudoAttribute = (name: string): string | undefined =>
		new RegExp(`${name}\\s*=\\s*["']([^"']*)`).exec(declaration)?.[1];
	const standalone = pseudoAttribute('standalone');
	return {
		'omit-xml-declaration': false,
		version: pseudoAttribute('version') === '1.1' ? '1.1' : '1.0',
		standalone: standalone === undefined ? 'omit' : standalone === 'yes',
	};
}

/** `result` is what a query has made of the file. */
export function rewriteXml(
	file: DecodedText,
	name: string,
	given: ParameterValues,
	policy: Policy,
	result?: readonly Item[],
): Iterable<Uint8Array> {
	const document = parseAsWritten(file.text, name, policy.limits);
	const xml = normalizeLineEnds(file.text);
	const declaration = DECLARATION.exec(xml)?.[0] ?? '';
	const gaps = topLevelGaps(document, xml.slice(declaration.length));

	const hasDeclaration = given.method !== 'html' && given['omit-xml-declaration'] !== true;
	const keepsDeclaration = hasDeclaration && declaration !== '';
	if (declaration !== '' && !keepsDeclaration) gaps[0] = '';
	const wantsDeclaration = hasDeclaration && ('standalone' in given || 'version' in given);
	const resolved = resolveOptions(
		{
			'keep-doctype': true,
			'keep-cdata': true,
			...fileFormOf(file, given),
			...(wantsDeclaration && { 'omit-xml-declaration': false }),
			...(keepsDeclaration && declaredValues(declaration)),
			...given,
		},
		policy,
	);
	const isAsWritten = keepsDeclaration && !DECLARED_BY.some((parameter) => parameter in given);
	const options: OutputOptions = {
		...resolved,
		declarationText: isAsWritten ? declaration : undefined,
		// A file that was read without a declaration can be read so again.
		needsDeclaration: resolved.needsDeclaration && given.encoding !== undefined,
	};
	const item = withGaps(document, gaps, options, result && asDocument(result, name));
	return toChunks((forBytes) => serializeItems([item], forBytes), options);
}
