// Small functions of the 4.0 draft, which a query has under that `spec`.

import { quote, XPathError } from '../../src/errors.js';
import { hasStandardEntities, standardEntity } from '../../src/input/xml/standard-entities.js';
import { isXmlCharacter } from '../../src/model/characters.js';
import { asAtomic, asInteger, asMap, asString } from '../../src/model/conversion.js';
import { isNumeric, itemsOf, membersOf } from '../../src/model/items.js';
import type { XPathFunction } from '../context/call-context.js';
import { entriesOf } from './containers/edited-map.js';
import { mapOf } from './containers/map-builder.js';
import { define } from './define.js';

const ESCAPES = new Map(
	Object.entries({ '\\n': '\n', '\\r': '\r', '\\t': '\t', '\\b': '\b', '\\f': '\f' }),
);

const fnChar = define('char(value)', ([items]) => {
	const value = asAtomic(items, 'The character', 'a name or a code point');
	if (isNumeric(value)) {
		const codePoint = asInteger([value], 'The code point');
		if (codePoint <= 0x10ffff && isXmlCharacter(codePoint))
			return [String.fromCodePoint(codePoint)];
		throw new XPathError('FOCH0005', `${codePoint} is not the code point of an XML character.`);
	}
	const name = asString([value], 'The character');
	const character = ESCAPES.get(name) ?? standardEntity(name);
	if (character !== undefined) return [character];
	const cure = hasStandardEntities()
		? ''
		: "; for HTML's names, import 'fontoxpath-serialize/entities'";
	throw new XPathError('FOCH0005', `There is no character named ${quote(name)}${cure}.`);
});

export const DRAFT_FUNCTIONS: readonly XPathFunction[] = [
	fnChar,
	define('void(input?)', () => []),
	define('map:entries(map)', ([map]) =>
		entriesOf(asMap(map, 'The argument')).map((entry) => mapOf([entry])),
	),
	define('map:items(map)', ([map]) => membersOf(asMap(map, 'The argument')).flatMap(itemsOf)),
];
