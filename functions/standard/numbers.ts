// Functions and Operators, 4.4, 14.4.2 and 14.4.5.

import { XPathError } from '../../src/errors.js';
import { describeItem } from '../../src/model/conversion.js';
import { type Atomic, integer, isNumeric } from '../../src/model/items.js';
import { type Declaration, define } from '../declarations/define.js';
import { calculate } from '../values/arithmetic.js';
import { untypedAsDouble } from '../values/cast.js';
import type { Rounding } from '../values/decimal.js';
import { ownType } from '../values/hierarchy.js';
import { absolute, round } from '../values/rounding.js';
import { isOrderedDuration } from '../values/time-operators.js';

function rounder(name: string, rounding: Rounding): Declaration {
	return define(`${name}($value as xs:numeric?, $precision as xs:integer := 0) as xs:numeric?`, {
		run: (number, places) => (number === undefined ? null : round(number, places, rounding)),
	});
}

function unary(name: string, compute: (number: Atomic) => Atomic): Declaration {
	return define(`${name}($value as xs:numeric?) as xs:numeric?`, {
		run: (number) => (number === undefined ? null : compute(number)),
	});
}

/** Numbers can be added, and so can durations of one of the two ordered types. */
function total(atomics: readonly Atomic[]): Atomic {
	const first = untypedAsDouble(atomics[0]);
	let sum: Atomic | undefined;
	for (const atomic of atomics) {
		const term = untypedAsDouble(atomic);
		if (typeof sum === 'number' && typeof term === 'number') {
			sum += term;
			continue;
		}
		const fits = isOrderedDuration(first) ? ownType(term) === ownType(first) : isNumeric(term);
		if (!fits) throw new XPathError('FORG0006', `This sum cannot take ${describeItem(term)}.`);
		sum = sum === undefined ? term : calculate('+', sum, term);
	}
	return sum as Atomic;
}

export const NUMERIC_FUNCTIONS: readonly Declaration[] = [
	unary('abs', absolute),
	unary('floor', (number) => round(number, 0, 'floor')),
	unary('ceiling', (number) => round(number, 0, 'ceiling')),
	rounder('round', 'half to ceiling'),
	rounder('round-half-to-even', 'half to even'),
	define(
		'sum($values as xs:anyAtomicType*, $zero as xs:anyAtomicType? := 0) as xs:anyAtomicType?',
		{
			aggregates: true,
			returns: { 1: 'xs:anyAtomicType' },
			run: (atomics, zero) => (atomics.length === 0 ? zero : total(atomics)),
		},
	),
	define('avg($values as xs:anyAtomicType*) as xs:anyAtomicType?', {
		aggregates: true,
		run: (atomics) =>
			atomics.length === 0 ? null : calculate('div', total(atomics), integer(atomics.length)),
	}),
];
