// fn:deep-equal with the draft's options. Only an unordered comparison uses the call stack.

import { type OptionValues, oneOf, optional, readOptions } from '../functions/context/options.js';
import { entriesOf } from '../functions/standard/containers/edited-map.js';
import { inScope } from '../functions/standard/nodes.js';
import { asCollation } from '../functions/standard/order/collations.js';
import { stringOf } from '../functions/standard/strings.js';
import { withOneBinaryType } from '../functions/values/binary.js';
import { dateTimeOf } from '../functions/values/calendar.js';
import { areEqual, type Collation } from '../functions/values/comparison.js';
import { equalityKey } from '../functions/values/grouping.js';
import { ownType } from '../functions/values/hierarchy.js';
import { JsonNode } from '../query/json-nodes/node.js';
import { define } from '../query/library/define.js';
import { createNode } from '../query/nodes/building.js';
import { ELEMENTS, NAMESPACE_NODE } from '../query/nodes/filters.js';
import { NO_NAME, QueryNode } from '../query/nodes/node.js';
import type { RunContext } from '../query/runtime/run-context.js';
import { collapseWhitespace, isWhitespace } from '../src/model/characters.js';
import { asBoolean, asString, atomize, typedValueOf, wrongType } from '../src/model/conversion.js';
import { isDateOrTime } from '../src/model/date-time.js';
import {
	ArrayItem,
	type Atomic,
	FunctionItem,
	type Item,
	isAtomic,
	isStringLike,
	itemsOf,
	MapItem,
	stringValue,
	toValue,
	typeOf,
} from '../src/model/items.js';
import { arityOf, asCallable, callWith, lookUp } from '../src/model/lookup.js';
import { uriQualifiedName, XML_NAMESPACE } from '../src/model/names.js';
import { sameKey } from '../src/model/same-key.js';
import { listOf, type Sequence, sizeOf } from '../src/model/sequences.js';
import {
	COMMENT_NODE,
	ELEMENT_NODE,
	PROCESSING_INSTRUCTION_NODE,
	TEXT_NODE,
} from '../src/model/tree.js';
import { DRAFT_RULES } from '../src/settings.js';
import { identityOf } from './function-items.js';
import { callOlder } from './older.js';

const FLAGS =
	`base-uri comments debug id-property idref-property idrefs-property ignore-empty-entries in-scope-namespaces map-order namespace-prefixes
	nilled-property ordered processing-instructions timezones type-annotations type-variety typed-values`.split(
		/\s+/,
	);

function asNames(items: readonly Item[], what: string): string[] {
	return atomize(items, what).map((one) => {
		if (typeof one !== 'object' || !one.name) throw wrongType(what, 'of the type xs:QName*', [one]);
		return uriQualifiedName(one.name);
	});
}

const OPTIONS = {
	collation: asString,
	'items-equal': (items: readonly Item[], what: string) =>
		asCallable(
			toValue(items),
			items[0] instanceof FunctionItem ? Math.min(items[0].arity, 2) : 1,
			what,
		),
	'normalization-form': optional(oneOf(['NFC', 'NFD', 'NFKC', 'NFKD'], 'FOCH0003')),
	'unordered-elements': asNames,
	whitespace: oneOf(['preserve', 'strip', 'normalize'], 'XPTY0004'),
};
const ALL_OPTIONS = { ...Object.fromEntries(FLAGS.map((name) => [name, asBoolean])), ...OPTIONS };

type Options = OptionValues<typeof OPTIONS> & Readonly<Record<string, unknown>>;
type Pair = readonly [readonly Item[], readonly Item[]];

function preservesSpace(start: QueryNode): boolean {
	for (let node: QueryNode | null = start; node !== null; node = node.parent) {
		const found = node.attributes.find(
			(one) => one.localName === 'space' && one.namespaceURI === XML_NAMESPACE,
		);
		if (found) return found.stringValue === 'preserve';
	}
	return false;
}

class Comparison {
	private readonly collation: Collation;

