// The types that text may be converted to.

import { parseBoolean } from '../../../src/model/conversion.js';
import { type Atomic, anyInteger, TypedAtomic } from '../../../src/model/items.js';
import { isDecimalLiteral, plainNotation, toDigits } from '../../../src/model/numbers.js';

export const VALUE_TYPES = [
	'string',
	'boolean',
	'integer',
	'decimal',
	'double',
	'numeric',
	'skip',
] as const;
export type ValueType = (typeof VALUE_TYPES)[number];

const DOUBLE = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;

/** From the narrowest. A leading zero or plus sign shows a code, which as a number would lose it. */
const INFERRED: readonly (readonly [ValueType, (text: string) => boolean])[] = [
	['integer', (text) => /^(?:0|-?[1-9]\d*)$/.test(text)],
	['decimal', (text) => isDecimalLiteral(text) && !/^(?:\+|-?0\d)/.test(text)],
	[
		'double',
		(text) => DOUBLE.test(text) && !/^(?:\+|-?0\d)/.test(text) && Number.isFinite(Number(text)),
	],
	['boolean', (text) => parseBoolean(text) !== undefined],
];

export function inferType(texts: readonly string[]): ValueType {
	const values = texts.map((text) => text.trim()).filter((text) => text !== '');
	return (values.length > 0 && INFERRED.find(([, fits]) => values.every(fits))?.[0]) || 'string';
}

function convert(text: string, type: ValueType): Atomic | undefined {
	if (type === 'boolean') return parseBoolean(text);
	if (type === 'double' || !isDecimalLiteral(text)) {
		return (type === 'double' || type === 'numeric') && DOUBLE.test(text)
			? Number(text)
			: undefined;
	}
	const isWhole = !text.includes('.');
	if (type === 'integer' && !isWhole) return undefined;
	if (isWhole && type !== 'decimal') return anyInteger(text);
	return new TypedAtomic('decimal', plainNotation(toDigits(text)));
}

/** Text that is not of the type stays a string, so nothing is lost. */
export function typedValue(text: string, type: ValueType): Atomic {
	return type === 'string' ? text : (convert(text.trim(), type) ?? text);
}
