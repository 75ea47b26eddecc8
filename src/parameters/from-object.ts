import { quote, XPathError } from '../errors.js';
import { tokenize } from '../model/characters.js';
import { itemsOf } from '../model/items.js';
import { fromJavaScript } from '../model/javascript-values.js';
import { type PrefixResolver, parseEQName, withoutDefaultNamespace } from '../model/names.js';
import type { SpecRules } from '../settings.js';
import { setFromItems, setFromText, setParameter, unknownParameter } from './read.js';
import {
	findParameter,
	PARAMETERS,
	type ParameterValues,
	type SerializationParameters,
} from './table.js';
import type { CharacterMap } from './types.js';

export type NamedCharacterMaps = Readonly<Record<string, CharacterMap>>;

/** Where maps share a character the last one wins, as in XSLT. */
function combineCharacterMaps(maps: readonly unknown[], named: NamedCharacterMaps): unknown {
	const entries = maps.flatMap((mapOrName) => {
		if (typeof mapOrName === 'string' && !Object.hasOwn(named, mapOrName)) {
			throw new XPathError('SEPM0016', `There is no character map named ${quote(mapOrName)}.`);
		}
		const map = typeof mapOrName === 'string' ? named[mapOrName] : mapOrName;
		if (typeof map !== 'object' || map === null) {
			throw new XPathError('XPTY0004', 'A character map must be an object or a Map.');
		}
		return map instanceof Map ? [...map] : Object.entries(map);
	});
	return new Map(entries);
}

/** Parameters from JavaScript or the command line. Any of them may be given as its text. */
export function parametersFromObject(
	parameters: SerializationParameters | undefined,
	rules: SpecRules,
	resolvePrefix: PrefixResolver,
	namedMaps: NamedCharacterMaps = {},
): ParameterValues {
	const values: ParameterValues = {};
	if (parameters === undefined || parameters === null) return values;
	if (typeof parameters !== 'object' || Symbol.iterator in parameters) {
		throw new XPathError('XPTY0004', 'The parameters must be a plain object.');
	}
	for (const [key, given] of Object.entries(parameters as Record<string, unknown>)) {
		const expanded = parseEQName(
			key.startsWith('{') ? `Q${key}` : key,
			withoutDefaultNamespace(resolvePrefix),
		);
		const name = expanded && findParameter(expanded.namespaceURI, expanded.localName);
		if (name === undefined) throw unknownParameter(key, 'SEPM0016');

		const { fromList } = PARAMETERS[name];
		// As text, character maps are given by their names.
		const value =
			name === 'use-character-maps' && typeof given === 'string' ? tokenize(given) : given;
		if (typeof value === 'string') {
			setFromText(values, name, value, resolvePrefix);
		} else if (Array.isArray(value) && fromList !== undefined) {
			const list = fromList(value.map(String), resolvePrefix);
			setParameter(values, name, list, () => quote(value.join(' ')));
		} else {
			const isMapList = name === 'use-character-maps' && Array.isArray(value);
			const data = isMapList ? combineCharacterMaps(value, namedMaps) : value;
			setFromItems(values, name, itemsOf(fromJavaScript(data)), rules);
		}
	}
	return values;
}
