// The layouts of element-to-map, from the 4.0 draft.

import { XPathError } from '../../../src/errors.js';
import { tooDeep } from '../../../src/limits.js';
import { serializeItems } from '../../../src/methods/index.js';
import { ArrayItem, DomItem, type Item, type Value } from '../../../src/model/items.js';
import { lexicalName, uriQualifiedName, XML_NAMESPACE } from '../../../src/model/names.js';
import {
	COMMENT_NODE,
	ELEMENT_NODE,
	isText,
	nameOf,
	type Tree,
	type TreeNode,
} from '../../../src/model/tree.js';
import { toText } from '../../../src/output/destinations.js';
import { resolveOptions } from '../../../src/parameters/resolve.js';
import type { Policy } from '../../../src/settings.js';
import { mapOf } from '../containers/map-builder.js';
import { type Content, childNames, contentOf, planName } from './content.js';
import { collect, inferRule, type Plan, type Rule } from './plan.js';
import { typedValue } from './values.js';

export interface ConversionOptions {
	readonly plan?: Plan;
	readonly 'attribute-marker'?: string;
	readonly 'content-key'?: string;
	readonly 'name-format'?: 'default' | 'lexical' | 'local' | 'eqname';
}

type Entry = readonly [string, Value];

/** An element whose rule has been chosen. */
interface Visit {
	readonly element: TreeNode;
	readonly content: Content;
	readonly rule: Rule;
	readonly depth: number;
}

/** Whether a layout has room for the element's children. Attributes that it has none for are dropped. */
function fits({ layout = 'error', child }: Rule, content: Content): boolean {
	const { elements, hasText } = content;
	if (layout.startsWith('empty')) return elements.length === 0 && !hasText;
	if (layout.startsWith('simple')) return elements.length === 0;
	if (!layout.startsWith('list'))
		return layout !== 'error' && (!hasText || (layout !== 'record' && layout !== 'sequence'));
	const [name, other] = childNames(content);
	return (
		!hasText &&
		other === undefined &&
		(name === undefined || (child ?? name).replace('Q{}', '') === name)
	);
}

/** Entries with the same key become one, with an array. */
function grouped(entries: readonly Entry[]): Item {
	const groups = new Map<string, Value[]>();
	for (const [key, value] of entries) collect(groups, key, value);
	return mapOf(
		Array.from(groups, ([key, values]) => [
			key,
			values.length === 1 ? values[0] : new ArrayItem(values),
		]),
	);
}

export class Converter {
	/** An element that is skipped has none. */
	private readonly values = new Map<TreeNode, Value>();

	constructor(
		private readonly tree: Tree,
		private readonly options: ConversionOptions,
		private readonly policy: Policy,
	) {}

	/** Children are converted before their parents, so there is no recursion. */
	convert(root: TreeNode): Item[] {
		const visits = [this.visit(root, 1)];
		for (const { content, rule, depth } of visits) {
			if (rule.layout === 'xml' || rule.layout === 'deep-skip') continue;
			for (const child of content.elements) visits.push(this.visit(child, depth + 1));
		}
		for (const visit of visits.reverse()) {
			if (visit.rule.layout !== 'deep-skip') this.values.set(visit.element, this.valueOf(visit));
		}
		return this.entries([root], undefined).map((entry) => mapOf([entry]));
	}

	private visit(element: TreeNode, depth: number): Visit {
		const { limits } = this.policy;
		if (depth > limits.depth) throw tooDeep('The tree', limits.depth);
		const content = contentOf(element, this.tree);
		const name = planName(nameOf(element));
		const planned = [name, '*'].flatMap((key) => this.options.plan?.get(key) ?? []);
		const rule =
			planned.length === 0 ? inferRule([content]) : planned.find((one) => fits(one, content));
		if (rule !== undefined) return { element, content, rule, depth };
		throw new XPathError(
			'FOJS0008',
			`The element ${name} does not fit the layout ${planned[0].layout}; a rule for "*" can take what is left.`,
		);
	}

	private key(node: TreeNode, parent: TreeNode | undefined): string {
		const name = nameOf(node);
		const format = this.options['name-format'] ?? 'default';
		if (format === 'local') return name.localName;
		if (format === 'lexical' || (name.namespaceURI === XML_NAMESPACE && format === 'default'))
			return lexicalName(name);
		if (format === 'eqname' || parent === undefined) return planName(name);
		return name.namespaceURI === nameOf(parent).namespaceURI
			? name.localName
			: uriQualifiedName(name);
	}

	private entries(elements: readonly TreeNode[], parent: TreeNode | undefined): Entry[] {
		return elements.flatMap((element) => {
			const value = this.values.get(element);
			return value === undefined ? [] : [[this.key(element, parent), value]];
		});
	}

	private attributeEntries({ attributes }: Content): Entry[] {
		const { plan, 'attribute-marker': marker = '@' } = this.options;
		return attributes.flatMap((attribute) => {
			const type = plan?.get(`@${planName(nameOf(attribute))}`)?.type ?? 'string';
			return type === 'skip'
				? []
				: [[marker + this.key(attribute, undefined), typedValue(this.tree.data(attribute), type)]];
		});
	}

	private members(element: TreeNode, keepsText: boolean): Value[] {
		const { tree } = this;
		return Array.from(tree.children(element)).flatMap((child): Value[] => {
			if (child.nodeType === ELEMENT_NODE)
				return this.entries([child], element).map((entry) => mapOf([entry]));
			const data = tree.data(child);
			if (isText(child.nodeType)) return keepsText ? [data] : [];
			if (child.nodeType === COMMENT_NODE) return [mapOf([['#comment', data]])];
			return [
				mapOf([
					[
						'#processing-instruction',
						mapOf([
							['#target', child.target ?? ''],
							['#data', data],
						]),
					],
				]),
			];
		});
	}

	private valueOf({ element, content, rule }: Visit): Value {
		const attributes = this.attributeEntries(content);
		const children = (): Entry[] => this.entries(content.elements, element);
		switch (rule.layout) {
			case 'empty':
				return '';
			case 'simple':
				return typedValue(content.text, rule.type ?? 'string');
			case 'simple-plus': {
				let key = this.options['content-key'] ?? '#content';
				while (attributes.some(([name]) => name === key)) key = `#${key}`;
				return grouped([...attributes, [key, typedValue(content.text, rule.type ?? 'string')]]);
			}
			case 'list':
				return new ArrayItem(children().map(([, value]) => value));
			case 'list-plus': {
				const members = children();
				const key = members[0]?.[0] ?? rule.child;
				return grouped(
					key === undefined
						? attributes
						: [...attributes, [key, new ArrayItem(members.map(([, value]) => value))]],
				);
			}
			case 'sequence':
			case 'mixed':
				return new ArrayItem([
					...attributes.map((entry) => mapOf([entry])),
					...this.members(element, rule.layout === 'mixed'),
				]);
			case 'xml':
				return toText(
					(options) => serializeItems([new DomItem(element, this.tree)], options),
					resolveOptions({}, this.policy),
				);
			default:
				return grouped([...attributes, ...children()]);
		}
	}
}
