// The engine's maps and arrays, as views of the item model's. The lists that the engine searches
// are made only if it asks for them.

import { type ArrayItem, type Item, MapItem, memberAt, type Value } from '../src/model/items.js';
import type { Internals } from './internals.js';
import type { CallFunction, EngineItem, EngineSequence, SequenceThunk } from './types.js';

/** On a map, array or function of the engine's: the item that shows the same. */
export const SOURCE = Symbol('source');

export interface LinkedItem extends EngineItem {
	[SOURCE]?: Item;
}

/** What a view needs of its evaluation. */
export interface Converter {
	write(item: Item): EngineItem;
	writeValue(value: Value): EngineItem | readonly EngineItem[] | null;
	/** Calls a map or array with a key. */
	lookUp(container: MapItem | ArrayItem, key: EngineSequence): EngineSequence;
}

type ViewClass = new (source: MapItem | ArrayItem, converter: Converter) => EngineItem;

function viewClass(sample: EngineItem, listKey: string, internals: Internals): ViewClass {
	class View {
		readonly type = sample.type;
		readonly [SOURCE]: MapItem | ArrayItem;
		private list: unknown[] | undefined = undefined;

		constructor(
			source: MapItem | ArrayItem,
			private readonly converter: Converter,
		) {
			this[SOURCE] = source;
		}

		get value(): CallFunction {
			return (_dynamic, _parameters, _statics, key) => this.converter.lookUp(this[SOURCE], key);
		}

		get [listKey](): unknown {
			const source = this[SOURCE];
			this.list ??=
				source instanceof MapItem
					? source.keys.map((key, at) => ({
							key: this.converter.write(key),
							value: this.thunk(at),
						}))
					: source.members.map((_, at) => this.thunk(at));
			return this.list;
		}

		private thunk(index: number): SequenceThunk {
			let member: ReturnType<Converter['writeValue']> | undefined;
			return () => {
				if (member === undefined) member = this.converter.writeValue(memberAt(this[SOURCE], index));
				return internals.createSequence(member);
			};
		}
	}
	// All else that a map or array has is the same for each, such as its type as a function.
	Object.setPrototypeOf(View.prototype, sample);
	return View;
}

export interface Views {
	readonly MapView: ViewClass;
	readonly ArrayView: ViewClass;
}

export function createViews(internals: Internals): Views {
	const { samples, keys } = internals;
	return {
		MapView: viewClass(samples.map, keys.mapEntries, internals),
		ArrayView: viewClass(samples.array, keys.arrayMembers, internals),
	};
}
