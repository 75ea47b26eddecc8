// Functions and Operators, 14.5.

import { XPathError } from '../../src/errors.js';
import { xmlTree } from '../../src/input/xml/parse.js';
import type { Limits } from '../../src/limits.js';
import { ancestorsOf } from '../../src/model/ancestry.js';
import { collapseWhitespace, tokenize } from '../../src/model/characters.js';
import { type NodeItem, toValue } from '../../src/model/items.js';
import { isNCName, lexicalName, type Name } from '../../src/model/names.js';
import { buildSlimdom } from '../../src/model/slimdom-builder.js';
import { type DoctypeDeclaration, declarationOf } from '../../src/model/source-form.js';
import {
	DOCUMENT_TYPE_NODE,
	domTree,
	ELEMENT_NODE,
	isDocument,
	nameOf,
	type Tree,
	type TreeNode,
} from '../../src/model/tree.js';
import { type CallContext, perEvaluation } from '../context/call-context.js';
import { type Declaration, define } from '../declarations/define.js';

/** A node with the way down to it. */
interface Place {
	readonly node: TreeNode;
	readonly parent: Place | undefined;
	/** In document order. */
	rank: number;
}

interface IdIndex {
	readonly elements: Map<string, Place[]>;
	readonly references: Map<string, Place[]>;
}

/** The types that the DTD gives attributes. A host's DOM may have the text of the internal subset. */
function declaredTypes(
	root: TreeNode,
	tree: Tree,
	limits: Limits,
): ReadonlyMap<string, string> | undefined {
	const doctype = Array.from(tree.children(root)).find(
		(one) => one.nodeType === DOCUMENT_TYPE_NODE,
	);
	const { attributeTypes, internalSubset } = doctype
		? declarationOf(doctype)
		: ({} as DoctypeDeclaration);
	if (attributeTypes !== undefined || !internalSubset) return attributeTypes;
	const text = `<!DOCTYPE a SYSTEM "" [${internalSubset}]><a/>`;
	const read = buildSlimdom(
		xmlTree(text, { name: 'The internal subset', limits, keeps: 'unread' }),
	);
	return declaredTypes(read, domTree, limits);
}

function* attributesIn(
	root: TreeNode,
	tree: Tree,
): Generator<[attribute: TreeNode, element: Place]> {
	const pending: [TreeNode, Place | undefined][] = [[root, undefined]];
	for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
		const [node, parent] = next;
		const place = { node, parent, rank: 0 };
		for (const attribute of parent ? Array.from(tree.attributes(node)) : [])
			yield [attribute, place];
		for (const child of Array.from(tree.children(node)).reverse()) {
			if (child.nodeType === ELEMENT_NODE) pending.push([child, place]);
		}
	}
}

/** As in fontoxpath, attributes named `id` and `idref` count without a declaration. */
function indexIds(root: TreeNode, tree: Tree, limits: Limits): IdIndex {
	const types = declaredTypes(root, tree, limits);
	const roleOf = (element: Name, attribute: Name): string | undefined => {
		const name = lexicalName(attribute);
		const type = types?.get(`${lexicalName(element)} ${name}`);
		if (name === 'id' || name === 'xml:id' || type === 'ID') return name === 'id' ? name : 'ID';
		return type?.startsWith('IDREF') ? 'IDREF' : name === 'idref' ? name : undefined;
	};
	let last: Place | undefined;
	const found = tree
		.findAttributes?.(root, (...names) => roleOf(...names) !== undefined)
		?.map((attribute): [TreeNode, Place] => {
			const node = tree.parent(attribute) as TreeNode;
			if (last?.node !== node) last = { node, parent: undefined, rank: 0 };
			return [attribute, last];
		});
	const index: IdIndex = { elements: new Map(), references: new Map() };
	let rank = 0;
	for (const [attribute, place] of found ?? attributesIn(root, tree)) {
		const role = roleOf(nameOf(place.node), nameOf(attribute));
		place.rank ||= ++rank;
		if (role === 'id' || role === 'ID') {
			const id = collapseWhitespace(tree.data(attribute));
			if (!index.elements.has(id) && (role === 'id' || isNCName(id)))
				index.elements.set(id, [place]);
		} else if (role !== undefined) {
			// With no declaration, fontoxpath gives the element.
			const own = role === 'IDREF' ? { node: attribute, parent: place, rank: ++rank } : place;
			for (const id of tokenize(tree.data(attribute))) {
				if (!index.references.get(id)?.push(own)) index.references.set(id, [own]);
			}
		}
	}
	return index;
}

const indexes = perEvaluation(() => new WeakMap<TreeNode, IdIndex>());

function indexFor(item: NodeItem, context: CallContext): IdIndex {
	const root = ancestorsOf(item).at(-1) ?? item.node;
	if (!isDocument(root.nodeType)) {
		throw new XPathError('FODC0001', 'The node is not in a document, so there are no IDs.');
	}
	const known = indexes({ evaluation: context.trees });
	const index = known.get(root) ?? indexIds(root, item.tree, context.environment.limits);
	known.set(root, index);
	return index;
}

function finder(name: string, table: keyof IdIndex, returns: string): Declaration {
	return define(`${name}($values as xs:string*, $node as node() := .) as ${returns}`, {
		run(texts, item, context) {
			const ids = table === 'elements' ? texts.flatMap(tokenize) : texts.map(collapseWhitespace);
			const known = indexFor(item, context)[table];
			const places = [...new Set(ids.flatMap((id) => known.get(id) ?? []))];
			const nodes = places
				.sort((left, right) => left.rank - right.rank)
				.map((place) => {
					const path: TreeNode[] = [];
					for (let step: Place | undefined = place; step; step = step.parent) path.push(step.node);
					return context.nodeAt(path.reverse(), item.tree);
				});
			return toValue(nodes);
		},
	});
}

// Only validation gives an element an ID as its content, so the first two are the same.
export const ID_FUNCTIONS: readonly Declaration[] = [
	finder('id', 'elements', 'element()*'),
	finder('element-with-id', 'elements', 'element()*'),
	finder('idref', 'references', 'node()*'),
];
