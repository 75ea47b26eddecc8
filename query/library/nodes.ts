// Functions and Operators, 13.

import { type Parameter, perEvaluation } from '../../functions/context/definition.js';
import { pure } from '../../functions/standard/define.js';
import { TEXT } from '../../functions/standard/parameters.js';
import { qname } from '../../functions/values/names.js';
import { wrongType } from '../../src/model/conversion.js';
import { TypedAtomic, toValue } from '../../src/model/items.js';
import { FN_NAMESPACE, uriQualifiedName, XML_NAMESPACE } from '../../src/model/names.js';
import {
	ATTRIBUTE_NODE,
	COMMENT_NODE,
	DOCUMENT_NODE,
	ELEMENT_NODE,
	TEXT_NODE,
} from '../../src/model/tree.js';
import { compileContextItem } from '../compiler/focus.js';
import { asNodes, asOptionalNode } from '../compiler/node-operators.js';
import { NAMESPACE_NODE, type QueryNode } from '../nodes/node.js';
import { inDocumentOrder, isAncestor, outermost } from '../nodes/order.js';
import { runOf } from '../runtime/run.js';
import { plainValue } from '../runtime/sequences.js';
import { builtIn, fromDefinition, type LibraryFunction } from './callee.js';

const NODE: Parameter<QueryNode | null> = { type: 'node()?', convert: asOptionalNode };
const NODES: Parameter<readonly QueryNode[]> = { type: 'node()*', convert: asNodes };

function stepTo(node: QueryNode, { children }: QueryNode): string {
	const { kind, localName, namespaceURI } = node;
	if (kind === ATTRIBUTE_NODE)
		return `@${namespaceURI === '' ? localName : uriQualifiedName(node)}`;
	const isAlike = (other: QueryNode): boolean =>
		other.kind === kind && other.localName === localName && other.namespaceURI === namespaceURI;
	const position = `[${children.slice(0, node.position).filter(isAlike).length + 1}]`;
	if (kind === ELEMENT_NODE) return uriQualifiedName(node) + position;
	if (kind === TEXT_NODE) return `text()${position}`;
	return (kind === COMMENT_NODE ? 'comment()' : `processing-instruction(${localName})`) + position;
}

function pathTo(start: QueryNode): string {
	let path = '';
	let node = start;
	for (; node.parent !== null; node = node.parent) path = `/${stepTo(node, node.parent)}${path}`;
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

const idsOf = perEvaluation(() => ({ count: 0, known: new WeakMap<QueryNode, string>() }));

const fnGenerateId = builtIn(
	'generate-id(node?) as string',
	([given], scope, site) => {
		const { evaluate } = given ?? compileContextItem(site, scope);
		return {
			evaluate: site.guard((frame) => {
				const node = asOptionalNode(evaluate(frame), 'The argument of generate-id');
				if (node === null) return '';
				const ids = idsOf(runOf(frame).contextFor(scope.statics));
				if (!ids.known.has(node)) ids.known.set(node, `id${++ids.count}`);
				return ids.known.get(node) as string;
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
			(node) => node !== null && node.children.length > 0,
		),
		pure('innermost(nodes) as node()*', [NODES], (nodes) => toValue(innermost(nodes))),
		pure('outermost(nodes) as node()*', [NODES], (nodes) =>
			toValue(outermost(inDocumentOrder(nodes))),
		),
	].map(fromDefinition),
];
