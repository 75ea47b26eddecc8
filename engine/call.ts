// One call of one of our functions. Values cross between the engine and the item model here, one
// level of nesting at a time.

import type { CallContext } from '../functions/context/call-context.js';
import type { Environment, StaticContext } from '../functions/context/environment.js';
import type { ArgumentRule } from '../functions/declarations/arguments.js';
import { XPathError } from '../src/errors.js';
import { wrongType } from '../src/model/conversion.js';
import {
	ArrayItem,
	type Atomic,
	FunctionItem,
	type Item,
	isAtomic,
	isSequence,
	JsonNodeItem,
	MapItem,
	NodeItem,
	type TypedAtomic,
	toValue,
	type Value,
} from '../src/model/items.js';
import { lookUpIn } from '../src/model/lookup.js';
import { XS_NAMESPACE } from '../src/model/names.js';
import type { Location } from '../src/model/source-form.js';
import type { Tree, TreeNode } from '../src/model/tree.js';
import type { TreeSource } from '../src/model/tree-events.js';
import { type Converter, type LinkedItem, SOURCE } from './containers.js';
import type { EngineParts, Evaluation } from './evaluation.js';
import type { Caller } from './function-items.js';
import {
	type CallFunction,
	type EngineItem,
	type EngineMapEntry,
	type EngineSequence,
	itemsIn,
	type Minified,
	property,
	type SequenceThunk,
} from './types.js';

/** From this size on, a container keeps its view, so that the engine's list of it is made once. */
const LARGE = 32;

export class Call implements CallContext, Converter, Caller {
	readonly environment: Environment;
	readonly evaluation: object;
	private readonly parts: EngineParts;

	constructor(
		private readonly shared: Evaluation,
		private readonly dynamicContext: Minified,
		private readonly staticContext: unknown,
	) {
		this.environment = shared.environment;
		this.evaluation = shared.identity;
		this.parts = shared.parts;
	}

	get statics(): StaticContext {
		return this.environment.staticContext;
	}

	/** Makes the arguments of a function, which the context follows. */
	argumentsFor(rules: readonly ArgumentRule[], operands: readonly EngineSequence[]): unknown[] {
		return rules.map(({ convert, mayBeAbsent, omitted, ofFocus }, index) => {
			if (index < operands.length) {
				const value = toValue(this.items(operands[index]));
				const isAbsent =
					value === null && mayBeAbsent && this.environment.rules.acceptsAbsentOptions;
				return isAbsent ? omitted : convert(value);
			}
			if (ofFocus === undefined) return omitted;
			if (this.engineFocus !== null) return ofFocus(this.read(this.engineFocus));
			throw new XPathError('XPDY0002', 'There is no context item for the function to work on.');
		});
	}

	fold<Sum>(count: number, initial: Sum, turn: (sum: Sum, index: number) => Sum): Sum {
		let sum = initial;
		for (let index = 0; index < count; index++) sum = turn(sum, index);
		return sum;
	}

	get trees(): object {
		return this.shared.trees;
	}

	build(tree: TreeSource, location?: Location): NodeItem {
		return this.shared.build(tree, location);
	}

	nodeAt(path: readonly TreeNode[], tree: Tree): NodeItem {
		return this.shared.nodeAt(path, tree);
	}

	invoke(callFunction: CallFunction, operands: readonly EngineSequence[]): EngineSequence {
		return callFunction(
			this.dynamicContext,
			this.shared.parameters,
			this.staticContext,
			...operands,
		);
	}

	readResult(args: readonly Value[], run: () => EngineSequence): Item[] {
		const [text] = args;
		return this.shared.reading(() => {
			if (args.length !== 1 || typeof text !== 'string') return this.items(run());
			return this.parts.decimalCasts.follow(text, run).map((item) => this.read(item));
		});
	}

	lookUp(container: MapItem | ArrayItem, key: EngineSequence): EngineSequence {
		return this.sequence(lookUpIn(container, this.items(key)));
	}

	items(sequence: EngineSequence): Item[] {
		const items: unknown[] = itemsIn(sequence);
		for (let at = 0; at < items.length; at++) items[at] = this.read(items[at] as EngineItem);
		return items as Item[];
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
				return this.shared.readNode(item);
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
				return item[SOURCE] ?? this.parts.atomics.read(item, family);
		}
	}

	write(item: Item): EngineItem {
		if (isAtomic(item))
			return this.parts.atomics.write(item) ?? this.construct(item as TypedAtomic);
		if (item instanceof NodeItem) return this.shared.writeNode(item, this.engineFocus);
		if (item instanceof FunctionItem) return this.parts.functionItems.write(item, this);
		if (item instanceof JsonNodeItem)
			throw wrongType('What the host gets', 'no JNode, but its jvalue()', [item]);
		const { MapView, ArrayView } = this.parts.views;
		const View = item instanceof MapItem ? MapView : ArrayView;
		if (item.size < LARGE || item.isEdited) return new View(item, this);
		const { shared } = this;
		shared.largeViews ??= new WeakMap();
		const view = shared.largeViews.get(item) ?? new View(item, this);
		shared.largeViews.set(item, view);
		return view;
	}

	private get engineFocus(): EngineItem | null {
		return property(this.dynamicContext, this.parts.internals.keys.focus);
	}

	private readContainer(item: EngineItem, family: 'map' | 'array'): Item {
		const { keys } = this.parts.internals;
		const readMember = (thunk: SequenceThunk): Value =>
			this.shared.reading(() => toValue(this.items(thunk())));
		if (family === 'array')
			return new ArrayItem(property(item, keys.arrayMembers), readMember, item);
		const entries = property<EngineMapEntry[]>(item, keys.mapEntries);
		const members = entries.map(({ value }) => value);
		return new MapItem(
			entries.map(({ key }) => this.read(key) as Atomic),
			members,
			false,
			readMember,
			item,
		);
	}

	/** The engine's own value may be less exact, so the item rides along on it. */
	private construct(atomic: TypedAtomic): LinkedItem {
		const { type, subtype = type, text } = atomic;
		// The engine's functions take no xs:dateTimeStamp of its own making.
		const localName = type === 'dateTime' ? type : subtype;
		const entry = this.parts.registry.builtIn({ namespaceURI: XS_NAMESPACE, localName, arity: 1 });
		const made = this.invoke(entry?.callFunction as CallFunction, [
			this.sequence(text),
		]).first() as EngineItem;
		return { type: made.type, value: made.value, [SOURCE]: atomic };
	}
}
