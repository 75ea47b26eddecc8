// upd:applyUpdates (Update Facility, 3.2.2). The children of each node are put together just once.

import { XPathError } from '../../src/errors.js';
import { noteObject } from '../../src/heap.js';
import { ELEMENT_NODE, TEXT_NODE } from '../../src/model/tree.js';
import {
	createNode,
	inheritedNamespaces,
	ownNamespaces,
	setDeclarations,
} from '../nodes/building.js';
import { BuiltNode } from '../nodes/built-node.js';
import { findRepeatedName } from '../nodes/content.js';
import { NO_NAME, NO_NODES, type QueryNode } from '../nodes/node.js';
import type { Span } from '../nodes/table/span.js';
import { editableNodes, editableParts } from './editable.js';
import type { Placement, Primitive, Put, Update } from './primitives.js';

type Edit = Partial<Record<Placement, BuiltNode[]>> & {
	text?: string;
	isRenamed?: boolean;
	isDeleted?: boolean;
};

type Part = BuiltNode | Span;

function conflict(code: string, what: string, { site }: Update): unknown {
	return site.error(code, `Two updates ${what} the same node.`);
}

function note(edit: Edit, update: Update & Primitive, target: BuiltNode): void {
	if (update.action === 'delete') edit.isDeleted = true;
	else if (update.action === 'rename') {
		if (edit.isRenamed) throw conflict('XUDY0015', 'rename', update);
		edit.isRenamed = true;
		const { prefix, localName, namespaceURI } = update.name;
		// The binding that the old name implied stays in scope.
		if (target.kind === ELEMENT_NODE && target.prefix !== '' && target.prefix !== prefix) {
			setDeclarations(
				target,
				new Map(ownNamespaces(target)).set(target.prefix, target.namespaceURI),
			);
		}
		Object.assign(target, { prefix, localName, namespaceURI });
	} else if (update.action === 'value') {
		if (edit.text !== undefined) throw conflict('XUDY0017', 'replace the value of', update);
		edit.text = update.text;
		if (!target.isParent) target.data = update.text;
	} else {
		if (update.action === 'replace' && edit.replace) throw conflict('XUDY0016', 'replace', update);
		const nodes = edit[update.action] ?? [];
		for (const node of update.nodes) nodes.push(node);
		edit[update.action] = nodes;
	}
}

/** No text node is empty, or next to another. */
function withWholeText(parts: readonly Part[]): Part[] {
	const merged: Part[] = [];
	for (const part of parts) {
		const last = merged.at(-1);
		if (part.nodeType !== TEXT_NODE) merged.push(part);
		else if ((part as BuiltNode).data === '') continue;
		else if (last instanceof BuiltNode && last.kind === TEXT_NODE)
			last.data = last.stringValue + (part as BuiltNode).stringValue;
		else merged.push(part);
	}
	return merged;
}

function checkNames(element: BuiltNode, inherits: boolean): void {
	const repeated = findRepeatedName(element.attributes);
	if (repeated !== undefined) {
		throw new XPathError(
			'XUDY0021',
			`The element would have the attribute ${repeated.nodeName} twice.`,
		);
	}
	const bound = new Map([[element.prefix, element.namespaceURI]]);
	for (const { prefix, namespaceURI } of element.attributes) {
		if (prefix === '') continue;
		if ((bound.get(prefix) ?? namespaceURI) !== namespaceURI) {
			throw new XPathError('XUDY0024', `The updates bind the prefix ${prefix} in two ways.`);
		}
		bound.set(prefix, namespaceURI);
	}
	if (!inherits) return;
	// A prefix that an attribute brings is in scope for the element's children too.
	const inScope = inheritedNamespaces(element);
	const added = [...bound].slice(1).filter(([prefix]) => prefix !== 'xml' && !inScope?.has(prefix));
	if (added.length > 0) setDeclarations(element, [...ownNamespaces(element), ...added]);
}

function rebuild(parent: BuiltNode, edits: ReadonlyMap<Part, Edit>, inherits: boolean): void {
	const edited = <Kind extends Part>(node: Kind): readonly (Kind | BuiltNode)[] => {
		noteObject();
		const edit = edits.get(node);
		if (edit === undefined) return [node];
		const { before = [], after = [], replace = edit.isDeleted ? [] : [node] } = edit;
		return [...before, ...(replace as Kind[]), ...after];
	};
	const { first = [], into = [], last = [], attributes = [], text } = edits.get(parent) ?? {};
	const parts = editableParts(parent);
	const children =
		text === undefined
			? [...first, ...parts.flatMap(edited), ...into, ...last]
			: [createNode(TEXT_NODE, NO_NAME, text)];
	const newAttributes = [...parent.attributes.flatMap(edited), ...attributes];
	for (const node of [...parent.attributes, ...parts]) if (node instanceof BuiltNode) node.asRoot();
	parent.setChildren(withWholeText(children));
	if (parent.kind !== ELEMENT_NODE) return;
	parent.setAttributes(newAttributes.length > 0 ? newAttributes : NO_NODES);
	checkNames(parent, inherits);
}

/** Gives the trees that have changed, by the roots that they had, and the puts with their new targets. */
export function applyUpdates(all: readonly Update[]): {
	roots: Map<QueryNode, BuiltNode>;
	puts: (Update & Put)[];
} {
	const updates = all.filter((update) => update.action !== 'put');
	const changed = new Set(updates.map(({ target }) => target.root));
	const editable = editableNodes(
		all.map(({ target }) => target).filter(({ root }) => changed.has(root)),
	);
	const roots = new Map(Array.from(changed, (root) => [root, editable(root)]));
	const puts = all
		.filter((update) => update.action === 'put')
		.map((put) => ({ ...put, target: editable(put.target) }));
	const edits = new Map<Part, Edit>();
	const parents = new Map<BuiltNode, Update>();
	for (const update of updates) {
		const target = editable(update.target);
		const edit = edits.get(target) ?? {};
		edits.set(target, edit);
		note(edit, update, target);
		noteObject();
		if (target.isParent) parents.set(target, update);
		if (target.parent !== null) parents.set(target.parent, update);
	}
	for (const [parent, { site, mode }] of parents)
		site.guard(() => rebuild(parent, edits, mode.inherits))();
	return { roots, puts };
}
