import { asString, wrongType } from '../../../src/model/conversion.js';
import { type NodeItem, toValue } from '../../../src/model/items.js';
import { ELEMENT_NODE, isDocument } from '../../../src/model/tree.js';
import { DRAFT_RULES } from '../../../src/settings.js';
import { oneOf, readOptions } from '../../context/options.js';
import { type Declaration, define } from '../../declarations/define.js';
import { Converter } from './converter.js';
import { asPlan, createPlan } from './plan.js';

export const CONVERSION_OPTIONS = {
	plan: asPlan,
	'attribute-marker': asString,
	'content-key': asString,
	'name-format': oneOf(['default', 'lexical', 'local', 'eqname'], 'XPTY0004'),
};

function asRoot(item: NodeItem): NodeItem {
	if (item.node.nodeType === ELEMENT_NODE || isDocument(item.node.nodeType)) return item;
	throw wrongType('The input', 'an element or a document', [item]);
}

export const ELEMENT_TO_MAP_FUNCTIONS: readonly Declaration[] = [
	define(
		'element-to-map($element as node()?, $options as map(*)? := map {}) as map(xs:string, item()?)?',
		{
			run(item, map, { environment }) {
				const options = readOptions(map, CONVERSION_OPTIONS, DRAFT_RULES);
				if (item === undefined) return null;
				const { node, tree } = asRoot(item);
				const elements = isDocument(node.nodeType)
					? Array.from(tree.children(node)).filter(({ nodeType }) => nodeType === ELEMENT_NODE)
					: [node];
				if (elements.length !== 1)
					throw wrongType('The input', 'one element, or a document of one', [item]);
				return toValue(new Converter(tree, options, environment).convert(elements[0]));
			},
		},
	),
	define('element-to-map-plan($input as node()*) as map(xs:string, map(*))', {
		run: (items) => createPlan(items.map(asRoot)),
	}),
];
