// Learns the numbers by which a build of fontoxpath knows its types.

import type { Registry } from './registry.js';
import { type EngineType, keyOf, property } from './types.js';
import { PRIVATE_NAMESPACE } from './xqueryx.js';

/** The types of items, under the name by which the item model knows them. */
const TYPE_FAMILIES: Readonly<Record<string, string>> = {
	// The engine takes a value of a list type for one item.
	string:
		'string normalizedString token language NMTOKEN Name NCName ID IDREF ENTITY NMTOKENS IDREFS ENTITIES',
	integer:
		'integer long int short byte nonPositiveInteger negativeInteger nonNegativeInteger ' +
		'positiveInteger unsignedLong unsignedInt unsignedShort unsignedByte',
	double: 'double numeric',
	duration: 'duration yearMonthDuration dayTimeDuration',
	dateTime: 'dateTime dateTimeStamp',
	node: 'node() document-node() element() attribute() text() comment() processing-instruction()',
	function: 'function(*)',
	map: 'map(*)',
	array: 'array(*)',
	abstract: 'item() anyAtomicType',
};
const LONE_TYPES =
	'boolean decimal float untypedAtomic anyURI QName date time gYearMonth gYear gMonthDay gMonth ' +
	'gDay hexBinary base64Binary';
const OCCURRENCES = ['', '?', '+', '*'];

export interface ItemTypes {
	readonly numbers: ReadonlyMap<string, number>;
	/** The name and the family of each type, by its number. */
	readonly names: readonly string[];
	readonly families: readonly (string | undefined)[];
	/** `item()*` */
	readonly anything: EngineType;
	/** Such as `string?` or `node()*`. */
	describe(type: EngineType): string;
}

export function learnTypes(registry: Registry): ItemTypes {
	const types = [
		...Object.entries(TYPE_FAMILIES).flatMap(([family, names]) =>
			names.split(' ').map((name) => ({ family, name })),
		),
		...LONE_TYPES.split(' ').map((name) => ({ family: name, name })),
	];
	const signature = [
		...types.map(({ name }) => (name.endsWith(')') ? name : `xs:${name}`)),
		...OCCURRENCES.map((sign) => `item()${sign}`),
	];
	const name = { namespaceURI: PRIVATE_NAMESPACE, localName: 'types' };
	const { entry } = registry.open(name, signature, 'item()');
	const key = keyOf(entry, (value) => value.length === signature.length);
	const learnt = property<EngineType[]>(entry, key);

	const numbers = new Map<string, number>();
	const names: string[] = [];
	const families: string[] = [];
	for (const [index, type] of types.entries()) {
		const number = learnt[index].type;
		numbers.set(type.name, number);
		names[number] = type.name;
		families[number] = type.family;
	}
	const occurrences = learnt.slice(types.length);
	const occurrenceKey = Object.keys(occurrences[0]).find((one) => one !== 'type') as string;
	const signs = new Map(occurrences.map((one, at) => [one[occurrenceKey], OCCURRENCES[at]]));
	return {
		numbers,
		names,
		families,
		anything: occurrences[OCCURRENCES.indexOf('*')],
		describe: (type) => (names[type.type] ?? 'item()') + (signs.get(type[occurrenceKey]) ?? ''),
	};
}
