// Functions and Operators, 14.5.

import { XPathError } from '../../src/errors.js';
import { ancestorsOf } from '../../src/model/ancestry.js';
import { collapseWhitespace, tokenize } from '../../src/model/characters.js';
import { wrongType } from '../../src/model/conversion.js';
import { type NodeItem, stringValue, toValue } from '../../src/model/items.js';
import { isNCName, lexicalName } from '../../src/model/names.js';
import { declarationOf } from '../../src/model/source-form.js';
import {
	DOCUMENT_TYPE_NODE,
	ELEMENT_NODE,
	isDocument,
	nameOf,
	type Tree,
	type TreeNode,
} from '../../src/model/tree.js';
import { type CallContext, perEvaluation, type XPathFunction } from '../context/definition.js';
import { asOptionalNode } from './arguments.js';
import { define } from './define.js';
import { many } from './parameters.js';

/** A node with the way down to it. */
interface Place {
	readonly node: TreeNode;
	readonly parent: Place | undefined;
	/** In document order. */
	readonly rank: number;
}

interface IdIndex {
	readonly elements: Map<string, Place[]>;
	readonly references: Map<string, Place[]>;
}

const ATTRIBUTE_LIST = /<!--[\s\S]*?-->|<!ATTLIST\s+(\S+)((?:"[^"]*"|'[^']*'|[^"'>])*)>/g;
const DEFINITION =
	/(\S+)\s+((?:NOTATION\s+)?\([^)]*\)|[A-Z]+)\s+(?:#REQUIRED|#IMPLIED|(?:#FIXED\s+)?(?:"[^"]*"|'[^']*'))/g;

/** The types that the internal subset gives attributes, by the element's and the attribute's name. */
function declaredTypes(root: TreeNode, tree: Tree): Map<string, string> {
	const doctype = Array.from(tree.children(root)).find(
		(one) => one.nodeType === DOCUMENT_TYPE_NODE,
	);
	const subset = doctype === undefined ? '' : declarationOf(doctype).internalSubset;
	const types = new Map<string, string>();
	for (const [, element, definitions = ''] of subset.matchAll(ATTRIBUTE_LIST)) {
		for (const [, name, type] of definitions.matchAll(DEFINITION)) {
			if (!types.has(`${element} ${name}`)) types.set(`${element} ${name}`, type);
		}
	}
	return types;
}

/** As in fontoxpath, attributes named `id` and `idref` count without a declaration. */
function indexIds(root: TreeNode, tree: Tree): IdIndex {
	const types = declaredTypes(root, tree);
	const index: IdIndex = { elements: new Map(), references: new Map() };
	const pending: [TreeNode, Place | undefined][] = [[root, undefined]];
	let rank = 0;
	for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
		const [node, parent] = next;
		const place = { node, parent, rank: rank++ };
		for (const attribute of parent ? Array.from(tree.attributes(node)) : []) {
			const name = lexicalName(nameOf(attribute));
			const type = types.get(`${lexicalName(nameOf(node))} ${name}`);
			if (type === 'ID' || name === 'xml:id' || name === 'id') {
				const id = collapseWhitespace(tree.data(attribute));
				if (!index.elements.has(id) && (name === 'id' || isNCName(id)))
					index.elements.set(id, [place]);
			} else if (type === 'IDREF' || type === 'IDREFS' || name === 'idref') {
				// With no declaration, fontoxpath gives the element.
				const found = type?.startsWith('ID')
					? { node: attribute, parent: place, rank: rank++ }
					: place;
				for (const id of tokenize(tree.data(attribute))) {
					if (!index.references.get(id)?.push(found)) index.references.set(id, [found]);
				}
			}
		}
		for (const child of Array.from(tree.children(node)).reverse()) {
			if (child.nodeType === ELEMENT_NODE) pending.push([child, place]);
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
	const index = indexes(context).get(root) ?? indexIds(root, item.tree);
	indexes(context).set(root, index);
	return index;
}

const STRINGS = many('string');

function finder(name: string, table: keyof IdIndex): XPathFunction {
	return define(`${name}(values, node?)`, ([values, node], context) => {
		const item = asOptionalNode(node, context);
		if (item === undefined) throw wrongType('The second argument', 'a node', []);
		const texts = STRINGS.convert(toValue(values), 'An ID').map(stringValue);
		const ids = table === 'elements' ? texts.flatMap(tokenize) : texts.map(collapseWhitespace);
		const known = indexFor(item, context)[table];
		const places = [...new Set(ids.flatMap((id) => known.get(id) ?? []))];
		return places
			.sort((left, right) => left.rank - right.rank)
			.map((place) => {
				const path: TreeNode[] = [];
				for (let step: Place | undefined = place; step; step = step.parent) path.push(step.node);
				return context.nodeAt(path.reverse(), item.tree);
			});
	});
}

// Only validation gives an element an ID as its content, so the first two are the same.
export const ID_FUNCTIONS: readonly XPathFunction[] = [
	finder('id', 'elements'),
	finder('element-with-id', 'elements'),
	finder('idref', 'references'),
];
