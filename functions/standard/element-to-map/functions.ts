import { asString, wrongType } from '../../../src/model/conversion.js';
import { type Item, NodeItem } from '../../../src/model/items.js';
import { ELEMENT_NODE, isDocument } from '../../../src/model/tree.js';
import { DRAFT_RULES } from '../../../src/settings.js';
import type { XPathFunction } from '../../context/call-context.js';
import { oneOf, readOptions } from '../../context/options.js';
import { define } from '../define.js';
import { Converter } from './converter.js';
import { asPlan, createPlan } from './plan.js';

const OPTIONS = {
	plan: asPlan,
	'attribute-marker': asString,
	'content-key': asString,
	'name-format': oneOf(['default', 'lexical', 'local', 'eqname'], 'XPTY0004'),
};

function asRoot(item: Item): NodeItem {
	if (
		item instanceof NodeItem &&
		(item.node.nodeType === ELEMENT_NODE || isDocument(item.node.nodeType))
	)
		return item;
	throw wrongType('The input', 'an element or a document', [item]);
}

export const ELEMENT_TO_MAP_FUNCTIONS: readonly XPathFunction[] = [
	define('element-to-map(element, options?)', ([items, map], { environment }) => {
		const options = readOptions(map, OPTIONS, DRAFT_RULES);
		if (items.length === 0) return [];
		const { node, tree } = asRoot(items[0]);
		const elements = isDocument(node.nodeType)
			? Array.from(tree.children(node)).filter(({ nodeType }) => nodeType === ELEMENT_NODE)
			: [node];
		if (items.length > 1 || elements.length !== 1)
			throw wrongType('The input', 'one element, or a document of one', items);
		return new Converter(tree, options, environment).convert(elements[0]);
	}),
	define('element-to-map-plan(input)', ([items]) => [createPlan(items.map(asRoot))]),
];
