// Converts atomic items between the engine and the item model.

import { type Atomic, anyInteger, exactNumber, TypedAtomic } from '../src/model/items.js';
import { lexicalName, type Name } from '../src/model/names.js';
import {
	decimalToString,
	doubleToString,
	parseDouble,
	shortestFloat,
} from '../src/model/numbers.js';
import { detached } from '../src/model/tree-events.js';
import { digitsOf, withDigits } from './exact-numbers.js';
import type { Internals } from './internals.js';
import type { EngineItem } from './types.js';

type QNameClass = new (prefix: string, namespaceURI: string, localName: string) => object;

export function toName(qname: unknown): Name {
	const { prefix, localName, namespaceURI } = qname as Partial<Name>;
	return { prefix: prefix ?? '', localName: localName ?? '', namespaceURI: namespaceURI ?? '' };
}

/** The engine keeps seconds in a double, and writes them as JavaScript does. */
function withoutNoise(text: string): string {
	return text.replace(/\d+(?:\.\d+)?e-\d+|\d+\.\d+/, (seconds) => {
		const digits = decimalToString(Number(Number(seconds).toFixed(9)));
		return !text.includes('P') && Number(digits) < 10 ? `0${digits}` : digits;
	});
}

function textOf(item: EngineItem, family: string): string {
	const { value } = item;
	switch (family) {
		case 'integer':
		case 'decimal':
			return digitsOf(item) ?? decimalToString(value as number);
		case 'float':
			return doubleToString(shortestFloat(value as number));
		case 'dateTime':
		case 'time':
		case 'duration':
			return withoutNoise(String(value));
		case 'hexBinary':
			return String(value).toUpperCase();
		case 'base64Binary':
			return String(value).replaceAll(' ', '');
		default:
			return String(value);
	}
}

export class AtomicItems {
	private readonly string: number;
	private readonly double: number;
	private readonly boolean: number;

	constructor(private readonly internals: Internals) {
		[this.string, this.double, this.boolean] = ['string', 'double', 'boolean'].map(
			(name) => internals.types.numbers.get(name) as number,
		);
	}

	read(item: EngineItem, family: string): Atomic {
		const { type, value } = item;
		if (type === this.string) return String(value);
		if (family === 'boolean' || family === 'double') return value as boolean | number;
		if (family === 'QName') {
			const name = toName(value);
			return new TypedAtomic(family, lexicalName(name), item, name);
		}
		const isExact = family === 'integer' || family === 'decimal';
		// The engine's arithmetic may give one of these that is INF or NaN.
		if (isExact && !Number.isFinite(value) && !digitsOf(item)) return value as number;
		const subtype = this.internals.types.names[type];
		const text = textOf(item, family);
		if (family !== 'integer') return new TypedAtomic(family, text, item, undefined, subtype);
		return text.includes('.') ? exactNumber(text) : anyInteger(text, subtype);
	}

	/** Undefined for a type whose values only the engine can make. */
	write(atomic: Atomic): EngineItem | undefined {
		if (typeof atomic === 'string') return { type: this.string, value: detached(atomic) };
		if (typeof atomic === 'number') return { type: this.double, value: atomic };
		if (typeof atomic === 'boolean') return { type: this.boolean, value: atomic };
		if ('origin' in atomic && atomic.origin !== undefined) return atomic.origin as EngineItem;

		const { text, name } = atomic;
		const type = this.internals.types.numbers.get(atomic.subtype ?? atomic.type) as number;
		if (name !== undefined) {
			const QName = (this.internals.samples.QName.value as object).constructor as QNameClass;
			return { type, value: new QName(name.prefix, name.namespaceURI, name.localName) };
		}
		switch (atomic.type) {
			case 'integer':
			case 'decimal':
				return withDigits({ type, value: Number(text) }, text);
			case 'float':
				return { type, value: parseDouble(text) };
			case 'string':
			case 'untypedAtomic':
			case 'anyURI':
			case 'hexBinary':
			case 'base64Binary':
				return { type, value: text };
			default:
				return undefined;
		}
	}
}