	constructor(
		private readonly options: Options,
		private readonly context: RunContext,
	) {
		this.collation = asCollation(options.collation, context);
	}

	ofAll(left: readonly Item[], right: readonly Item[]): boolean {
		return this.options.ordered === false
			? this.inAnyOrder(left, right)
			: this.inOrder(left, right);
	}

	private inOrder(first: readonly Item[], second: readonly Item[]): boolean {
		const pending: Pair[] = [[first, second]];
		for (let pair = pending.pop(); pair !== undefined; pair = pending.pop()) {
			const [left, right] = pair;
			if (left.length !== right.length) return false;
			this.context.run.spend(left.length);
			for (let index = 0; index < left.length; index++)
				if (!this.ofItems(left[index], right[index], pending)) return false;
		}
		return true;
	}

	/** Only items that look alike are compared. */
	private inAnyOrder(left: readonly Item[], right: readonly Item[]): boolean {
		const looks = new Map<unknown, Item[]>();
		for (const item of right)
			if (!looks.get(this.lookOf(item))?.push(item)) looks.set(this.lookOf(item), [item]);
		return (
			left.length === right.length &&
			left.every((item) => {
				const others = looks.get(this.lookOf(item)) ?? [];
				const at = others.findLastIndex((other) => this.inOrder([item], [other]));
				return at >= 0 && others.splice(at, 1).length > 0;
			})
		);
	}

	/** The same for items that are equal. */
	private lookOf(item: Item): unknown {
		const { fold } = this.collation;
		if (this.options['items-equal'] || fold === undefined) return '';
		if (isAtomic(item))
			return isStringLike(item)
				? fold(this.normalized(stringValue(item)))
				: equalityKey(withOneBinaryType(item));
		if (!(item instanceof QueryNode)) return '';
		const isLeaf =
			item.child(ELEMENTS, false) === null &&
			!this.options.whitespace &&
			!this.options['normalization-form'];
		return `${item.localName} ${isLeaf ? fold(item.stringValue) : ''}`;
	}

	private normalized(text: string): string {
		const { whitespace, 'normalization-form': form } = this.options;
		const spaced = whitespace === 'normalize' ? collapseWhitespace(text) : text;
		return form ? spaced.normalize(form) : spaced;
	}

	/** Adds what is within the two to `pending`. */
	private ofItems(left: Item, right: Item, pending: Pair[]): boolean {
		const callee = this.options['items-equal'];
		const verdict = callee ? callWith(callee, [left, right].slice(0, arityOf(callee))) : null;
		if (verdict !== null) return asBoolean(listOf(verdict), 'The result of items-equal');
		if (isAtomic(left) && isAtomic(right)) return this.ofAtomics(left, right);
		if (left instanceof QueryNode && right instanceof QueryNode)
			return this.ofNodes(left, right, pending);
		if (left instanceof MapItem && right instanceof MapItem)
			return this.ofMaps(left, right, pending);
		if (left instanceof FunctionItem && right instanceof FunctionItem)
			return identityOf(left) === identityOf(right);
		if (left instanceof JsonNode && right instanceof JsonNode)
			return pending.push([itemsOf(left.content), itemsOf(right.content)]) > 0;
		if (!(left instanceof ArrayItem && right instanceof ArrayItem) || left.size !== right.size)
			return false;
		for (let index = 0; index < left.size; index++)
			pending.push([itemsOf(left.at(index)), itemsOf(right.at(index))]);
		return true;
	}

	private ofAtomics(left: Atomic, right: Atomic): boolean {
		const { options, collation } = this;
		if (options['type-annotations'] && ownType(left) !== ownType(right)) return false;
		if (isStringLike(left) && isStringLike(right))
			return (
				collation.compare(
					this.normalized(stringValue(left)),
					this.normalized(stringValue(right)),
				) === 0
			);
		if (!areEqual(left, right, collation)) return false;
		if (options['namespace-prefixes'] && typeOf(left) === 'QName')
			return stringValue(left) === stringValue(right);
		return (
			!options.timezones ||
			!isDateOrTime(typeOf(left)) ||
			dateTimeOf(left).timezone === dateTimeOf(right).timezone
		);
	}

