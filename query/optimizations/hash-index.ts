// Finds the values that may be equal to a given one, by the rules of `=` or of `eq`. Values that differ
// may share a key, so what is found must still be compared.

import { cast, isCastable, isUntyped } from '../../functions/values/cast.js';
import { equalityKey } from '../../functions/values/grouping.js';
import { readDouble } from '../../functions/values/lexical.js';
import { floatOf } from '../../functions/values/numbers.js';
import { collapseWhitespace } from '../../src/model/characters.js';
import {
	type Atomic,
	isNumeric,
	isStringLike,
	numberValue,
	stringValue,
	typeOf,
} from '../../src/model/items.js';
import type { SameKey } from '../../src/model/same-key.js';

/** The positions that have each key, in order. */
type Table = Map<SameKey, number[]>;

/** As which type two values are compared. Numbers are so as doubles or as floats, and URIs as strings. */
function familyOf(atomic: Atomic): string {
	const type = typeOf(atomic);
	if (isStringLike(atomic)) return 'string';
	return type === 'integer' || type === 'decimal' ? 'double' : type;
}

const isExact = (atomic: Atomic): boolean =>
	typeOf(atomic) === 'integer' || typeOf(atomic) === 'decimal';

/** Undefined if the comparison might be an error, or might go by another family. */
function keyIn(family: string, atomic: Atomic, castsUntyped: boolean): SameKey | undefined {
	if (family === 'string') {
		if (!isStringLike(atomic)) return undefined;
		// An untyped value beside a URI loses its outer whitespace.
		const text = stringValue(atomic);
		return /[ \t\r\n]/.test(text) ? collapseWhitespace(text) : text;
	}
	const isNumberFamily = family === 'double' || family === 'float';
	if (isUntyped(atomic)) {
		if (!castsUntyped || family === 'QName' || family === 'duration') return undefined;
		if (isNumberFamily) return readDouble(stringValue(atomic));
		return isCastable(atomic, family) ? equalityKey(cast(atomic, family)) : undefined;
	}
	if (!isNumberFamily) return typeOf(atomic) === family ? equalityKey(atomic) : undefined;
	if (!isNumeric(atomic)) return undefined;
	return family === 'float' && isExact(atomic) ? floatOf(atomic) : numberValue(atomic);
}

const NOWHERE: readonly number[] = [];

export class HashIndex {
	/** By family; null where some key has none in it. */
	private readonly tables = new Map<string, Table | null>();
	/** That of all the keys, if they have one. */
	private readonly family: string | undefined;
	private readonly hasFloats: boolean;

	constructor(
		readonly keys: readonly Atomic[],
		/** The position that each key belongs to; by default its own. */
		private readonly positions: readonly number[] | undefined,
		private readonly isGeneral: boolean,
	) {
		const families = new Set(keys.map(familyOf));
		this.family = families.size === 1 ? familyOf(keys[0]) : undefined;
		this.hasFloats = families.has('float');
	}

	/** Undefined if only comparing with each value can tell. */
	find(sought: Atomic): readonly number[] | undefined {
		let family: string | undefined = familyOf(sought);
		if (this.isGeneral && isUntyped(sought)) family = this.family ?? family;
		// Beside a float, a decimal is rounded further than to a double.
		else if (this.hasFloats && isExact(sought)) family = this.family;
		const key = family === undefined ? undefined : keyIn(family, sought, this.isGeneral);
		if (family === undefined || key === undefined) return undefined;
		if (!this.tables.has(family)) this.tables.set(family, this.tabulate(family));
		const table = this.tables.get(family);
		return table ? (table.get(key) ?? NOWHERE) : undefined;
	}

	private tabulate(family: string): Table | null {
		const table: Table = new Map();
		for (const [index, atomic] of this.keys.entries()) {
			const key = keyIn(family, atomic, this.isGeneral);
			if (key === undefined) return null;
			const position = this.positions?.[index] ?? index;
			const known = table.get(key);
			if (known === undefined) table.set(key, [position]);
			else if (known[known.length - 1] !== position) known.push(position);
		}
		return table;
	}
}
