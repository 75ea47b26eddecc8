// Converts between the engine's items and the item model, one level of nesting at a time.

import { XPathError } from '../src/errors.js';
import {
	ArrayItem,
	type Atomic,
	FunctionItem,
	type Item,
	MapItem,
	memberAt,
	NodeItem,
	TypedAtomic,
	toValue,
	type Value,
} from '../src/model/items.js';
import { lexicalName, type Name } from '../src/model/names.js';
import { decimalToString, doubleToString, shortestFloat } from '../src/model/numbers.js';
import { domTree, type Tree, type TreeNode } from '../src/model/tree.js';
import { type DecimalCasts, digitsOf, withDigits } from './exact-numbers.js';
import type { Internals } from './internals.js';
import {
	type CallFunction,
	type Contexts,
	type EngineItem,
	type EngineSequence,
	itemsIn,
	type SequenceThunk,
} from './types.js';

/** On a map or array made here: the item that it shows, which can be used again as it is. */
const SOURCE = Symbol('source');

interface MadeItem extends EngineItem {
	[SOURCE]?: Item;
}

function toName(qname: unknown): Name {
	const { prefix, localName, namespaceURI } = qname as Partial<Name>;
	return { prefix: prefix ?? '', localName: localName ?? '', namespaceURI: namespaceURI ?? '' };
}

/** Makes the engine's items. */
export class ValueWriter {
	constructor(private readonly internals: Internals) {}

	sequence(items: readonly Item[]): EngineSequence {
		return this.internals.createSequence(items.map((item) => this.item(item)));
	}

	item(item: Item): EngineItem {
		if (typeof item === 'string') return this.typed('string', item);
		if (typeof item === 'number') return this.typed('double', item);
		if (typeof item === 'boolean') return this.typed('boolean', item);
		if (item.origin !== undefined) return item.origin as EngineItem;
		if (item instanceof MapItem || item instanceof ArrayItem) return this.container(item);
		// Only documents and these few atomic types are ever made outside the engine.
		if (item instanceof NodeItem) {
			return this.typed('document-node()', this.internals.createNodePointer(item.node));
		}
		const { type, text } = item as TypedAtomic;
		const isNumber = type === 'integer' || type === 'decimal';
		return isNumber ? withDigits(this.typed(type, Number(text)), text) : this.typed(type, text);
	}

	private typed(typeName: string, value: unknown): EngineItem {
		return { type: this.internals.typeNumbers.get(typeName) as number, value };
	}

	private container(source: MapItem | ArrayItem): EngineItem {
		const { internals } = this;
		const made: MadeItem =
			source instanceof MapItem
				? internals.createMap(
						source.keys.map((key, index) => ({
							key: this.item(key),
							value: this.thunk(source, index),
						})),
					)
				: internals.createArray(source.members.map((_, index) => this.thunk(source, index)));
		made[SOURCE] = source;
		return made;
	}

	private thunk(container: MapItem | ArrayItem, index: number): SequenceThunk {
		let member: EngineItem | null | undefined;
		return () => {
			if (member === undefined) {
				// What is built here comes from JSON, where a member is at most one item.
				const value = memberAt(container, index) as Item | null;
				member = value === null ? null : this.item(value);
			}
			return this.internals.createSequence(member);
		};
	}
}

/** Reads the engine's items, for one call of a function. */
export class ValueReader {
	private readonly tree: Tree;

	constructor(
		private readonly internals: Internals,
		private readonly writer: ValueWriter,
		private readonly decimalCasts: DecimalCasts,
		private readonly contexts: Contexts,
	) {
		this.tree = internals.hostTreeOf(contexts[1]) ?? domTree;
	}

	items(sequence: EngineSequence): Item[] {
		return itemsIn(sequence).map((item) => this.item(item));
	}

	*lazyItems({ value: iterator }: EngineSequence): Generator<Item> {
		for (let next = iterator.next(0); !next.done; next = iterator.next(0)) {
			yield this.item(next.value);
		}
	}

	private readonly readMember = (thunk: SequenceThunk): Value => toValue(this.items(thunk()));

	private item(item: MadeItem): Item {
		const { internals } = this;
		const family = internals.families[item.type];
		switch (family) {
			case 'node':
				return new NodeItem((item.value as { node: TreeNode }).node, this.tree, item);
			case 'array':
				return item[SOURCE] ?? new ArrayItem(internals.membersOf(item), this.readMember, item);
			case 'map':
				return item[SOURCE] ?? this.map(item);
			case 'function':
				return this.function(item);
			case undefined:
				throw new XPathError('XPTY0004', 'fontoxpath gave an item of an unknown type.');
			default:
				return this.atomic(item, family);
		}
	}

	private map(item: EngineItem): MapItem {
		const entries = this.internals.entriesOf(item);
		const keys = entries.map(({ key }) => this.item(key) as Atomic);
		const members = entries.map(({ value }) => value);
		return new MapItem(keys, members, false, this.readMember, item);
	}

	private atomic(item: EngineItem, family: string): Atomic {
		const { type, value } = item;
		switch (family) {
			case 'boolean':
			case 'double':
				return value as boolean | number;
			case 'string':
				if (type === this.internals.typeNumbers.get('string')) return String(value);
				return new TypedAtomic(family, String(value), item);
			case 'integer':
			case 'decimal':
				return new TypedAtomic(family, digitsOf(item) ?? decimalToString(value as number), item);
			case 'float':
				return new TypedAtomic(family, doubleToString(shortestFloat(value as number)), item);
			case 'QName': {
				const name = toName(value);
				return new TypedAtomic(family, lexicalName(name), item, name);
			}
			case 'hexBinary':
				return new TypedAtomic(family, String(value).toUpperCase(), item);
			case 'base64Binary':
				return new TypedAtomic(family, String(value).replaceAll(' ', ''), item);
			default:
				return new TypedAtomic(family, String(value), item);
		}
	}

	private function(item: EngineItem): FunctionItem {
		const [name] = this.invoke(this.internals.functionName, item);
		const [arity] = this.invoke(this.internals.functionArity, item);
		const call = (argument: Item): Item[] => {
			const given = this.writer.item(argument);
			const castsBefore = this.decimalCasts.count;
			const results = this.invoke(this.internals.apply, item, given);
			// Without xs:decimal#1 to say where a number came from, an equal value has to do.
			const mayBeCast = this.decimalCasts.count === castsBefore;
			return results.map((result) => this.item(mayBeCast ? this.castOf(given, result) : result));
		};
		return new FunctionItem(name && toName(name.value), arity.value as number, call, item);
	}

	private castOf({ value: source }: EngineItem, result: EngineItem): EngineItem {
		const family = this.internals.families[result.type];
		const couldHold =
			family === 'decimal' || (family === 'integer' && !String(source).includes('.'));
		return couldHold ? withDigits(result, source) : result;
	}

	private invoke(callFunction: CallFunction, ...items: EngineItem[]): EngineItem[] {
		const sequences = items.map((item) => this.internals.createSequence(item));
		return itemsIn(callFunction(...this.contexts, ...sequences));
	}
}
