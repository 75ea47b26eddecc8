// upd:applyUpdates (Update Facility, 3.2.2). The children of each node are put together just once.

import { XPathError } from '../../src/errors.js';
import { ELEMENT_NODE, TEXT_NODE } from '../../src/model/tree.js';
import { walkSubtree } from '../nodes/axes.js';
import {
	createNode,
	inheritedNamespaces,
	ownNamespaces,
	setAttributes,
	setChildren,
	setDeclarations,
} from '../nodes/building.js';
import { findRepeatedName } from '../nodes/content.js';
import { makeOwn } from '../nodes/copying.js';
import { NO_NAME, NO_NODES, type QueryNode, SHARED } from '../nodes/node.js';
import type { Placement, Update } from './primitives.js';

type Edit = Partial<Record<Placement, QueryNode[]>> & {
	text?: string;
	isRenamed?: boolean;
	isDeleted?: boolean;
};

function conflict(code: string, what: string, { site }: Update): unknown {
	return site.error(code, `Two updates ${what} the same node.`);
}

function note(edit: Edit, update: Update): void {
	const { target } = update;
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
function withWholeText(nodes: readonly QueryNode[]): QueryNode[] {
	const merged: QueryNode[] = [];
	for (const node of nodes) {
		const last = merged.at(-1);
		if (node.kind !== TEXT_NODE) merged.push(node);
		else if (last?.kind === TEXT_NODE) last.data += node.data;
		else if (node.data !== '') merged.push(node);
	}
	return merged;
}

function checkNames(element: QueryNode, inherits: boolean): void {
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

function rebuild(parent: QueryNode, edits: ReadonlyMap<QueryNode, Edit>, inherits: boolean): void {
	const edited = (node: QueryNode): readonly QueryNode[] => {
		const edit = edits.get(node);
		if (edit === undefined) return [node];
		const { before = [], after = [], replace = edit.isDeleted ? [] : [node] } = edit;
		return [...before, ...replace, ...after];
	};
	const { first = [], into = [], last = [], attributes = [], text } = edits.get(parent) ?? {};
	const old = [...parent.attributes, ...parent.children];
	const children =
		text === undefined
			? [...first, ...parent.children.flatMap(edited), ...into, ...last]
			: [createNode(TEXT_NODE, NO_NAME, text)];
	const newAttributes = [...parent.attributes.flatMap(edited), ...attributes];
	for (const node of old) node.asRoot();
	setChildren(parent, withWholeText(children));
	if (parent.kind !== ELEMENT_NODE) return;
	setAttributes(parent, newAttributes.length > 0 ? newAttributes : NO_NODES);
	checkNames(parent, inherits);
}

/** Gives the roots of the trees that have changed. A tree that stands for a DOM is cut loose first. */
export function applyUpdates(updates: readonly Update[]): QueryNode[] {
	const roots = new Set(updates.map(({ target }) => target.root));
	for (const root of roots) {
		makeOwn(root);
		root.owner = SHARED;
		walkSubtree(root, (node) => {
			if (node.extras) Object.assign(node.extras, { numbered: undefined, selections: undefined });
			return false;
		});
	}
	const edits = new Map<QueryNode, Edit>();
	const parents = new Map<QueryNode, Update>();
	for (const update of updates) {
		const { target } = update;
		const edit = edits.get(target) ?? {};
		edits.set(target, edit);
		note(edit, update);
		if (target.isParent) parents.set(target, update);
		if (target.parent !== null) parents.set(target.parent, update);
	}
	for (const [parent, { site, mode }] of parents)
		site.guard(() => rebuild(parent, edits, mode.inherits))();
	return [...roots];
}
