// Functions and Operators, 13.

import type { Parameter } from '../../functions/context/call-context.js';
import { pure } from '../../functions/standard/define.js';
import { TEXT } from '../../functions/standard/parameters.js';
import { qname } from '../../functions/values/names.js';
import { wrongType } from '../../src/model/conversion.js';
import { TypedAtomic, toValue } from '../../src/model/items.js';
import { FN_NAMESPACE, uriQualifiedName, XML_NAMESPACE } from '../../src/model/names.js';
import { plainValue } from '../../src/model/sequences.js';
import {
	ATTRIBUTE_NODE,
	COMMENT_NODE,
	DOCUMENT_NODE,
	ELEMENT_NODE,
	TEXT_NODE,
} from '../../src/model/tree.js';
import { compileContextItem } from '../compiler/focus.js';
import { asNodes, asOptionalNode } from '../compiler/node-operators.js';
import { ANY_NODE, NAMESPACE_NODE, stepFilter } from '../nodes/filters.js';
import { HostNode, numberOfDom } from '../nodes/host-node.js';
import { newTreeNumber, type QueryNode } from '../nodes/node.js';
import { inDocumentOrder, isAncestor, outermost } from '../nodes/order.js';
import { TableNode } from '../nodes/table/table-node.js';
import { builtIn, fromDefinition, type LibraryFunction } from './callee.js';

const NODE: Parameter<QueryNode | null> = { type: 'node()?', convert: asOptionalNode };
const NODES: Parameter<readonly QueryNode[]> = { type: 'node()*', convert: asNodes };

function stepTo(node: QueryNode): string {
	const { kind, localName, namespaceURI } = node;
	if (kind === ATTRIBUTE_NODE)
		return `@${namespaceURI === '' ? localName : uriQualifiedName(node)}`;
	if (kind === NAMESPACE_NODE)
		return `namespace::${localName || `*[Q{${FN_NAMESPACE}}local-name()=""]`}`;
	const alike = stepFilter([kind], node);
	let count = 0;
	for (let one: QueryNode | null = node; one !== null; one = one.sibling(alike, true)) count++;
	const position = `[${count}]`;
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

const fnLang = builtIn(
	'lang(language, node?) as boolean',
	([language, given], scope, site) => {
		const { evaluate } = given ?? compileContextItem(site, scope);
		return {
			evaluate: site.guard((frame) => {
				const sought = TEXT.convert(
					plainValue(language.evaluate(frame)),
					'The language',
				).toLowerCase();
				const node = asOptionalNode(evaluate(frame), 'The node');
				if (node === null) throw wrongType('The second argument', 'a node', []);
				const own = languageOf(node)?.toLowerCase();
				return own !== undefined && (own === sought || own.startsWith(`${sought}-`));
			}),
			gives: 'boolean',
		};
	},
	['string?', 'node()'],
);

const builtNumbers = new WeakMap<QueryNode, number>();

/** No two nodes of a process share one, and a host's node keeps its own from run to run. */
function idOf(node: QueryNode): string {
	if (node instanceof TableNode) return `id${node.treeNumber}r${node.row}`;
	if (node instanceof HostNode) return `id${numberOfDom(node.source)}`;
	if (!builtNumbers.has(node)) builtNumbers.set(node, newTreeNumber());
	return `id${builtNumbers.get(node)}`;
}

const fnGenerateId = builtIn(
	'generate-id(node?) as string',
	([given], scope, site) => {
		const { evaluate } = given ?? compileContextItem(site, scope);
		return {
			evaluate: site.guard((frame) => {
				const node = asOptionalNode(evaluate(frame), 'The argument of generate-id');
				return node === null ? '' : idOf(node);
			}),
		};
	},
	['node()?'],
);

function innermost(given: readonly QueryNode[]): QueryNode[] {
	return inDocumentOrder(given).filter(
		(node, index, nodes) => index === nodes.length - 1 || !isAncestor(node, nodes[index + 1]),
	);
}

export const NODE_FUNCTIONS: readonly LibraryFunction[] = [
	fnLang,
	fnGenerateId,
	...[
		pure('name(node?) as string', [NODE], (node) => node?.nodeName ?? ''),
		pure('local-name(node?) as string', [NODE], (node) => node?.localName ?? ''),
		pure(
			'namespace-uri(node?) as anyURI',
			[NODE],
			(node) => new TypedAtomic('anyURI', node?.namespaceURI ?? ''),
		),
		pure('node-name(node?) as QName?', [NODE], (node) => {
			if (!node?.localName) return null;
			const { prefix, localName, namespaceURI } = node;
			return qname({
				prefix,
				localName,
				namespaceURI: node.kind === NAMESPACE_NODE ? '' : namespaceURI,
			});
		}),
		pure('root(node?) as node()?', [NODE], (node) => node?.root ?? null),
		pure('path(node?) as string?', [NODE], (node) => node && pathTo(node)),
		pure(
			'has-children(node?) as boolean',
			[NODE],
			(node) => node !== null && node.child(ANY_NODE, false) !== null,
		),
		pure('innermost(nodes) as node()*', [NODES], (nodes) => toValue(innermost(nodes))),
		pure('outermost(nodes) as node()*', [NODES], (nodes) =>
			toValue(outermost(inDocumentOrder(nodes))),
		),
	].map(fromDefinition),
];
