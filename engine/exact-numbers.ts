// The engine holds every number in a double. An item keeps its identity as it is passed around,
// so the digits that it was read from ride along on it; arithmetic makes a new item without them.

import { FN_NAMESPACE, XS_NAMESPACE } from '../src/model/names.js';
import { EXACT_DIGITS, isDecimalLiteral, plainNotation, toDigits } from '../src/model/numbers.js';
import type { ItemTypes } from './item-types.js';
import type { Registry, Signature } from './registry.js';
import { type EngineItem, type EngineSequence, itemsIn, type RegistryEntry } from './types.js';

const DIGITS = Symbol.for('fontoxpath-serialize.digits');

interface ExactItem extends EngineItem {
	readonly [DIGITS]?: string;
}

export function digitsOf(item: ExactItem): string | undefined {
	return item[DIGITS];
}

/** Gives an xs:decimal or xs:integer the digits of `source`, if that is what it was read from. */
export function withDigits(item: EngineItem, source: unknown): ExactItem {
	if (typeof source !== 'string' || source.length <= EXACT_DIGITS) return item;
	const numeral = source.trim();
	if (!isDecimalLiteral(numeral) || Number(numeral) !== item.value) return item;
	return { type: item.type, value: item.value, [DIGITS]: plainNotation(toDigits(numeral)) };
}

function builtIn(registry: Registry, signature: Signature): RegistryEntry {
	const entry = registry.builtIn(signature);
	if (entry === undefined) throw new Error(`it has no function ${signature.localName}`);
	return entry;
}

/** Follows numbers through the engine's casts to xs:decimal. */
export class DecimalCasts {
	/** While a callback runs: the doubles that xs:decimal#1 has made, and so answers for. */
	private made: unknown[] | undefined = undefined;

	constructor(private readonly types: ItemTypes) {}

	/** Makes xs:decimal#1 keep digits, and rounding drop them. The engine sees the same values. */
	track(registry: Registry): void {
		const decimal = builtIn(registry, {
			namespaceURI: XS_NAMESPACE,
			localName: 'decimal',
			arity: 1,
		});
		const cast = decimal.callFunction;
		decimal.callFunction = (dynamic, parameters, statics, argument) => {
			let source: unknown;
			const watched = argument.map((item) => {
				source = digitsOf(item) ?? item.value;
				return item;
			});
			return cast(dynamic, parameters, statics, watched).map((item) => {
				this.made?.push(item.value);
				return withDigits(item, source);
			});
		};

		// These return their argument itself if its double needs no rounding.
		for (const localName of ['round', 'round-half-to-even']) {
			const rounder = builtIn(registry, { namespaceURI: FN_NAMESPACE, localName, arity: 2 });
			const round = rounder.callFunction;
			rounder.callFunction = (...all) => round(...all).map(({ type, value }) => ({ type, value }));
		}
	}

	/**
	 * Runs a callback that gets `text`. In the engine's own queries `cast as` cannot be watched, so a
	 * result of the same value that xs:decimal#1 does not account for is taken for such a cast.
	 */
	follow(text: string, run: () => EngineSequence): EngineItem[] {
		if (text.length <= EXACT_DIGITS) return itemsIn(run());
		const outer = this.made;
		const made: unknown[] = [];
		this.made = made;
		try {
			return itemsIn(run()).map((item) => {
				const family = this.types.families[item.type];
				const couldHold = family === 'decimal' || (family === 'integer' && !text.includes('.'));
				return couldHold && !made.includes(item.value) ? withDigits(item, text) : item;
			});
		} finally {
			this.made = outer;
		}
	}
}
