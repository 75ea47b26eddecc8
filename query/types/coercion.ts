// The function conversion rules (XQuery, 3.1.5.2 and 3.1.5.3).

import type { ExpandedName } from '../../engine/xqueryx.js';
import type { CallContext } from '../../functions/context/definition.js';
import { cast } from '../../functions/standard/arguments.js';
import { XPathError } from '../../src/errors.js';
import { atomize, wrongType } from '../../src/model/conversion.js';
import {
	type Atomic,
	FunctionItem,
	type Item,
	isNumeric,
	itemsOf,
	toValue,
	typeOf,
} from '../../src/model/items.js';
import { isOfType, matches } from './matching.js';
import type { ResolvedSignature, Type } from './subtyping.js';

export function requireType(items: readonly Item[], type: Type, what: string): readonly Item[] {
	if (matches(items, type)) return items;
	throw wrongType(what, `of the type ${type.text}`, items);
}

function promote(atomic: Atomic, name: ExpandedName, context: CallContext): Atomic {
	if (isOfType(atomic, name)) return atomic;
	const [from, to] = [typeOf(atomic), name.localName];
	if (from === 'untypedAtomic' && (to === 'QName' || to === 'NOTATION')) {
		throw new XPathError('XPTY0117', `An untyped value cannot become an xs:${to}.`);
	}
	const isPromoted =
		from === 'untypedAtomic' ||
		(from === 'anyURI' && to === 'string') ||
		(isNumeric(atomic) && (to === 'double' || (to === 'float' && from !== 'double')));
	return isPromoted ? cast(atomic, to === 'numeric' ? 'double' : to, context) : atomic;
}

function coerceFunction(
	item: Item,
	signature: ResolvedSignature,
	what: string,
	context: CallContext,
): Item {
	const { parameters, returns } = signature;
	if (!(item instanceof FunctionItem) || item.arity !== parameters.length) return item;
	const call: FunctionItem['call'] = (...args) => {
		const converted = args.map((value, index) =>
			toValue(coerce(itemsOf(value), parameters[index], 'An argument', context)),
		);
		return coerce(item.call(...converted), returns, `${what}'s result`, context);
	};
	return new FunctionItem(item.name, item.arity, call, undefined, signature);
}

export function coerce(
	items: readonly Item[],
	type: Type,
	what: string,
	context: CallContext,
): readonly Item[] {
	const { item: expected } = type;
	if (expected?.kind === 'atomic') {
		return requireType(
			atomize(items, what).map((one) => promote(one, expected.name, context)),
			type,
			what,
		);
	}
	const signature = expected?.kind === 'function' ? expected.signature : undefined;
	if (signature === undefined) return requireType(items, type, what);
	// A map or an array stays what it is, so only its arity is checked.
	const isUnary = (item: Item): boolean =>
		signature.parameters.length === 1 && typeof item === 'object' && 'members' in item;
	const coerced = items.map((item) => coerceFunction(item, signature, what, context));
	const anyFunctions = { ...type, item: { kind: 'function' as const } };
	return requireType(coerced, coerced.every(isUnary) ? anyFunctions : type, what);
}
