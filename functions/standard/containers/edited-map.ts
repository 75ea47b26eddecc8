// map:put and map:remove in constant time, with every earlier version of the map still whole.

import { type Atomic, MapItem, memberAt, membersOf, type Value } from '../../../src/model/items.js';
import { lookUp, positionsOf } from '../../../src/model/lookup.js';
import { type SameKey, sameKey } from '../../../src/model/same-key.js';
import { mapOf } from './map-builder.js';
import { SparseVector } from './sparse-vector.js';

/** Up to this size a map is simply copied. */
export const MAX_COPIED_SIZE = 12;

interface Entry {
	readonly key: Atomic;
	readonly value: Value;
	/** Entries are listed by this. */
	readonly rank: number;
}

/** All versions of a map share one table that numbers each key that any of them has had. */
class EditedMap extends MapItem {
	private listed: MapItem | undefined = undefined;

	constructor(
		private readonly slots: Map<SameKey, number>,
		private readonly entries: SparseVector<Entry>,
		private readonly count: number,
		private readonly nextRank: number,
	) {
		super([], [], false);
		this.find = (key) => {
			const slot = slots.get(key);
			return slot === undefined ? undefined : entries.get(slot)?.value;
		};
	}

	override get keys(): readonly Atomic[] {
		return this.list().keys;
	}

	override get members(): readonly unknown[] {
		return this.list().members;
	}

	override get size(): number {
		return this.count;
	}

	override get isEdited(): boolean {
		return true;
	}

	/** An undefined `value` removes the key. */
	with(key: Atomic, value: Value | undefined): EditedMap {
		const { slots, entries, nextRank } = this;
		const sought = sameKey(key);
		const slot = slots.get(sought) ?? slots.size;
		slots.set(sought, slot);
		const old = entries.get(slot);
		const entry = value === undefined ? undefined : { key, value, rank: old?.rank ?? nextRank };
		const count = this.count + (entry ? 1 : 0) - (old ? 1 : 0);
		return new EditedMap(slots, entries.with(slot, entry), count, nextRank + 1);
	}

	private list(): MapItem {
		if (this.listed === undefined) {
			const entries = this.entries.elements().sort((a, b) => a.rank - b.rank);
			this.listed = new MapItem(
				entries.map(({ key }) => key),
				entries.map(({ value }) => value),
				false,
			);
		}
		return this.listed;
	}
}

export function entriesOf(map: MapItem): [Atomic, Value][] {
	return map.keys.map((key, index) => [key, memberAt(map, index)]);
}

const editableForms = new WeakMap<MapItem, EditedMap>();

function editable(map: MapItem): EditedMap {
	if (map instanceof EditedMap) return map;
	let form = editableForms.get(map);
	if (form === undefined) {
		// The engine's own constructor may have repeated a key; the first is the one that counts.
		const distinct = [...positionsOf(map.keys).values()].sort((a, b) => a - b);
		const entries = distinct.map((at, rank) => ({
			key: map.keys[at],
			value: memberAt(map, at),
			rank,
		}));
		const slots = positionsOf(entries.map(({ key }) => key));
		form = new EditedMap(slots, SparseVector.of(entries), entries.length, entries.length);
		editableForms.set(map, form);
	}
	return form;
}

/** A map that builds its values late may have a way to change one without building the others. */
interface Replacing extends MapItem {
	withMember?(position: number, value: Value): MapItem;
}

export function withEntry(map: Replacing, key: Atomic, value: Value): MapItem {
	if (map.withMember && map.keys.includes(key)) return map.withMember(map.keys.indexOf(key), value);
	if (map.size > MAX_COPIED_SIZE) return editable(map).with(key, value);
	if (!map.hasDistinctKeys || typeof key !== 'string')
		return mapOf([...entriesOf(map), [key, value]]);
	const { keys } = map;
	const at = keys.indexOf(key);
	const members = map.read ? membersOf(map) : map.members.slice();
	members[at < 0 ? keys.length : at] = value;
	return new MapItem(at < 0 ? [...keys, key] : keys, members, true);
}

export function withoutEntry(map: MapItem, key: Atomic): MapItem {
	if (lookUp(map, key) === undefined) return map;
	if (map.size > MAX_COPIED_SIZE) return editable(map).with(key, undefined);
	// Unlike ===, includes finds NaN.
	const removed = [sameKey(key)];
	return mapOf(entriesOf(map).filter(([one]) => !removed.includes(sameKey(one))));
}
