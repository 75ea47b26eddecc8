// What the function conversion rules do to one atomic item (XPath 3.1, 3.1.5.2).

import { XPathError } from '../../src/errors.js';
import { type Atomic, isNumeric, typeOf } from '../../src/model/items.js';
import { cast } from './cast.js';
import { derivesFrom, ownType } from './hierarchy.js';

export function isOfType(atomic: Atomic, type: string): boolean {
	const own = ownType(atomic);
	return own === type || derivesFrom(own, type);
}

/** Undefined if the item is not of the type, and cannot become so. */
export function promote(atomic: Atomic, type: string): Atomic | undefined {
	if (isOfType(atomic, type)) return atomic;
	const from = typeOf(atomic);
	if (from === 'untypedAtomic' && (type === 'QName' || type === 'NOTATION')) {
		throw new XPathError('XPTY0117', `An untyped value cannot become an xs:${type}.`);
	}
	const isPromoted =
		from === 'untypedAtomic' ||
		(from === 'anyURI' && type === 'string') ||
		(isNumeric(atomic) && (type === 'double' || (type === 'float' && from !== 'double')));
	return isPromoted ? cast(atomic, type) : undefined;
}
