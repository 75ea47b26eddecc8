import { type Atomic, MapItem, type Value } from '../../../src/model/items.js';
import { MAX_SEARCHED_KEYS } from '../../../src/model/lookup.js';
import { type SameKey, sameKey } from '../../../src/model/same-key.js';

/** Collects the entries of a new map, in order. */
export class MapBuilder {
	private readonly keys: Atomic[] = [];
	private readonly sameKeys: SameKey[] = [];
	readonly values: Value[] = [];
	private positions: Map<SameKey, number> | undefined = undefined;
	private hasOnlyStrings = true;

	/** Adds an entry and gives -1, or gives the position of one that has the key already. */
	add(key: Atomic, value: Value): number {
		const { sameKeys } = this;
		const sought = sameKey(key);
		// indexOf would not find NaN.
		if (sameKeys.length > MAX_SEARCHED_KEYS || Number.isNaN(sought)) {
			this.positions ??= new Map(sameKeys.map((known, position) => [known, position]));
		}
		const position = this.positions ? (this.positions.get(sought) ?? -1) : sameKeys.indexOf(sought);
		if (position >= 0) return position;
		this.positions?.set(sought, sameKeys.length);
		sameKeys.push(sought);
		this.keys.push(key);
		this.values.push(value);
		this.hasOnlyStrings &&= typeof key === 'string';
		return -1;
	}

	set(key: Atomic, value: Value): void {
		const position = this.add(key, value);
		if (position < 0) return;
		this.keys[position] = key;
		this.values[position] = value;
		this.hasOnlyStrings &&= typeof key === 'string';
	}

	finish(): MapItem {
		const { positions } = this;
		// A copy has no spare room, which would be most of a small map's size.
		const values = this.values.slice();
		const map = new MapItem(this.keys.slice(), values, this.hasOnlyStrings);
		if (positions !== undefined) {
			map.find = (key) => {
				const position = positions.get(key);
				return position === undefined ? undefined : values[position];
			};
		}
		return map;
	}
}

export function mapOf(entries: Iterable<readonly [Atomic, Value]>): MapItem {
	const builder = new MapBuilder();
	for (const [key, value] of entries) builder.set(key, value);
	return builder.finish();
}
