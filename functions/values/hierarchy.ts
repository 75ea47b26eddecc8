// The built-in atomic types (XQuery, 2.5.1), by their local names.

import { type Atomic, typeOf } from '../../src/model/items.js';

/** Each line of descent from the most general type down. */
const LINES = [
	'string normalizedString token language',
	'token NMTOKEN',
	'token Name NCName ID',
	'NCName IDREF',
	'NCName ENTITY',
	'decimal integer long int short byte',
	'integer nonPositiveInteger negativeInteger',
	'integer nonNegativeInteger positiveInteger',
	'nonNegativeInteger unsignedLong unsignedInt unsignedShort unsignedByte',
	'duration yearMonthDuration',
	'duration dayTimeDuration',
	'dateTime dateTimeStamp',
];
const PRIMITIVES =
	`untypedAtomic string boolean decimal float double duration dateTime date time gYearMonth gYear
	gMonthDay gMonth gDay hexBinary base64Binary anyURI QName NOTATION numeric error`.split(/\s+/);
const NUMERIC = ['decimal', 'float', 'double'];

const PARENTS = new Map([
	...PRIMITIVES.map((type) => [type, 'anyAtomicType'] as const),
	...LINES.flatMap((line) =>
		line
			.split(' ')
			.slice(1)
			.map((type, index) => [type, line.split(' ')[index]] as const),
	),
]);

export const ATOMIC_TYPES: readonly string[] = [...PARENTS.keys()];

export function isAtomicType(type: string): boolean {
	return PARENTS.has(type) || type === 'anyAtomicType';
}

export function parentOf(type: string): string | undefined {
	return PARENTS.get(type);
}

export function derivesFrom(type: string, ancestor: string): boolean {
	if (type === 'error' || ancestor === 'anyAtomicType') return true;
	for (let step: string | undefined = type; step !== undefined; step = PARENTS.get(step)) {
		if (step === ancestor || (ancestor === 'numeric' && NUMERIC.includes(step))) return true;
	}
	return false;
}

/** The type that an item of this type has as its `type`. */
export function primitiveOf(type: string): string {
	const parent = PARENTS.get(type) as string;
	return parent === 'anyAtomicType' || type === 'integer' ? type : primitiveOf(parent);
}

/** The most specific type of an item. */
export function ownType(atomic: Atomic): string {
	return (typeof atomic === 'object' && atomic.subtype) || typeOf(atomic);
}
