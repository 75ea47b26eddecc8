// Finds the values that may be equal to a given one, by the rules of `=` or of `eq`.

import { isUntyped } from '../../functions/values/cast.js';
import { readDouble } from '../../functions/values/lexical.js';
import {
	type Atomic,
	isNumeric,
	isStringLike,
	numberValue,
	stringValue,
	typeOf,
} from '../../src/model/items.js';

/** The positions that have each key, in order. */
type Table = Map<string | number, number[]>;

/** Decimals that differ may share a double, so what is found must still be compared. */
function asNumber(atomic: Atomic, castsUntyped: boolean): number | undefined {
	if (isUntyped(atomic)) return castsUntyped ? readDouble(stringValue(atomic)) : undefined;
	// Beside a float, a decimal is rounded further than to a double.
	return isNumeric(atomic) && typeOf(atomic) !== 'float' ? numberValue(atomic) : undefined;
}

/** An untyped value beside a URI would lose its outer whitespace. */
function asText(atomic: Atomic): string | undefined {
	return isStringLike(atomic) && typeOf(atomic) !== 'anyURI' ? stringValue(atomic) : undefined;
}

const NOWHERE: readonly number[] = [];

export class HashIndex {
	/** Null where some value would not compare so, and might be an error. */
	private byText: Table | null | undefined = undefined;
	private byNumber: Table | null | undefined = undefined;
	private readonly hasOnlyNumbers: boolean;

	constructor(
		private readonly keys: readonly Atomic[],
		/** The position that each key belongs to. */
		private readonly positions: readonly number[],
		private readonly isGeneral: boolean,
	) {
		this.hasOnlyNumbers = keys.every(isNumeric);
	}

	/** Undefined if only comparing with each value can tell. */
	find(sought: Atomic): readonly number[] | undefined {
		const { isGeneral } = this;
		const text = asText(sought);
		if (text !== undefined && !this.hasOnlyNumbers) {
			if (this.byText === undefined) this.byText = this.tabulate(asText);
			return this.byText === null ? undefined : (this.byText.get(text) ?? NOWHERE);
		}
		const number = asNumber(sought, isGeneral);
		if (number === undefined) return undefined;
		if (this.byNumber === undefined)
			this.byNumber = this.tabulate((key) => asNumber(key, isGeneral));
		return this.byNumber === null ? undefined : (this.byNumber.get(number) ?? NOWHERE);
	}

	private tabulate(keyOf: (atomic: Atomic) => string | number | undefined): Table | null {
		const table: Table = new Map();
		for (const [index, atomic] of this.keys.entries()) {
			const key = keyOf(atomic);
			if (key === undefined) return null;
			const position = this.positions[index];
			const known = table.get(key);
			if (known === undefined) table.set(key, [position]);
			else if (known[known.length - 1] !== position) known.push(position);
		}
		return table;
	}
}
