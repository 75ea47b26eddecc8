// The update primitives, and what each kind of update expression makes of its operands (Update
// Facility, 2.4 and 3.1).

import { inScope } from '../../functions/standard/nodes.js';
import { joinAtomized } from '../../functions/standard/strings.js';
import { XPathError } from '../../src/errors.js';
import { describeItem } from '../../src/model/conversion.js';
import type { Name, PrefixResolver } from '../../src/model/names.js';
import { itemAt, listOf, type Sequence, sizeOf } from '../../src/model/sequences.js';
import {
	ATTRIBUTE_NODE,
	COMMENT_NODE,
	DOCUMENT_NODE,
	ELEMENT_NODE,
	PROCESSING_INSTRUCTION_NODE,
	TEXT_NODE,
} from '../../src/model/tree.js';
import type { OutputOptions } from '../../src/parameters/resolve.js';
import { createNode } from '../nodes/building.js';
import { type BuiltNode, SHARED } from '../nodes/built-node.js';
import { attributeText, ContentBuilder } from '../nodes/content.js';
import type { CopyMode } from '../nodes/copying.js';
import { checkComment, checkInstruction, nodeName } from '../nodes/names.js';
import { NO_NAME, QueryNode } from '../nodes/node.js';
import type { Site } from '../syntax/site.js';

export type Placement = 'before' | 'after' | 'first' | 'into' | 'last' | 'attributes' | 'replace';

type Change =
	| { readonly action: Placement; readonly nodes: readonly BuiltNode[] }
	| { readonly action: 'value'; readonly text: string }
	| { readonly action: 'rename'; readonly name: Name }
	| { readonly action: 'delete' };

export type Primitive = Change & { readonly target: QueryNode };

export interface Put {
	readonly action: 'put';
	readonly target: QueryNode;
	readonly uri: string;
	readonly options: OutputOptions;
}

/** `site` is that of the expression, for the errors that come only when it is applied. */
export type Update = (Primitive | Put) & { readonly site: Site; readonly mode: CopyMode };

export interface UpdateContext {
	readonly mode: CopyMode;
	readonly resolvePrefix: PrefixResolver;
}

type Rule = (target: Sequence, source: Sequence, context: UpdateContext) => Primitive[];

const CHILDREN = [ELEMENT_NODE, TEXT_NODE, COMMENT_NODE, PROCESSING_INSTRUCTION_NODE];

function oneTarget(
	target: Sequence,
	kinds: readonly number[],
	code: string,
	expected: string,
): QueryNode {
	if (target === null)
		throw new XPathError('XUDY0027', 'The target of the update is empty: its path finds nothing.');
	if (target instanceof QueryNode && kinds.includes(target.kind)) return target;
	const found =
		sizeOf(target) > 1
			? `${sizeOf(target)} items; use "for" to update each`
			: describeItem(itemAt(target, 0));
	throw new XPathError(code, `The target of the update must be ${expected}, not ${found}.`);
}

function parentOf(node: QueryNode, code: string): QueryNode {
	if (node.parent === null) throw new XPathError(code, 'The target of the update has no parent.');
	return node.parent;
}

/** Copies, as the content of a constructor would be. `code` is for an attribute after other content. */
function contentOf(
	source: Sequence,
	mode: CopyMode,
	code: string,
): Record<'attributes' | 'children', BuiltNode[]> {
	const builder = new ContentBuilder(createNode(ELEMENT_NODE, NO_NAME), SHARED);
	try {
		builder.add(source, mode);
	} catch (error) {
		if (!(error instanceof XPathError) || error.code !== 'XQTY0024') throw error;
		throw new XPathError(code, 'The new content has an attribute after other nodes.');
	}
	return { attributes: builder.attributes, children: builder.finishChildren() };
}

