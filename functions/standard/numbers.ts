// Functions and Operators, 4.4, 14.4.2 and 14.4.5.

import { XPathError } from '../../src/errors.js';
import { describeItem } from '../../src/model/conversion.js';
import { type Atomic, integer, isNumeric } from '../../src/model/items.js';
import type { XPathFunction } from '../context/call-context.js';
import { calculate } from '../values/arithmetic.js';
import { untypedAsDouble } from '../values/cast.js';
import type { Rounding } from '../values/decimal.js';
import { ownType } from '../values/hierarchy.js';
import { absolute, round } from '../values/rounding.js';
import { isOrderedDuration } from '../values/time-operators.js';
import { pure } from './define.js';
import { ATOMICS, atomicOf, INTEGER, ITEMS, maybe } from './parameters.js';

const NUMBER = maybe('numeric');

function rounder(signature: string, rounding: Rounding): XPathFunction {
	return pure(`${signature} as numeric?`, [NUMBER, INTEGER], (number, places = 0) =>
		number === undefined ? null : round(number, places, rounding),
	);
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

export const NUMERIC_FUNCTIONS: readonly XPathFunction[] = [
	pure('abs(value) as numeric?', [NUMBER], (number) =>
		number === undefined ? null : absolute(number),
	),
	rounder('floor(value)', 'floor'),
	rounder('ceiling(value)', 'ceiling'),
	rounder('round(value, precision?)', 'half to ceiling'),
	rounder('round-half-to-even(value, precision?)', 'half to even'),
	pure('sum(values, zero?) as anyAtomicType?', [ATOMICS, ITEMS], (atomics, zero = integer(0)) =>
		atomics.length === 0 ? (atomicOf(zero, 'The zero') ?? null) : total(atomics),
	),
	pure('avg(values) as anyAtomicType?', [ATOMICS], (atomics) =>
		atomics.length === 0 ? null : calculate('div', total(atomics), integer(atomics.length)),
	),
];