	private ofMaps(left: MapItem, right: MapItem, pending: Pair[]): boolean {
		const [own, others] = [left, right].map((map) =>
			entriesOf(map).filter(([, value]) => value !== null || !this.options['ignore-empty-entries']),
		);
		return (
			own.length === others.length &&
			own.every(([key, value], index) => {
				const other = lookUp(right, key);
				const isInPlace =
					!this.options['map-order'] || [sameKey(key)].includes(sameKey(others[index][0]));
				return (
					other !== undefined && isInPlace && pending.push([itemsOf(value), itemsOf(other)]) > 0
				);
			})
		);
	}

	private ofNodes(left: QueryNode, right: QueryNode, pending: Pair[]): boolean {
		const { options } = this;
		const { kind } = left;
		if (
			kind !== right.kind ||
			left.localName !== right.localName ||
			left.namespaceURI !== right.namespaceURI
		)
			return false;
		if (options['namespace-prefixes'] && left.prefix !== right.prefix) return false;
		const baseUriOf = (node: QueryNode): string =>
			stringOf((callOlder('base-uri', node, this.context) as Item | null) ?? '');
		if (options['base-uri'] && baseUriOf(left) !== baseUriOf(right)) return false;
		if (kind === NAMESPACE_NODE) return left.stringValue === right.stringValue;
		if (!left.isParent) return pending.push([[typedValueOf(left)], [typedValueOf(right)]]) > 0;
		const bindingsOf = (node: QueryNode): string => JSON.stringify([...inScope(node)].sort());
		if (
			options['in-scope-namespaces'] &&
			kind === ELEMENT_NODE &&
			bindingsOf(left) !== bindingsOf(right)
		)
			return false;
		const [own, others] = [left, right].map(({ attributes }) =>
			attributes.toSorted((a, b) => (uriQualifiedName(a) < uriQualifiedName(b) ? -1 : 1)),
		);
		const children: Pair = [this.childrenOf(left), this.childrenOf(right)];
		pending.push([own, others]);
		return options['unordered-elements']?.includes(uriQualifiedName(left))
			? this.inAnyOrder(...children)
			: pending.push(children) > 0;
	}

	/** Text that only an ignored node parts is one text. */
	private childrenOf(parent: QueryNode): QueryNode[] {
		const {
			comments,
			'processing-instructions': instructions,
			whitespace = 'preserve',
		} = this.options;
		const kept: QueryNode[] = [];
		for (const child of parent.children) {
			const { kind } = child;
			if (kind === COMMENT_NODE ? !comments : kind === PROCESSING_INSTRUCTION_NODE && !instructions)
				continue;
			const joins = kind === TEXT_NODE && kept.at(-1)?.kind === TEXT_NODE;
			kept.push(
				joins ? createNode(TEXT_NODE, NO_NAME, kept.pop()?.stringValue + child.stringValue) : child,
			);
		}
		return whitespace === 'preserve' || preservesSpace(parent)
			? kept
			: kept.filter((node) => node.kind !== TEXT_NODE || !isWhitespace(node.stringValue));
	}
}

/** `given` is a collation, or a map of options. */
export function deepEquality(
	given: Item | undefined,
	context: RunContext,
): (left: Sequence, right: Sequence) => boolean {
	const options =
		given instanceof MapItem
			? readOptions(given, ALL_OPTIONS, DRAFT_RULES)
			: { collation: given === undefined ? given : stringOf(given) };
	const comparison = new Comparison(options, context);
	return (left, right) =>
		sizeOf(left) === sizeOf(right) && comparison.ofAll(listOf(left), listOf(right));
}

export const fnDeepEqual = define(
	'deep-equal($input1 as item()*, $input2 as item()*, $options as (xs:string | map(*))? := ()) as xs:boolean',
	{
		callsOptions: true,
		run: (left, right, options, context) => deepEquality(options, context)(left, right),
	},
);
