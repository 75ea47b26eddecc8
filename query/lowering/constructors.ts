// Computed constructors (XQuery, 3.9.3).

import type { Run, Sequence } from '../../engine/run.js';
import type { XQueryX } from '../../engine/xqueryx.js';
import { joinAtomized } from '../../functions/standard/strings.js';
import { quote, XPathError } from '../../src/errors.js';
import { collapseWhitespace } from '../../src/model/characters.js';
import { atomize, wrongType } from '../../src/model/conversion.js';
import { type Item, isStringLike, NodeItem, stringValue } from '../../src/model/items.js';
import { isReserved, type Name, withoutDefaultNamespace } from '../../src/model/names.js';
import { keepLocation } from '../../src/model/source-form.js';
import {
	COMMENT_NODE,
	DOCUMENT_NODE,
	PROCESSING_INSTRUCTION_NODE,
	TEXT_NODE,
	type TreeNode,
} from '../../src/model/tree.js';
import {
	createAttribute,
	createElement,
	createLeaf,
	createNamespaceNode,
	type Parent,
} from '../nodes/constructed.js';
import { attributeText, ContentBuilder } from '../nodes/content.js';
import type { CopyMode } from '../nodes/copying.js';
import {
	attributeValue,
	checkAttributeName,
	checkElementName,
	computeName,
	computeNCName,
} from '../nodes/names.js';
import type { Expressions } from '../syntax/tree.js';
import type { Scope } from './scope.js';

type Constructor = Expressions['computed node'];
/** Undefined for a text node without content. */
type Builder = (
	run: Run,
	name: Name,
	content: readonly Item[],
	scope: Scope,
) => TreeNode | undefined;

export function copyModeOf({ module }: Scope): CopyMode {
	const mode = module.setters.get('copy-namespaces') ?? '';
	return { preserves: !mode.includes('no-preserve'), inherits: !mode.includes('no-inherit') };
}

/** An element or a document has the base URI of the query. */
export function finishParent(run: Run, builder: ContentBuilder, scope: Scope): Parent {
	const parent = builder.finish();
	const { environment } = run.contextFor(scope.statics);
	if (environment.baseUri !== undefined) keepLocation(parent, { baseUri: environment.baseUri });
	return parent;
}

function fill(run: Run, builder: ContentBuilder, content: readonly Item[], scope: Scope): Parent {
	builder.add(content, copyModeOf(scope));
	return finishParent(run, builder, scope);
}

const BUILDERS: Readonly<Record<Constructor['nodeKind'], Builder>> = {
	element: (run, name, content, scope) =>
		fill(
			run,
			new ContentBuilder(run, createElement(run, checkElementName(name)), scope.declared),
			content,
			scope,
		),
	'document-node'(run, _, content, scope) {
		const document = run.constructed({
			nodeType: DOCUMENT_NODE,
			nodeName: '#document',
			attributes: [],
			childNodes: [],
		});
		return fill(run, new ContentBuilder(run, document, new Map()), content, scope);
	},
	attribute(run, given, content) {
		const name = checkAttributeName(given);
		return createAttribute(run, name, attributeValue(name, attributeText(content)));
	},
	text(run, _, content) {
		const atomics = atomize(content, 'The content');
		return atomics.length === 0
			? undefined
			: createLeaf(run, TEXT_NODE, joinAtomized(atomics, ' '));
	},
	comment(run, _, content) {
		const text = joinAtomized(content, ' ');
		if (/--|-$/.test(text))
			throw new XPathError(
				'XQDY0072',
				`A comment cannot contain "--" or end in "-": ${quote(text)}.`,
			);
		return createLeaf(run, COMMENT_NODE, text);
	},
	'processing-instruction'(run, { localName }, content) {
		const text = joinAtomized(content, ' ').replace(/^[ \t\n\r]+/, '');
		if (localName.toLowerCase() === 'xml')
			throw new XPathError('XQDY0064', 'An instruction cannot be named xml.');
		if (text.includes('?>'))
			throw new XPathError('XQDY0026', `An instruction cannot contain "?>": ${quote(text)}.`);
		return createLeaf(run, PROCESSING_INSTRUCTION_NODE, text, localName);
	},
	'namespace-node'(run, { localName: prefix }, content) {
		const atomics = atomize(content, 'The namespace');
		if (atomics.length > 1 || !atomics.every(isStringLike))
			throw wrongType('The namespace', 'a string', atomics);
		const uri = collapseWhitespace(stringValue(atomics[0] ?? ''));
		if (uri !== '' && !isReserved(prefix, uri)) return createNamespaceNode(run, prefix, uri);
		throw new XPathError(
			'XQDY0101',
			`The prefix ${quote(prefix)} cannot be bound to ${quote(uri)}.`,
		);
	},
};

function nameFrom(items: readonly Item[], { nodeKind }: Constructor, { statics }: Scope): Name {
	if (nodeKind === 'element') return computeName(items, statics.resolvePrefix);
	if (nodeKind === 'attribute')
		return computeName(items, withoutDefaultNamespace(statics.resolvePrefix));
	return {
		prefix: '',
		localName: computeNCName(items, nodeKind === 'namespace-node'),
		namespaceURI: '',
	};
}

export function nodeSequence(run: Run, node: TreeNode | undefined): Sequence {
	return run.sequence(node === undefined ? null : new NodeItem(node, run.tree));
}

export function lowerConstructor(expression: Constructor, scope: Scope): XQueryX {
	const { nodeKind, name = { prefix: '', localName: '', at: 0 }, content } = expression;
	const operands = [scope.lower(content)];
	let constant: Name | undefined;
	if ('kind' in name) operands.push(scope.lower(name));
	else constant = nodeKind === 'element' ? scope.resolveElement(name) : scope.resolve(name);
	return scope.operation(
		(run, [items, computed]) => {
			const resolved = constant ?? nameFrom(run.items(computed), expression, scope);
			return nodeSequence(run, BUILDERS[nodeKind](run, resolved, run.items(items), scope));
		},
		...operands,
	);
}
