import { quote, XPathError } from '../../src/errors.js';
import { ancestorsOf } from '../../src/model/ancestry.js';
import { asOptionalString, asString } from '../../src/model/conversion.js';
import { type Item, type NodeItem, TypedAtomic } from '../../src/model/items.js';
import { XML_NAMESPACE } from '../../src/model/names.js';
import { type Location, locationOf } from '../../src/model/source-form.js';
import { DOCUMENT_NODE, ELEMENT_NODE, nameOf, type TreeNode } from '../../src/model/tree.js';
import type { XPathFunction } from '../context/call-context.js';
import { asOptionalNode } from './arguments.js';
import { define } from './define.js';
import { isAbsolute, isValidBase, isValidReference, resolveReference } from './uri-syntax.js';

export function anyUri(uri: string | undefined): Item[] {
	return uri === undefined ? [] : [new TypedAtomic('anyURI', uri)];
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

export const URI_FUNCTIONS: readonly XPathFunction[] = [
	define('base-uri(node?)', ([argument], context) => {
		const item = asOptionalNode(argument, context);
		return anyUri(item && baseUriOf(item));
	}),
	define('document-uri(node?)', ([argument], context) => {
		const node = asOptionalNode(argument, context)?.node;
		return anyUri(node?.nodeType === DOCUMENT_NODE ? locate(node)?.documentUri : undefined);
	}),
	define('static-base-uri()', (_, { environment }) => anyUri(environment.baseUri)),
	define('resolve-uri(href, base?)', ([href, base], { environment }) => {
		const relative = asOptionalString(href, 'The URI');
		const baseUri = base ? asString(base, 'The base URI') : environment.baseUri;
		return anyUri(relative === undefined ? undefined : resolveUri(relative, baseUri));
	}),
];
