// One evaluation of a query, as the functions see it. Values cross between the engine and the item
// model here, one level of nesting at a time.

import type { Arguments, CallContext } from '../functions/context/definition.js';
import type { Environment } from '../functions/context/environment.js';
import { XPathError } from '../src/errors.js';
import {
	ArrayItem,
	type Atomic,
	FunctionItem,
	type Item,
	isAtomic,
	isSequence,
	MapItem,
	NodeItem,
	type TypedAtomic,
	toValue,
	type Value,
} from '../src/model/items.js';
import { lookUpIn } from '../src/model/lookup.js';
import { XS_NAMESPACE } from '../src/model/names.js';
import type { Tree, TreeNode } from '../src/model/tree.js';
import type { AtomicItems } from './atomic-items.js';
import { type Converter, type LinkedItem, SOURCE, type Views } from './containers.js';
import type { DecimalCasts } from './exact-numbers.js';
import type { Caller, FunctionItems } from './function-items.js';
import { HostDom } from './host-dom.js';
import type { Internals } from './internals.js';
import type { Registry } from './registry.js';
import type { Trees } from './trees.js';
import {
	type CallFunction,
	type EngineItem,
	type EngineMapEntry,
	type EngineSequence,
	itemsIn,
	type Minified,
	type NodePointer,
	property,
	type SequenceThunk,
} from './types.js';
import type { ExpandedName } from './xqueryx.js';

/** What the evaluations in one engine share. */
export interface EngineParts {
	readonly registry: Registry;
	readonly internals: Internals;
	readonly atomics: AtomicItems;
	readonly functionItems: FunctionItems;
	readonly views: Views;
	readonly trees: Trees;
	readonly decimalCasts: DecimalCasts;
}

const NODE_TYPES: Readonly<Record<number, string>> = {
	1: 'element()',
	2: 'attribute()',
	3: 'text()',
	7: 'processing-instruction()',
	8: 'comment()',
	9: 'document-node()',
};

/** From this size on, a container keeps its view, so that the engine's list of it is made once. */
const LARGE = 32;

export class Evaluation implements CallContext, Converter, Caller {
	readonly evaluation: object = this;
	readonly tree: Tree;
	/** A compiled query tracks the digits of casts itself. */
	private guessesCasts = true;
	private hostDom: HostDom | undefined = undefined;
	private largeViews: WeakMap<object, EngineItem> | undefined = undefined;

	constructor(
		readonly parts: EngineParts,
		public environment: Environment,
		readonly parameters: Minified,
		/** These two are those of the latest call of a function. */
		public dynamicContext: Minified,
		public staticContext: unknown,
	) {
		this.tree = parts.trees.of(parameters);
	}

	/** From here on, the evaluation is that of a compiled query. */
	serveQuery(environment: Environment): void {
		this.environment = environment;
		this.guessesCasts = false;
		// Made now, so that the engine's own constructors have a factory too.
		this.prepareDom();
	}

	private prepareDom(): HostDom {
		const { internals, trees } = this.parts;
		const { tree, parameters } = this;
		const node = (this.engineFocus?.value as NodePointer | undefined)?.node;
		this.hostDom ??= new HostDom(internals.keys, parameters, tree, tree !== trees.standard, node);
		return this.hostDom;
	}

	private get engineFocus(): EngineItem | null {
		return property(this.dynamicContext, this.parts.internals.keys.focus);
	}

	focus(): Item | undefined {
		const item = this.engineFocus;
		return item === null ? undefined : this.read(item);
	}

	callBuiltIn(name: ExpandedName, args: readonly Value[]): Item[] {
		const entry = this.parts.registry.builtIn({
			namespaceURI: name.namespaceURI,
			localName: name.localName,
			arity: args.length,
		});
		if (entry === undefined) {
			throw new XPathError('XPST0017', `This fontoxpath has no ${name.localName}#${args.length}.`);
		}
		return this.items(
			this.invoke(
				entry.callFunction,
				args.map((value) => this.sequence(value)),
			),
		);
	}

