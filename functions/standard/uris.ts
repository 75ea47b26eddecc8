import { quote, XPathError } from '../../src/errors.js';
import { ancestorsOf } from '../../src/model/ancestry.js';
import { type Item, type NodeItem, TypedAtomic } from '../../src/model/items.js';
import { XML_NAMESPACE } from '../../src/model/names.js';
import { type Location, locationOf } from '../../src/model/source-form.js';
import { DOCUMENT_NODE, ELEMENT_NODE, nameOf, type TreeNode } from '../../src/model/tree.js';
import { type Declaration, define } from '../declarations/define.js';
import { isAbsolute, isValidBase, isValidReference, resolveReference } from './uri-syntax.js';

export function anyUri(uri: string | undefined): Item | null {
	return uri === undefined ? null : new TypedAtomic('anyURI', uri);
}

/** A browser's document knows its own address. */
function locate(root: TreeNode): Location | undefined {
	const { documentURI, baseURI = documentURI } = root as { documentURI?: string; baseURI?: string };
	const hasAddress = documentURI && documentURI !== 'about:blank';
	return (
		locationOf(root) ?? (hasAddress ? { baseUri: baseURI, documentUri: documentURI } : undefined)
	);
}

function baseUriOf(item: NodeItem): string | undefined {
	const { tree } = item;
	const chain = [item.node, ...ancestorsOf(item)].reverse();
	let base = locate(chain[0])?.baseUri;
	for (const element of chain.filter(({ nodeType }) => nodeType === ELEMENT_NODE)) {
		const attribute = Array.from(tree.attributes(element)).find((one) => {
			const { namespaceURI, localName } = nameOf(one);
			return localName === 'base' && namespaceURI === XML_NAMESPACE;
		});
		if (attribute !== undefined) base = resolveReference(tree.data(attribute), base ?? '');
	}
	return base;
}

function resolveUri(relative: string, base: string | undefined): string {
	if (!isValidReference(relative))
		throw new XPathError('FORG0002', `${quote(relative)} is no URI.`);
	if (isAbsolute(relative)) return relative;
	if (base === undefined)
		throw new XPathError('FONS0005', 'There is no base URI to resolve against.');
	if (!isValidBase(base)) throw new XPathError('FORG0002', `${quote(base)} cannot be a base URI.`);
	return resolveReference(relative, base);
}

export const URI_FUNCTIONS: readonly Declaration[] = [
	define('base-uri($node as node()? := .) as xs:anyURI?', {
		run: (item) => anyUri(item && baseUriOf(item)),
	}),
	define('document-uri($node as node()? := .) as xs:anyURI?', {
		run: (item) =>
			item?.node.nodeType === DOCUMENT_NODE ? anyUri(locate(item.node)?.documentUri) : null,
	}),
	define('static-base-uri() as xs:anyURI?', {
		run: ({ environment }) => anyUri(environment.baseUri),
	}),
	define('resolve-uri($href as xs:string?, $base as xs:string := ()) as xs:anyURI?', {
		run: (href, base, { environment }) =>
			href === undefined ? null : anyUri(resolveUri(href, base ?? environment.baseUri)),
	}),
];
