// The built-in atomic types (XQuery, 2.5.1), by their local names.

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

/** The types that only a cast can name. */
export const LIST_TYPES = ['NMTOKENS', 'IDREFS', 'ENTITIES'];

export function isAtomicType(type: string): boolean {
	return PARENTS.has(type) || type === 'anyAtomicType';
}

export function derivesFrom(type: string, ancestor: string): boolean {
	if (type === 'error' || ancestor === 'anyAtomicType') return true;
	for (let step: string | undefined = type; step !== undefined; step = PARENTS.get(step)) {
		if (step === ancestor || (ancestor === 'numeric' && NUMERIC.includes(step))) return true;
	}
	return false;
}
