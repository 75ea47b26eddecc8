// The function conversion rules (XQuery, 3.1.5.2 and 3.1.5.3).

import { promote } from '../../functions/values/promotion.js';
import { atomize, wrongType } from '../../src/model/conversion.js';
import { FunctionItem, type Item, toValue } from '../../src/model/items.js';
import { arityOf, isCallable } from '../../src/model/lookup.js';
import { listOf, type Sequence, sizeOf, sliceOf } from '../../src/model/sequences.js';
import { Closure, type Coerce, forwardingRoutine } from '../runtime/routines.js';
import type { Run } from '../runtime/run.js';
import type { Site } from '../syntax/site.js';
import { itemTest, sequenceTest } from './matching.js';
import { isSubsignature, type ResolvedSignature, signatureOf, type Type } from './subtyping.js';

/** Names the first item that is wrong, or else the number of them. */
function mismatch(sequence: Sequence, type: Type, what: string): Error {
	const fits = type.item && itemTest(type.item);
	const items = sizeOf(sequence) > 1000 ? listOf(sliceOf(sequence, 0, 1000)) : listOf(sequence);
	const wrong = fits && items.find((item) => !fits(item));
	const found = wrong === undefined ? { length: sizeOf(sequence), 0: items[0] } : [wrong];
	return wrongType(what, `of the type ${type.text}`, found);
}

export function checker(type: Type, what: string): Coerce {
	const matches = sequenceTest(type);
	return (sequence) => {
		if (matches(sequence)) return sequence;
		throw mismatch(sequence, type, what);
	};
}

function functionCoercer(
	signature: ResolvedSignature,
	what: string,
	site: Site,
): (item: Item, run: Run) => Item {
	const arity = signature.parameters.length;
	const parameters = signature.parameters.map((type) =>
		coercer(type, `An argument of ${what}`, site),
	);
	const result = coercer(signature.returns, `The result of ${what}`, site);
	return (item, run) => {
		// A map or an array stays what it is, so only its arity is checked.
		if (!isCallable(item) || arityOf(item) !== arity) {
			throw wrongType(what, `a function of ${arity} argument${arity === 1 ? '' : 's'}`, [item]);
		}
		if (!(item instanceof FunctionItem) || item.signature === signature) return item;
		const own = signatureOf(item);
		if (isSubsignature(own, signature) && isSubsignature(signature, own)) return item;
		const isUpdating = item instanceof Closure && item.routine.isUpdating;
		const routine = forwardingRoutine(item.name, arity, site, (args) => args, isUpdating);
		return new Closure(Object.assign(routine, { parameters, result, signature }), [item], run);
	};
}

/** Undefined if every value is of the type. `site` is where the type is declared. */
export function coercer(type: Type, what: string, site: Site): Coerce | undefined {
	const { item: expected } = type;
	if (expected?.kind === 'item' && type.occurrence === '*') return undefined;
	if (expected?.kind === 'function' && expected.signature !== undefined) {
		const check = checker({ ...type, item: { kind: 'function' } }, what);
		const convert = functionCoercer(expected.signature, what.replace(/^The/, 'the'), site);
		return (sequence, run) =>
			toValue(listOf(check(sequence, run)).map((item) => convert(item, run)));
	}
	const check = checker(type, what);
	if (expected?.kind !== 'atomic') return check;
	const matches = sequenceTest(type);
	const convert = (sequence: Sequence): Sequence =>
		toValue(
			atomize(listOf(sequence), what).map((one) => promote(one, expected.name.localName) ?? one),
		);
	return (sequence, run) => (matches(sequence) ? sequence : check(convert(sequence), run));
}
