// The engine's sum and avg know neither durations nor arrays. Numbers are still added by it.

import { XPathError } from '../../src/errors.js';
import { atomize } from '../../src/model/conversion.js';
import { parseDuration } from '../../src/model/date-time.js';
import { type Atomic, TypedAtomic, typeOf } from '../../src/model/items.js';
import { FN_NAMESPACE } from '../../src/model/names.js';
import { decimalToString } from '../../src/model/numbers.js';
import type { XPathFunction } from '../context/definition.js';
import { define, optional } from './define.js';
import { asOptionalAtomic } from './strings.js';

function addDurations(atomics: readonly Atomic[], divisor: number): TypedAtomic {
	const { subtype } = atomics[0] as TypedAtomic;
	if (
		subtype === 'duration' ||
		!atomics.every((one) => one instanceof TypedAtomic && one.subtype === subtype)
	) {
		throw new XPathError(
			'FORG0006',
			'Only durations of one of the two ordered types can be added.',
		);
	}
	const unit = subtype === 'yearMonthDuration' ? 'months' : 'seconds';
	const total =
		(atomics as TypedAtomic[]).reduce((sum, { text }) => sum + parseDuration(text)[unit], 0) /
		divisor;
	const amount =
		unit === 'months' ? `${Math.abs(Math.round(total))}M` : `T${decimalToString(Math.abs(total))}S`;
	return new TypedAtomic(
		'duration',
		`${total < 0 ? '-' : ''}P${amount}`,
		undefined,
		undefined,
		subtype,
	);
}

function aggregate(signature: string, localName: 'sum' | 'avg'): XPathFunction {
	return define(signature, ([items, zero], context) => {
		const atomics = atomize(items, 'The input');
		if (atomics.length === 0 && zero !== undefined)
			return optional(asOptionalAtomic(zero, 'The zero'));
		if (atomics.length === 0 || typeOf(atomics[0]) !== 'duration') {
			return context.callBuiltIn({ namespaceURI: FN_NAMESPACE, localName }, [atomics]);
		}
		return [addDurations(atomics, localName === 'avg' ? atomics.length : 1)];
	});
}

export const SUM_FUNCTIONS: readonly XPathFunction[] = [
	aggregate('sum(values, zero?)', 'sum'),
	aggregate('avg(values)', 'avg'),
];
