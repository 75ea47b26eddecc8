// fn:number, and Functions and Operators, 4.8.

import { readDouble } from '../../functions/values/lexical.js';
import { type Atomic, isNumeric, numberValue, stringValue, typeOf } from '../../src/model/items.js';
import { define, type LibraryFunction } from './define.js';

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

function unary(name: string, compute: (value: number) => number): LibraryFunction {
	return define(`math:${name}($value as xs:double?) as xs:double?`, {
		run: (value) => (value === undefined ? null : compute(value)),
	});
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
	define('number($value as xs:anyAtomicType? := .) as xs:double', { run: toNumber }),
	define('math:pi() as xs:double', { run: () => Math.PI }),
	...AS_IN_JAVASCRIPT.map((name) => unary(name, Math[name])),
	unary('exp10', powerOfTen),
	define('math:pow($x as xs:double?, $y as xs:numeric) as xs:double?', {
		run: (base, exponent) => (base === undefined ? null : power(base, numberValue(exponent))),
	}),
	define('math:atan2($y as xs:double, $x as xs:double) as xs:double', { run: Math.atan2 }),
];
