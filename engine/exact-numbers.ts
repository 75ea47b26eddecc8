// The engine holds every number in a double. An item keeps its identity as it is passed around,
// so the digits that it was read from ride along on it; arithmetic makes a new item without them.

import { FN_NAMESPACE, XS_NAMESPACE } from '../src/model/names.js';
import { EXACT_DIGITS, isDecimalLiteral, plainNotation, toDigits } from '../src/model/numbers.js';
import { openSlot } from './registry.js';
import type { EngineItem, Fontoxpath, RegistryEntry } from './types.js';

const DIGITS = Symbol('digits');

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

/** Counts the calls of xs:decimal#1. */
export interface DecimalCasts {
	count: number;
}

function builtIn(
	engine: Fontoxpath,
	namespaceURI: string,
	localName: string,
	arity: number,
): RegistryEntry {
	const { entries } = openSlot(engine, namespaceURI, localName, [], 'item()');
	const entry = entries.find((candidate) => candidate.arity === arity);
	if (entry === undefined) throw new Error(`it has no function ${localName}`);
	return entry;
}

/** Makes xs:decimal#1 keep digits, and rounding drop them. The engine sees the same values. */
export function trackDigits(engine: Fontoxpath, casts: DecimalCasts): void {
	const decimal = builtIn(engine, XS_NAMESPACE, 'decimal', 1);
	// These return their argument itself if its double needs no rounding.
	const rounders = ['round', 'round-half-to-even'].map((name) =>
		builtIn(engine, FN_NAMESPACE, name, 2),
	);

	const cast = decimal.callFunction;
	decimal.callFunction = (dynamicContext, parameters, staticContext, argument) => {
		let source: unknown;
		const watched = argument.map((item) => {
			source = digitsOf(item) ?? item.value;
			return item;
		});
		casts.count++;
		return cast(dynamicContext, parameters, staticContext, watched).map((item) =>
			withDigits(item, source),
		);
	};

	for (const rounder of rounders) {
		const round = rounder.callFunction;
		rounder.callFunction = (...all) => round(...all).map(({ type, value }) => ({ type, value }));
	}
}
