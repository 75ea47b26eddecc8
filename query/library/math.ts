// fn:number, and Functions and Operators, 4.8.

import type { Parameter, XPathFunction } from '../../functions/context/call-context.js';
import { pure } from '../../functions/standard/define.js';
import { DOUBLE, MAYBE_ATOMIC, maybe } from '../../functions/standard/parameters.js';
import { readDouble } from '../../functions/values/lexical.js';
import { type Atomic, isNumeric, numberValue, stringValue, typeOf } from '../../src/model/items.js';
import { fromDefinition, type LibraryFunction } from './callee.js';

const PROMOTED = maybe('double');

const MAYBE_DOUBLE: Parameter<number | undefined> = {
	type: 'double?',
	convert: (value, what) =>
		typeof value === 'number' ? value : (PROMOTED.convert(value, what) as number | undefined),
};

function toNumber(atomic: Atomic | undefined): number {
	if (atomic === undefined) return Number.NaN;
	if (typeof atomic === 'boolean') return Number(atomic);
	if (isNumeric(atomic)) return numberValue(atomic);
	const isText = typeOf(atomic) === 'string' || typeOf(atomic) === 'untypedAtomic';
	return (isText ? readDouble(stringValue(atomic)) : undefined) ?? Number.NaN;
}

/** Unlike JavaScript, IEEE 754 has 1 for any power of 1, and for the infinite powers of -1. */
function power(base: number, exponent: number): number {
	return base === 1 || (base === -1 && Math.abs(exponent) === Number.POSITIVE_INFINITY)
		? 1
		: base ** exponent;
}

/** Reading the digits gives the nearest double, which `**` does not for every whole exponent. */
function powerOfTen(exponent: number): number {
	return Number.isSafeInteger(exponent) ? Number(`1e${exponent}`) : 10 ** exponent;
}

function unary(name: string, compute: (value: number) => number): XPathFunction {
	return pure(`math:${name}(value) as double?`, [MAYBE_DOUBLE], (value) =>
		value === undefined ? null : compute(value),
	);
}

const AS_IN_JAVASCRIPT = [
	'exp',
	'log',
	'log10',
	'sqrt',
	'sin',
	'cos',
	'tan',
	'asin',
	'acos',
	'atan',
] as const;

export const MATH_FUNCTIONS: readonly LibraryFunction[] = [
	pure('number(value?) as double', [MAYBE_ATOMIC], toNumber),
	pure('math:pi() as double', [], () => Math.PI),
	...AS_IN_JAVASCRIPT.map((name) => unary(name, Math[name])),
	unary('exp10', powerOfTen),
	pure('math:pow(x, y) as double?', [MAYBE_DOUBLE, DOUBLE], (base, exponent) =>
		base === undefined ? null : power(base, exponent),
	),
	pure('math:atan2(y, x) as double', [DOUBLE, DOUBLE], Math.atan2),
].map(fromDefinition);
