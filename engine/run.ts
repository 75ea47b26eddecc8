// What the operations of a compiled query can do with the engine's sequences.

import type { CallContext, XPathFunction } from '../functions/context/definition.js';
import type { StaticContext } from '../functions/context/environment.js';
import type { Item, Value } from '../src/model/items.js';
import type { Tree, TreeNode } from '../src/model/tree.js';
import { type LinkedItem, SOURCE } from './containers.js';
import type { Evaluation } from './evaluation.js';
import { variableKey } from './internals.js';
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

/** Lazy, and readable once. */
export type Sequence = EngineSequence;
/** The items of a sequence as the engine has them, for passing on unseen. */
export type Kept = readonly EngineItem[];
/** A function of a compiled prolog, whose one parameter takes the focus. */
export type Routine = CallFunction;

export class Run {
	private readonly contexts = new Map<StaticContext, CallContext>();
	private readonly create: Evaluation['parts']['internals']['createSequence'];
	private readonly stringType: number;
	/** The engine's variables at the start: those that the host gave. */
	private readonly variables: Readonly<Record<string, SequenceThunk>>;

	constructor(readonly evaluation: Evaluation) {
		const { createSequence, keys, types } = evaluation.parts.internals;
		this.create = createSequence;
		this.stringType = types.numbers.get('string') as number;
		this.variables = property(evaluation.dynamicContext, keys.variables);
	}

	get tree(): Tree {
		return this.evaluation.tree;
	}

	items(sequence: Sequence): Item[] {
		return this.evaluation.items(sequence);
	}

	sequence(value: Value): Sequence {
		return this.evaluation.sequence(value);
	}

	*iterate({ value: iterator }: Sequence): Generator<Item> {
		for (let next = iterator.next(0); !next.done; next = iterator.next(0)) {
			yield this.evaluation.read(next.value);
		}
	}

	keep(sequence: Sequence): Kept {
		return itemsIn(sequence);
	}

	restore(kept: Kept): Sequence {
		return this.create(kept);
	}

	concatenate(sequences: readonly Sequence[]): Sequence {
		let index = 0;
		return this.create({
			next: () => {
				let next = sequences[index].value.next(0);
				while (next.done && index < sequences.length - 1) next = sequences[++index].value.next(0);
				return next;
			},
		});
	}

	/** The same items, but with each map as a view, which finds its keys in constant time. */
	indexed(sequence: Sequence): Sequence {
		const { evaluation } = this;
		const { families } = evaluation.parts.internals.types;
		return sequence.map((item) =>
			families[item.type] === 'map' ? evaluation.write(evaluation.read(item)) : item,
		);
	}

	/** Like `keep`, but also evaluates what the engine's maps and arrays have put off. */
	settle(sequence: Sequence): Kept {
		const { types, keys } = this.evaluation.parts.internals;
		const kept = itemsIn(sequence);
		const pending: LinkedItem[] = [...kept];
		for (let item = pending.pop(); item !== undefined; item = pending.pop()) {
			const family = item[SOURCE] ? undefined : types.families[item.type];
			if (family !== 'map' && family !== 'array') continue;
			const thunks =
				family === 'map'
					? property<EngineMapEntry[]>(item, keys.mapEntries).map(({ value }) => value)
					: property<SequenceThunk[]>(item, keys.arrayMembers);
			for (const thunk of thunks) for (const member of itemsIn(thunk())) pending.push(member);
		}
		return kept;
	}

	/** A sequence whose reading raises, in place of each error, what `convert` makes of it. */
	guarded(open: () => Sequence, convert: (error: unknown) => unknown): Sequence {
		let sequence: Sequence | undefined;
		return this.create({
			next: () => {
				try {
					sequence ??= open();
					return sequence.value.next(0);
				} catch (error) {
					throw convert(error);
				}
			},
		});
	}

	/** Passes any JavaScript value through the engine, as one item that only operations look at. */
	wrap(value: unknown): Sequence {
		return this.create(this.carrier(value));
	}

	wrapEach(values: Iterable<unknown>): Sequence {
		const iterator = values[Symbol.iterator]();
		return this.create({
			next: () => {
				const { done, value } = iterator.next();
				return { done, value: this.carrier(value) };
			},
		});
	}

	/** The first value of a sequence of wrapped ones. */
	unwrap<Wrapped>(sequence: Sequence): Wrapped {
		const next = sequence.value.next(0);
		return (next.done ? undefined : next.value.value) as Wrapped;
	}

	unwrapAll<Wrapped>(sequence: Sequence): Wrapped[] {
		return itemsIn(sequence).map(({ value }) => value as Wrapped);
	}

	contextFor(staticContext: StaticContext): CallContext {
		let context = this.contexts.get(staticContext);
		if (context === undefined) {
			const { evaluation } = this;
			context = {
				environment: evaluation.environment.within(staticContext),
				evaluation,
				focus: () => evaluation.focus(),
				callBuiltIn: (name, args) => evaluation.callBuiltIn(name, args),
			};
			this.contexts.set(staticContext, context);
		}
		return context;
	}

	call(
		definition: XPathFunction,
		staticContext: StaticContext,
		operands: readonly Sequence[],
	): Sequence {
		const args = this.evaluation.arguments(operands);
		return this.sequence(definition.call(args, this.contextFor(staticContext)));
	}

	/** Marks a plain object as a node that the engine reads as it does its own constructed ones. */
	constructed<Node extends TreeNode>(node: Node): Node {
		(node as Record<string, unknown>)[this.evaluation.parts.internals.keys.isConstructed] = true;
		return node;
	}

	hasExternal(name: string): boolean {
		return variableKey(name) in this.variables;
	}

	/** A variable that the host gave; `name` is a local or a URI-qualified one. */
	external(name: string): Sequence | undefined {
		return this.variables[variableKey(name)]?.();
	}

	start(routine: Routine, focus: Item | undefined): Sequence {
		const { evaluation } = this;
		// The engine copies all variables at each binding, so the host's are left behind.
		const { dynamicContext } = evaluation;
		const empty: Minified = { [evaluation.parts.internals.keys.variables]: Object.create(null) };
		evaluation.dynamicContext = Object.assign(
			Object.create(Object.getPrototypeOf(dynamicContext)),
			dynamicContext,
			empty,
		);
		// The simple map takes a null for its context item, and that is the engine's absent focus.
		const item = focus === undefined ? (null as never) : evaluation.write(focus);
		return evaluation.invoke(routine, [this.create([item])]);
	}

	private carrier(value: unknown): EngineItem {
		return { type: this.stringType, value };
	}
}
