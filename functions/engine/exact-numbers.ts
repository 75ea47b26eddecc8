// The engine holds every number in a double. An item keeps its identity as it is passed around,
// so the digits that it was read from ride along on it; arithmetic makes a new item without them.

import { XS_NAMESPACE } from '../../src/model/names.js';
import {
	EXACT_DIGITS,
	isDecimalLiteral,
	plainNotation,
	toDigits,
} from '../../src/model/numbers.js';
import { openSlot } from './registry.js';
import type { EngineItem, Fontoxpath } from './types.js';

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

/** Makes xs:decimal#1 keep the digits of its argument. Its result is otherwise the same. */
export function keepDigitsOfDecimals(engine: Fontoxpath, casts: DecimalCasts): void {
	const { entries } = openSlot(engine, XS_NAMESPACE, 'decimal', ['item()'], 'item()');
	const [builtIn] = entries;
	const cast = builtIn.callFunction;
	builtIn.callFunction = (dynamicContext, parameters, staticContext, argument) => {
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
}
