// The functions on nodes and their names.

import { namespacesOf } from '../../src/model/ancestry.js';
import type { NodeItem } from '../../src/model/items.js';
import { toValue } from '../../src/model/items.js';
import { XML_NAMESPACE } from '../../src/model/names.js';
import { declaredPrefix, ELEMENT_NODE, nameOf } from '../../src/model/tree.js';
import { type Declaration, define } from '../declarations/define.js';
import { parseQName, qname } from '../values/names.js';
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

export const NODE_FUNCTIONS: readonly Declaration[] = [
	define('in-scope-prefixes($element as element()) as xs:string*', {
		run: (element) => toValue([...inScope(element).keys()]),
	}),
	define('namespace-uri-for-prefix($value as xs:string?, $element as element()) as xs:anyURI?', {
		run: (prefix = '', element) => anyUri(inScope(element).get(prefix)),
	}),
	define('resolve-QName($value as xs:string?, $element as element()) as xs:QName?', {
		run(text, element) {
			if (text === undefined) return null;
			const namespaces = inScope(element);
			return qname(parseQName(text, (prefix) => namespaces.get(prefix), ['FOCA0002', 'FONS0004']));
		},
	}),
	// Only validation makes an element nilled.
	define('nilled($node as node()? := .) as xs:boolean?', {
		run: (item) => (item?.node.nodeType === ELEMENT_NODE ? false : null),
	}),
];
