// The functions on nodes and their names.

import { quote, XPathError } from '../../src/errors.js';
import { namespacesOf } from '../../src/model/ancestry.js';
import { asOptionalString, asString, atomize, wrongType } from '../../src/model/conversion.js';
import { type Item, type NodeItem, TypedAtomic } from '../../src/model/items.js';
import {
	FN_NAMESPACE,
	isNCName,
	lexicalName,
	type Name,
	type PrefixResolver,
	parseEQName,
	XML_NAMESPACE,
} from '../../src/model/names.js';
import { declaredPrefix, ELEMENT_NODE, nameOf } from '../../src/model/tree.js';
import type { XPathFunction } from '../context/definition.js';
import { asElement, asOptionalNode, requireFocus } from './arguments.js';
import { define } from './define.js';
import { anyUri } from './uris.js';

export function qname(name: Name): TypedAtomic {
	return new TypedAtomic('QName', lexicalName(name), undefined, name);
}

/** Reads `local` or `prefix:local`. The codes are those for bad syntax and for an unbound prefix. */
export function parseQName(
	text: string,
	resolvePrefix: PrefixResolver,
	[syntaxCode, prefixCode]: readonly [string, string],
): Name {
	const parts = text.split(':');
	if (parts.length > 2 || !parts.every(isNCName)) {
		throw new XPathError(syntaxCode, `${quote(text)} is not a valid name.`);
	}
	const name = parseEQName(text, resolvePrefix);
	if (name === undefined)
		throw new XPathError(prefixCode, `The prefix of ${quote(text)} is not declared.`);
	return name;
}

function inScope(element: NodeItem): Map<string, string> {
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
	// Only validation makes an element nilled, or gives it an ID as its content.
	define('nilled(node?)', ([argument], context) =>
		asOptionalNode(argument, context)?.node.nodeType === ELEMENT_NODE ? [false] : [],
	),
	define('element-with-id(values, node?)', ([values, node], context) => {
		const target: readonly Item[] = node ?? [requireFocus(context)];
		if (asOptionalNode(target, context) === undefined)
			throw wrongType('The argument', 'a node', target);
		const ids = atomize(values, 'An ID').map((id) => asString([id], 'An ID'));
		return context.callBuiltIn({ namespaceURI: FN_NAMESPACE, localName: 'id' }, [ids, target]);
	}),
];
