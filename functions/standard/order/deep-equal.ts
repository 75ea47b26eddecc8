// Functions and Operators, 14.2.3, without recursion.

import { XPathError } from '../../../src/errors.js';
import {
	ArrayItem,
	DomItem,
	FunctionItem,
	type Item,
	isAtomic,
	itemsOf,
	MapItem,
	memberAt,
	NodeItem,
} from '../../../src/model/items.js';
import { lookUp } from '../../../src/model/lookup.js';
import { uriQualifiedName } from '../../../src/model/names.js';
import { listOf } from '../../../src/model/sequences.js';
import {
	ATTRIBUTE_NODE,
	declaredPrefix,
	ELEMENT_NODE,
	isDocument,
	isText,
	nameOf,
	type TreeNode,
} from '../../../src/model/tree.js';
import { define } from '../../declarations/define.js';
import { areEqual, type Collation } from '../../values/comparison.js';
import { asCollation } from './collations.js';

type Pair = readonly [readonly Item[], readonly Item[]];

/** Its attributes in the order of their names, and then its elements and text. */
function partsOf({ node, tree }: NodeItem): Item[] {
	const key = (attribute: TreeNode): string => uriQualifiedName(nameOf(attribute));
	const attributes = node.nodeType === ELEMENT_NODE ? Array.from(tree.attributes(node)) : [];
	const parts: Item[] = attributes
		.filter((attribute) => declaredPrefix(attribute) === undefined)
		.sort((a, b) => (key(a) < key(b) ? -1 : 1))
		.map((attribute) => new DomItem(attribute, tree));
	let followsText = false;
	for (const child of Array.from(tree.children(node))) {
		// A DOM may have one text node of the data model in several pieces.
		if (isText(child.nodeType)) parts.push((followsText ? parts.pop() : '') + tree.data(child));
		else if (child.nodeType === ELEMENT_NODE) parts.push(new DomItem(child, tree));
		followsText = isText(child.nodeType);
	}
	return parts;
}

function labelOf(node: TreeNode): string {
	const { nodeType, target } = node;
	if (isDocument(nodeType)) return 'document';
	if (isText(nodeType)) return 'text';
	return `${nodeType} ${nodeType <= ATTRIBUTE_NODE ? uriQualifiedName(nameOf(node)) : (target ?? '')}`;
}

/** What remains to be compared of two items; undefined if they differ. */
function remainder(left: Item, right: Item, collation: Collation): readonly Pair[] | undefined {
	if (left instanceof FunctionItem || right instanceof FunctionItem) {
		throw new XPathError('FOTY0015', 'deep-equal cannot compare functions.');
	}
	if (isAtomic(left) && isAtomic(right)) return areEqual(left, right, collation) ? [] : undefined;
	if (left instanceof NodeItem && right instanceof NodeItem) {
		if (labelOf(left.node) !== labelOf(right.node)) return undefined;
		const hasParts = left.node.nodeType === ELEMENT_NODE || isDocument(left.node.nodeType);
		if (hasParts) return [[partsOf(left), partsOf(right)]];
		return [[[left.tree.data(left.node)], [right.tree.data(right.node)]]];
	}
	if (left instanceof ArrayItem && right instanceof ArrayItem && left.size === right.size) {
		return left.members.map((_, index) => [itemsOf(left.at(index)), itemsOf(right.at(index))]);
	}
	if (!(left instanceof MapItem && right instanceof MapItem) || left.size !== right.size)
		return undefined;
	const values = left.keys.map((key) => lookUp(right, key));
	if (values.includes(undefined)) return undefined;
	return values.map((value, index) => [itemsOf(memberAt(left, index)), itemsOf(value ?? null)]);
}

function isDeepEqual(first: Pair[0], second: Pair[1], collation: Collation): boolean {
	const pending: Pair[] = [[first, second]];
	for (let pair = pending.pop(); pair !== undefined; pair = pending.pop()) {
		const [left, right] = pair;
		if (left.length !== right.length) return false;
		for (const [index, item] of left.entries()) {
			const more = remainder(item, right[index], collation);
			if (more === undefined) return false;
			for (const next of more) pending.push(next);
		}
	}
	return true;
}

export const fnDeepEqual = define(
	'deep-equal($input1 as item()*, $input2 as item()*, $options as xs:string := ()) as xs:boolean',
	{
		run: (left, right, collation, context) =>
			isDeepEqual(listOf(left), listOf(right), asCollation(collation, context)),
	},
);
