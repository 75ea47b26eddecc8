// Conversion plans: which layout the elements of each name get.

import { asMap, asOptionalString } from '../../../src/model/conversion.js';
import {
	type Item,
	itemsOf,
	type MapItem,
	type NodeItem,
	stringValue,
} from '../../../src/model/items.js';
import { ELEMENT_NODE, nameOf } from '../../../src/model/tree.js';
import { DRAFT_RULES } from '../../../src/settings.js';
import { type OptionValues, oneOf, optional, readOptions } from '../../context/options.js';
import { entriesOf } from '../containers/edited-map.js';
import { mapOf } from '../containers/map-builder.js';
import { type Content, childNames, contentOf, planName } from './content.js';
import { inferType, VALUE_TYPES } from './values.js';

const RULE_FIELDS = {
	layout: oneOf(
		[
			'empty',
			'empty-plus',
			'simple',
			'simple-plus',
			'list',
			'list-plus',
			'record',
			'sequence',
			'mixed',
			'xml',
			'error',
			'deep-skip',
		],
		'XPTY0004',
	),
	child: asOptionalString,
	type: optional(oneOf(VALUE_TYPES, 'XPTY0004')),
};

export type Rule = OptionValues<typeof RULE_FIELDS>;
/** By the name of an element, `@` and that of an attribute, or `*` for all that is left. */
export type Plan = ReadonlyMap<string, Rule>;

export function asPlan(items: readonly Item[], what: string): Plan {
	return new Map(
		entriesOf(asMap(items, what)).map(([key, value]) => [
			stringValue(key).replace('Q{}', ''),
			readOptions(
				asMap(itemsOf(value), `Each value of ${what.toLowerCase()}`),
				RULE_FIELDS,
				DRAFT_RULES,
			),
		]),
	);
}

/** The plainest layout that fits all of these elements. */
export function inferRule(all: readonly Content[]): Rule {
	const plus = all.some(({ attributes }) => attributes.length > 0) ? '-plus' : '';
	if (all.every(({ elements }) => elements.length === 0)) {
		if (all.every(({ text }) => text === '')) return { layout: `empty${plus}` };
		const type = inferType(all.map(({ text }) => text));
		return { layout: `simple${plus}`, ...(type !== 'string' && { type }) };
	}
	if (all.some(({ hasText }) => hasText)) return { layout: 'mixed' };
	const names = all.map(childNames);
	if (all.every(({ elements }, index) => names[index].size === elements.length))
		return { layout: 'record' };
	const [child, other] = new Set(names.flatMap((set) => [...set]));
	return other === undefined ? { layout: `list${plus}`, child } : { layout: 'sequence' };
}

export function collect<Value>(groups: Map<string, Value[]>, key: string, value: Value): void {
	const group = groups.get(key);
	if (group === undefined) groups.set(key, [value]);
	else group.push(value);
}

export function createPlan(roots: readonly NodeItem[]): MapItem {
	const elements = new Map<string, Content[]>();
	const attributes = new Map<string, string[]>();
	for (const { node, tree } of roots) {
		const pending =
			node.nodeType === ELEMENT_NODE ? [node] : Array.from(tree.children(node)).reverse();
		for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
			if (next.nodeType !== ELEMENT_NODE) continue;
			const content = contentOf(next, tree);
			collect(elements, planName(nameOf(next)), content);
			for (const one of content.attributes)
				collect(attributes, `@${planName(nameOf(one))}`, tree.data(one));
			for (const child of content.elements.toReversed()) pending.push(child);
		}
	}
	const rules = [
		...Array.from(elements, ([name, all]) => [name, inferRule(all)] as const),
		...Array.from(
			attributes,
			([name, texts]) => [name, { type: inferType(texts) }] as const,
		).filter(([, { type }]) => type !== 'string'),
	];
	return mapOf(rules.map(([name, rule]) => [name, mapOf(Object.entries(rule))]));
}