function checkBinding(
	element: QueryNode | null,
	{ prefix, namespaceURI }: Name,
	isAttribute: boolean,
): void {
	if (element === null || (isAttribute && prefix === '')) return;
	const bound =
		element.prefix === prefix ? element.namespaceURI || undefined : inScope(element).get(prefix);
	if (bound === undefined || bound === namespaceURI) return;
	const what = prefix === '' ? 'default namespace' : `prefix ${prefix}`;
	throw new XPathError(
		'XUDY0023',
		`The element has ${bound} for its ${what}, and the new name has another.`,
	);
}

function insertion(action: Placement): Rule {
	const isBeside = action === 'before' || action === 'after';
	return (given, source, { mode }) => {
		const { attributes, children } = contentOf(source, mode, 'XUTY0004');
		const target = isBeside
			? oneTarget(given, CHILDREN, 'XUTY0006', 'one element, text, comment or instruction')
			: oneTarget(given, [ELEMENT_NODE, DOCUMENT_NODE], 'XUTY0005', 'one element or document');
		const parent = isBeside ? parentOf(target, 'XUDY0029') : target;
		if (attributes.length > 0 && parent.kind === DOCUMENT_NODE) {
			throw new XPathError(
				isBeside ? 'XUDY0030' : 'XUTY0022',
				'A document cannot have attributes.',
			);
		}
		for (const attribute of attributes) checkBinding(parent, attribute, true);
		const inserted: Primitive = { action, target, nodes: children };
		return attributes.length === 0
			? [inserted]
			: [{ action: 'attributes', target: parent, nodes: attributes }, inserted];
	};
}

function replaced(target: Sequence): QueryNode {
	return oneTarget(
		target,
		[ATTRIBUTE_NODE, ...CHILDREN],
		'XUTY0008',
		'one node that is no document',
	);
}

const replaceNode: Rule = (given, source, { mode }) => {
	const target = replaced(given);
	const parent = parentOf(target, 'XUDY0009');
	const isAttribute = target.kind === ATTRIBUTE_NODE;
	const code = isAttribute ? 'XUTY0011' : 'XUTY0010';
	const { attributes, children } = contentOf(source, mode, code);
	if ((isAttribute ? children : attributes).length > 0) {
		throw new XPathError(
			code,
			'An attribute can be replaced only by attributes, and can replace nothing else.',
		);
	}
	for (const attribute of attributes) checkBinding(parent, attribute, true);
	return [{ action: 'replace', target, nodes: isAttribute ? attributes : children }];
};

const replaceValue: Rule = (given, source) => {
	const target = replaced(given);
	const text =
		target.kind === ATTRIBUTE_NODE ? attributeText(source) : joinAtomized(listOf(source), ' ');
	if (target.kind === COMMENT_NODE) checkComment(text);
	if (target.kind === PROCESSING_INSTRUCTION_NODE) checkInstruction(text);
	return [{ action: 'value', target, text }];
};

const rename: Rule = (given, source, { resolvePrefix }) => {
	const kinds = [ELEMENT_NODE, ATTRIBUTE_NODE, PROCESSING_INSTRUCTION_NODE];
	const target = oneTarget(given, kinds, 'XUTY0012', 'one element, attribute or instruction');
	const name = nodeName(target.kind, listOf(source), resolvePrefix);
	if (target.kind === ELEMENT_NODE) checkBinding(target, name, false);
	if (target.kind === ATTRIBUTE_NODE) checkBinding(target.parent, name, true);
	return [{ action: 'rename', target, name }];
};

const deletion: Rule = (targets) =>
	listOf(targets).map((target) => {
		if (target instanceof QueryNode) return { action: 'delete', target };
		throw new XPathError('XUTY0007', `Only nodes can be deleted, not ${describeItem(target)}.`);
	});

/** By the words of the expression. */
export const UPDATE_RULES: Readonly<Record<string, Rule>> = {
	'insert into': insertion('into'),
	'insert as first into': insertion('first'),
	'insert as last into': insertion('last'),
	'insert before': insertion('before'),
	'insert after': insertion('after'),
	delete: deletion,
	replace: replaceNode,
	'replace value of': replaceValue,
	rename,
};
