// Functions and Operators, 13.

import { anyUri } from '../../functions/standard/uris.js';
import { qname } from '../../functions/values/names.js';
import { toValue } from '../../src/model/items.js';
import { FN_NAMESPACE, uriQualifiedName, XML_NAMESPACE } from '../../src/model/names.js';
import {
	ATTRIBUTE_NODE,
	COMMENT_NODE,
	DOCUMENT_NODE,
	ELEMENT_NODE,
	TEXT_NODE,
} from '../../src/model/tree.js';
import { ANY_NODE, NAMESPACE_NODE, stepFilter } from '../nodes/filters.js';
import { HostNode, numberOfDom } from '../nodes/host-node.js';
import { newTreeNumber, type QueryNode } from '../nodes/node.js';
import { inDocumentOrder, isAncestor, outermost } from '../nodes/order.js';
import { TableNode } from '../nodes/table/table-node.js';
import { define, type LibraryFunction } from './define.js';

export function positionAmongLike(node: QueryNode): number {
	const alike = stepFilter([node.kind], node);
	let count = 0;
	for (let one: QueryNode | null = node; one !== null; one = one.sibling(alike, true)) count++;
	return count;
}

function stepTo(node: QueryNode): string {
	const { kind, localName, namespaceURI } = node;
	if (kind === ATTRIBUTE_NODE)
		return `@${namespaceURI === '' ? localName : uriQualifiedName(node)}`;
	if (kind === NAMESPACE_NODE)
		return `namespace::${localName || `*[Q{${FN_NAMESPACE}}local-name()=""]`}`;
	const position = `[${positionAmongLike(node)}]`;
	if (kind === ELEMENT_NODE) return uriQualifiedName(node) + position;
	if (kind === TEXT_NODE) return `text()${position}`;
	return (kind === COMMENT_NODE ? 'comment()' : `processing-instruction(${localName})`) + position;
}

function pathTo(start: QueryNode): string {
	let path = '';
	let node = start;
	for (; node.parent !== null; node = node.parent) path = `/${stepTo(node)}${path}`;
	return node.kind === DOCUMENT_NODE ? path || '/' : `Q{${FN_NAMESPACE}}root()${path}`;
}

function languageOf(start: QueryNode): string | undefined {
	for (let node: QueryNode | null = start; node !== null; node = node.parent) {
		const found = node.attributes.find(
			(one) => one.localName === 'lang' && one.namespaceURI === XML_NAMESPACE,
		);
		if (found !== undefined) return found.stringValue;
	}
	return undefined;
}

const builtNumbers = new WeakMap<QueryNode, number>();

/** No two nodes of a process share one, and a host's node keeps its own from run to run. */
export function idOf(node: QueryNode): string {
	if (node instanceof TableNode) return `id${node.treeNumber}r${node.row}`;
	if (node instanceof HostNode) return `id${numberOfDom(node.source)}`;
	if (!builtNumbers.has(node)) builtNumbers.set(node, newTreeNumber());
	return `id${builtNumbers.get(node)}`;
}

function innermost(given: readonly QueryNode[]): QueryNode[] {
	return inDocumentOrder(given).filter(
		(node, index, nodes) => index === nodes.length - 1 || !isAncestor(node, nodes[index + 1]),
	);
}

export const NODE_FUNCTIONS: readonly LibraryFunction[] = [
	define('lang($language as xs:string?, $node as node() := .) as xs:boolean', {
		run(language = '', node) {
			const [own, sought] = [languageOf(node)?.toLowerCase(), language.toLowerCase()];
			return own !== undefined && (own === sought || own.startsWith(`${sought}-`));
		},
	}),
	define('generate-id($node as node()? := .) as xs:string', {
		run: (node) => (node ? idOf(node) : ''),
	}),
	define('name($node as node()? := .) as xs:string', { run: (node) => node?.nodeName ?? '' }),
	define('local-name($node as node()? := .) as xs:string', {
		run: (node) => node?.localName ?? '',
	}),
	define('namespace-uri($node as node()? := .) as xs:anyURI', {
		run: (node) => anyUri(node?.namespaceURI ?? ''),
	}),
	define('node-name($node as node()? := .) as xs:QName?', {
		run(node) {
			if (!node?.localName) return null;
			const { prefix, localName, namespaceURI, isNamespace } = node;
			return qname({ prefix, localName, namespaceURI: isNamespace ? '' : namespaceURI });
		},
	}),
	define('root($node as node()? := .) as node()?', {
		returns: { 0: 'node()' },
		run: (node) => node?.root,
	}),
	define('path($node as node()? := .) as xs:string?', { run: (node) => node && pathTo(node) }),
	define('has-children($node as node()? := .) as xs:boolean', {
		run: (node) => Boolean(node?.child(ANY_NODE, false)),
	}),
	define('innermost($nodes as node()*) as node()*', { run: (nodes) => toValue(innermost(nodes)) }),
	define('outermost($nodes as node()*) as node()*', {
		run: (nodes) => toValue(outermost(inDocumentOrder(nodes))),
	}),
];
