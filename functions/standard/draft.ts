// Small functions of the 4.0 draft, which a query has under that `spec`.

import { quote, XPathError } from '../../src/errors.js';
import { hasStandardEntities, standardEntity } from '../../src/input/xml/standard-entities.js';
import { isXmlCharacter } from '../../src/model/characters.js';
import { asInteger, asString } from '../../src/model/conversion.js';
import type { Atomic } from '../../src/model/items.js';
import { isNumeric, membersOf, toValue } from '../../src/model/items.js';
import { concatenate } from '../../src/model/sequences.js';
import { type Declaration, define } from '../declarations/define.js';
import { entriesOf } from './containers/edited-map.js';
import { mapOf } from './containers/map-builder.js';

const ESCAPES = new Map(
	Object.entries({ '\\n': '\n', '\\r': '\r', '\\t': '\t', '\\b': '\b', '\\f': '\f' }),
);

export function characterFor(value: Atomic): string {
	if (isNumeric(value)) {
		const codePoint = asInteger([value], 'The code point');
		if (codePoint <= 0x10ffff && isXmlCharacter(codePoint)) return String.fromCodePoint(codePoint);
		throw new XPathError('FOCH0005', `${codePoint} is not the code point of an XML character.`);
	}
	const name = asString([value], 'The character');
	const character = ESCAPES.get(name) ?? standardEntity(name);
	if (character !== undefined) return character;
	const cure = hasStandardEntities()
		? ''
		: "; for HTML's names, import 'fontoxpath-serialize/entities'";
	throw new XPathError('FOCH0005', `There is no character named ${quote(name)}${cure}.`);
}

export const DRAFT_FUNCTIONS: readonly Declaration[] = [
	define('char($value as xs:anyAtomicType) as xs:string', { run: characterFor }),
	define('void($input as item()* := ()) as empty-sequence()', { run: () => null }),
	define('map:entries($map as map(*)) as map(*)*', {
		run: (map) => toValue(entriesOf(map).map((entry) => mapOf([entry]))),
	}),
	define('map:items($map as map(*)) as item()*', { run: (map) => concatenate(membersOf(map)) }),
];
