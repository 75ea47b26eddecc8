// Computed constructors (XQuery, 3.9.3).

import { joinAtomized } from '../../functions/standard/strings.js';
import { quote, XPathError } from '../../src/errors.js';
import { collapseWhitespace } from '../../src/model/characters.js';
import { atomize, wrongType } from '../../src/model/conversion.js';
import { isStringLike, stringValue } from '../../src/model/items.js';
import { isReserved, type Name } from '../../src/model/names.js';
import { listOf, type Sequence } from '../../src/model/sequences.js';
import { keepLocation, type Location } from '../../src/model/source-form.js';
import { createNode } from '../nodes/building.js';
import type { BuiltNode } from '../nodes/built-node.js';
import { attributeText, ContentBuilder } from '../nodes/content.js';
import type { CopyMode } from '../nodes/copying.js';
import {
	attributeValue,
	checkComment,
	checkInstruction,
	checkName,
	nodeName,
} from '../nodes/names.js';
import { NO_NAME, type QueryNode } from '../nodes/node.js';
import type { Plan } from '../plans/plan.js';
import type { Scope } from '../plans/scope.js';
import { copyModeOf } from '../plans/updater.js';
import { type Evaluate, type Frame, type Run, runOf } from '../runtime/run.js';
import type { Site } from '../syntax/site.js';
import type { Expressions } from '../syntax/tree.js';
import { NODE_KINDS } from '../types/matching.js';

function newRoot(node: BuiltNode, run: Run): QueryNode {
	run.effects++;
	run.spend(1);
	node.owner = run.owner;
	return node.asRoot();
}

/** Constant text, an enclosed expression or, without a `mode`, an element that is written there. */
export type Content = string | { readonly evaluate: Evaluate; readonly mode?: CopyMode };

/** For an element or a document. `start` makes the node, and may give it attributes. */
export function parentConstructor(
	start: (frame: Frame, owner: number) => ContentBuilder,
	content: readonly Content[],
	scope: Scope,
	site: Site,
): Plan {
	let location: Location = { baseUri: undefined };
	const finish = (builder: ContentBuilder, run: Run): QueryNode => {
		const node = builder.finish(scope.declared);
		const { baseUri } = run.contextFor(scope.statics).environment;
		if (baseUri !== location.baseUri) location = { baseUri };
		if (baseUri !== undefined) keepLocation(node, location);
		return newRoot(node, run);
	};
	const evaluate: Evaluate = (frame) => {
		const run = runOf(frame);
		const outer = run.owner;
		try {
			const owner = ++run.effects;
			const builder = start(frame, owner);
			for (let index = 0; index < content.length; index++) {
				const part = content[index];
				run.owner = owner;
				if (typeof part === 'string') builder.addText(part);
				else if (part.mode === undefined) builder.addWritten(part.evaluate(frame) as BuiltNode);
				else builder.add(part.evaluate(frame), part.mode);
			}
			run.owner = outer;
			return finish(builder, run);
		} catch (error) {
			throw site.locate(error);
		}
	};
	return { evaluate, gives: 'nodes' };
}

/** Gives the text of a node without children; undefined if there is to be no node. */
type TextRule = (value: Sequence, name: Name) => string | undefined;

const TEXT_RULES: Readonly<Record<string, TextRule>> = {
	attribute: (value, name) => attributeValue(name, attributeText(value)),
	text(value) {
		const atomics = atomize(listOf(value), 'The content');
		return atomics.length === 0 ? undefined : joinAtomized(atomics, ' ');
	},
	comment: (value) => checkComment(joinAtomized(listOf(value), ' ')),
	'processing-instruction': (value) =>
		checkInstruction(joinAtomized(listOf(value), ' ').replace(/^[ \t\n\r]+/, '')),
	'namespace-node'(value, { localName: prefix }) {
		const atomics = atomize(listOf(value), 'The namespace');
		if (atomics.length > 1 || !atomics.every(isStringLike))
			throw wrongType('The namespace', 'a string', atomics);
		const uri = collapseWhitespace(stringValue(atomics[0] ?? ''));
		if (uri !== '' && !isReserved(prefix, uri)) return uri;
		throw new XPathError(
			'XQDY0101',
			`The prefix ${quote(prefix)} cannot be bound to ${quote(uri)}.`,
		);
	},
};

const MAX_KNOWN_NAMES = 200;

function compileName(
	{ nodeKind, name }: Expressions['computed node'],
	scope: Scope,
): (frame: Frame) => Name {
	if (name === undefined) return () => NO_NAME;
	const kind = NODE_KINDS[nodeKind];
	if ('kind' in name) {
		const { evaluate } = scope.compile(name);
		// A transform computes the same few names again and again.
		const known = new Map<Sequence, Name>();
		// Asked now, so that another default namespace means another link.
		scope.statics.resolvePrefix('');
		return (frame) => {
			const value = evaluate(frame);
			const computed =
				known.get(value) ?? nodeName(kind, listOf(value), runOf(frame).prefixesOf(scope.statics));
			if (typeof value === 'string' && computed.prefix === '' && known.size < MAX_KNOWN_NAMES)
				known.set(value, computed);
			return computed;
		};
	}
	const resolved = nodeKind === 'element' ? scope.resolveElement(name) : scope.resolve(name);
	if (nodeKind === 'element' && resolved.namespaceURI === '' && name.uri === undefined)
		scope.linker.names.made.add(name.localName);
	return () => checkName(kind, resolved);
}

export function compileConstructor(expression: Expressions['computed node'], scope: Scope): Plan {
	const { nodeKind, at } = expression;
	const kind = NODE_KINDS[nodeKind];
	const nameOf = compileName(expression, scope);
	const { evaluate } = scope.compile(expression.content);
	const site = scope.site(at);
	const textOf = TEXT_RULES[nodeKind];
	if (textOf === undefined) {
		const start = (frame: Frame, owner: number): ContentBuilder =>
			new ContentBuilder(createNode(kind, nameOf(frame)), owner);
		return parentConstructor(start, [{ evaluate, mode: copyModeOf(scope) }], scope, site);
	}
	return {
		evaluate: site.guard((frame) => {
			const name = nameOf(frame);
			const text = textOf(evaluate(frame), name);
			return text === undefined ? null : newRoot(createNode(kind, name, text), runOf(frame));
		}),
		gives: 'nodes',
	};
}
