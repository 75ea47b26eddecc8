// What the function conversion rules do to one atomic item (XPath 3.1, 3.1.5.2).

import { XPathError } from '../../src/errors.js';
import { type Atomic, isNumeric, stringValue, typeOf } from '../../src/model/items.js';
import { sameKey } from '../../src/model/same-key.js';
import { cast, isCastable } from './cast.js';
import { derivesFrom, ownType, primitiveOf } from './hierarchy.js';

export function isOfType(atomic: Atomic, type: string): boolean {
	const own = ownType(atomic);
	return own === type || derivesFrom(own, type);
}

/** Undefined if the item is not of the type, and cannot become so. */
export function promote(atomic: Atomic, type: string): Atomic | undefined {
	const from = typeOf(atomic);
	if (from === 'untypedAtomic' && type === 'string') return stringValue(atomic);
	if (isOfType(atomic, type)) return atomic;
	if (from === 'untypedAtomic' && (type === 'QName' || type === 'NOTATION')) {
		throw new XPathError('XPTY0117', `An untyped value cannot become an xs:${type}.`);
	}
	const isPromoted =
		from === 'untypedAtomic' ||
		(from === 'anyURI' && type === 'string') ||
		(isNumeric(atomic) && (type === 'double' || (type === 'float' && from !== 'double')));
	return isPromoted ? cast(atomic, type) : undefined;
}

const INTERCHANGEABLE = [
	['double', 'float', 'decimal', 'integer'],
	['string', 'anyURI'],
	['hexBinary', 'base64Binary'],
];

/** As `promote`, by the rules of the 4.0 draft: it also casts between kindred types, and relabels. */
export function coerceAtomic(atomic: Atomic, type: string): Atomic | undefined {
	const promoted = promote(atomic, type);
	if (promoted !== undefined || type === 'numeric' || type === 'error') return promoted;
	const [from, to] = [typeOf(atomic), primitiveOf(type)];
	const isKindred =
		to === type &&
		to !== 'integer' &&
		INTERCHANGEABLE.some((kin) => kin.includes(from) && kin.includes(to));
	if (isKindred) return isCastable(atomic, type) ? cast(atomic, type) : undefined;
	const isOfPrimitive = from === to || (from === 'decimal' && to === 'integer');
	if (!isOfPrimitive || !isCastable(atomic, type)) return undefined;
	const relabelled = cast(atomic, type);
	return sameKey(relabelled) === sameKey(atomic) ? relabelled : undefined;
}
