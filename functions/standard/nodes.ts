// The functions on nodes and their names.

import { namespacesOf } from '../../src/model/ancestry.js';
import { asOptionalString } from '../../src/model/conversion.js';
import type { NodeItem } from '../../src/model/items.js';
import { XML_NAMESPACE } from '../../src/model/names.js';
import { declaredPrefix, ELEMENT_NODE, nameOf } from '../../src/model/tree.js';
import type { XPathFunction } from '../context/call-context.js';
import { parseQName, qname } from '../values/names.js';
import { asElement, asOptionalNode } from './arguments.js';
import { define } from './define.js';
import { anyUri } from './uris.js';

export function inScope(element: NodeItem): Map<string, string> {
	const namespaces = namespacesOf(element).set('xml', XML_NAMESPACE);
	for (const attribute of Array.from(element.tree.attributes(element.node))) {
		const { prefix, namespaceURI } = nameOf(attribute);
		if (prefix !== '' && declaredPrefix(attribute) === undefined)
			namespaces.set(prefix, namespaceURI);
	}
	return new Map([...namespaces].filter(([, uri]) => uri !== ''));
}

export const NODE_FUNCTIONS: readonly XPathFunction[] = [
	define('in-scope-prefixes(element)', ([element]) => [...inScope(asElement(element)).keys()]),
	define('namespace-uri-for-prefix(value, element)', ([prefix, element = []]) =>
		anyUri(inScope(asElement(element)).get(asOptionalString(prefix, 'The prefix') ?? '')),
	),
	define('resolve-QName(value, element)', ([value, element = []]) => {
		const text = asOptionalString(value, 'The name');
		const namespaces = inScope(asElement(element));
		if (text === undefined) return [];
		return [qname(parseQName(text, (prefix) => namespaces.get(prefix), ['FOCA0002', 'FONS0004']))];
	}),
	// Only validation makes an element nilled.
	define('nilled(node?)', ([argument], context) =>
		asOptionalNode(argument, context)?.node.nodeType === ELEMENT_NODE ? [false] : [],
	),
];