	invoke(callFunction: CallFunction, operands: readonly EngineSequence[]): EngineSequence {
		return callFunction(this.dynamicContext, this.parameters, this.staticContext, ...operands);
	}

	readResult(args: readonly Value[], run: () => EngineSequence): Item[] {
		const [text] = args;
		if (!this.guessesCasts || args.length !== 1 || typeof text !== 'string')
			return this.items(run());
		return this.parts.decimalCasts.follow(text, run).map((item) => this.read(item));
	}

	lookUp(container: MapItem | ArrayItem, key: EngineSequence): EngineSequence {
		return this.sequence(lookUpIn(container, this.items(key)));
	}

	items(sequence: EngineSequence): Item[] {
		const items: unknown[] = itemsIn(sequence);
		for (let at = 0; at < items.length; at++) items[at] = this.read(items[at] as EngineItem);
		return items as Item[];
	}

	/** Reading them may call functions with another focus, so that of this call is put back. */
	arguments(operands: readonly EngineSequence[]): Arguments {
		const { dynamicContext } = this;
		const args = operands.map((operand) => this.items(operand)) as [Item[], ...Item[][]];
		this.dynamicContext = dynamicContext;
		return args;
	}

	sequence(value: Value): EngineSequence {
		return this.parts.internals.createSequence(this.writeValue(value));
	}

	writeValue(value: Value): EngineItem | readonly EngineItem[] | null {
		if (value === null) return null;
		if (!isSequence(value)) return this.write(value);
		return value.length === 1 ? this.write(value[0]) : value.map((item) => this.write(item));
	}

	read(item: LinkedItem): Item {
		const family = this.parts.internals.types.families[item.type];
		switch (family) {
			case 'node':
				return new NodeItem((item.value as NodePointer).node, this.tree, item);
			case 'array':
			case 'map':
				// Kept, so that a map's index is built once.
				item[SOURCE] ??= this.readContainer(item, family);
				return item[SOURCE];
			case 'function':
				return item[SOURCE] ?? this.parts.functionItems.read(item, this);
			case undefined:
				throw new XPathError('XPTY0004', 'fontoxpath gave an item of an unknown type.');
			default:
				return this.parts.atomics.read(item, family);
		}
	}

	write(item: Item): EngineItem {
		if (isAtomic(item))
			return this.parts.atomics.write(item) ?? this.construct(item as TypedAtomic);
		if (item instanceof NodeItem) return (item.origin as EngineItem) ?? this.pointAt(item.node);
		if (item instanceof FunctionItem) return this.parts.functionItems.write(item, this);
		const { MapView, ArrayView } = this.parts.views;
		const View = item instanceof MapItem ? MapView : ArrayView;
		if (item.size < LARGE || item.isEdited) return new View(item, this);
		this.largeViews ??= new WeakMap();
		const view = this.largeViews.get(item) ?? new View(item, this);
		this.largeViews.set(item, view);
		return view;
	}

	private readonly readMember = (thunk: SequenceThunk): Value => toValue(this.items(thunk()));

	private readContainer(item: EngineItem, family: 'map' | 'array'): Item {
		const { keys } = this.parts.internals;
		if (family === 'array')
			return new ArrayItem(property(item, keys.arrayMembers), this.readMember, item);
		const entries = property<EngineMapEntry[]>(item, keys.mapEntries);
		const members = entries.map(({ value }) => value);
		return new MapItem(
			entries.map(({ key }) => this.read(key) as Atomic),
			members,
			false,
			this.readMember,
			item,
		);
	}

	private pointAt(node: TreeNode): EngineItem {
		const { types, keys } = this.parts.internals;
		this.prepareDom().adopt(node);
		const type = types.numbers.get(NODE_TYPES[node.nodeType]) as number;
		return { type, value: { node, [keys.graft]: null } };
	}

	private construct({ type, subtype = type, text }: TypedAtomic): EngineItem {
		const [made] = this.callBuiltIn({ namespaceURI: XS_NAMESPACE, localName: subtype }, [text]);
		return (made as TypedAtomic).origin as EngineItem;
	}
}
