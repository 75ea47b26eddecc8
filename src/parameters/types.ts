// The types that parameters have. Each reads its value from text and from XPath items.

import { quote, XPathError } from '../errors.js';
import { collapseWhitespace, isOneCharacter, tokenize } from '../model/characters.js';
import {
	asAtomic,
	asBoolean,
	asMap,
	asString,
	atomize,
	parseBoolean,
	wrongType,
} from '../model/conversion.js';
import {
	type Atomic,
	type Item,
	isAtomic,
	isStringLike,
	itemsOf,
	memberAt,
	stringValue,
	typeOf,
} from '../model/items.js';
import type { NumberFormatter } from '../model/javascript-values.js';
import { asFormatter } from '../model/lookup.js';
import {
	type Name,
	type PrefixResolver,
	parseEQName,
	uriQualifiedName,
	withoutDefaultNamespace,
} from '../model/names.js';
import { isDecimalLiteral } from '../model/numbers.js';
import type { SpecRules } from '../settings.js';

/** Both readers give undefined for a value that the type does not allow. */
export interface ParameterType<Resolved, Input = Resolved> {
	/** Completes "The parameter … accepts". */
	readonly accepts: string;
	fromText(text: string, resolvePrefix: PrefixResolver): Resolved | undefined;
	/** Throws if the items are of the wrong type. */
	fromItems(items: readonly Item[], what: string, rules: SpecRules): Resolved | undefined;
	/** Reads an array of strings from JavaScript, for the types that are lists. */
	fromList?(tokens: readonly string[], resolvePrefix: PrefixResolver): Resolved | undefined;
	/** Never set: carries the type that JavaScript callers pass. */
	readonly input?: Input;
}

function parseYesNo(text: string): boolean | undefined {
	const token = collapseWhitespace(text);
	return token === 'yes' || token === 'no' ? token === 'yes' : parseBoolean(token);
}

export const yesNo: ParameterType<boolean, boolean | 'yes' | 'no'> = {
	accepts: 'yes, no, true, false, 1 or 0',
	fromText: parseYesNo,
	fromItems: asBoolean,
};

export const yesNoOmit: ParameterType<boolean | 'omit', boolean | 'yes' | 'no' | 'omit'> = {
	accepts: 'yes, no, true, false, 1, 0 or omit',
	fromText: (text) => (collapseWhitespace(text) === 'omit' ? 'omit' : parseYesNo(text)),
	fromItems: asBoolean,
};

/** An xs:string that `parse` checks or converts. */
export function textual<Resolved>(
	accepts: string,
	parse: (text: string) => Resolved | undefined,
): ParameterType<Resolved, string> {
	return { accepts, fromText: parse, fromItems: (items, what) => parse(asString(items, what)) };
}

export const anyString = textual('any string', (text) => text);

/** A string whose whitespace is collapsed. */
export function token(accepts: string, pattern: RegExp): ParameterType<string> {
	return textual(accepts, (text) => pattern.exec(collapseWhitespace(text))?.input);
}

export function numeric(
	accepts: string,
	isAllowed: (value: number) => boolean,
): ParameterType<number> {
	const fromText = (text: string): number | undefined =>
		isDecimalLiteral(text.trim()) && isAllowed(Number(text)) ? Number(text) : undefined;
	return {
		accepts,
		fromText,
		fromItems(items, what) {
			const atomic = asAtomic(items, what, accepts);
			// Doubles pass too, since parameters are often kept in JSON.
			if (!['integer', 'decimal', 'double', 'untypedAtomic'].includes(typeOf(atomic))) {
				throw wrongType(what, accepts, [atomic]);
			}
			return fromText(stringValue(atomic));
		},
	};
}

function qnameOf(atomic: Atomic): Name | undefined {
	return typeof atomic === 'object' ? atomic.name : undefined;
}

export function methodName<const Method extends string>(
	methods: readonly Method[],
): ParameterType<Method> {
	const accepts = `one of ${methods.join(', ')}`;
	const fromText = (text: string): Method | undefined => {
		const localName = collapseWhitespace(text).replace(/^Q\{ ?\}/, '');
		return methods.find((method) => method === localName);
	};
	return {
		accepts,
		fromText,
		fromItems(items, what) {
			const name = qnameOf(asAtomic(items, what, accepts));
			return fromText(name ? uriQualifiedName(name) : asString(items, what));
		},
	};
}

/** `parseToken` reads one member from text, and `readAtomic` one from an item. */
function list<Member>(
	accepts: string,
	parseToken: (text: string, resolvePrefix: PrefixResolver) => Member | undefined,
	readAtomic: (atomic: Atomic, what: string) => Member | undefined,
): ParameterType<readonly Member[], string | readonly string[]> {
	const complete = (members: (Member | undefined)[]): Member[] | undefined =>
		members.includes(undefined) ? undefined : (members as Member[]);
	const fromList = (tokens: readonly string[], resolve: PrefixResolver): Member[] | undefined =>
		complete(tokens.map((text) => parseToken(text, resolve)));
	return {
		accepts,
		fromList,
		fromText: (text, resolvePrefix) => fromList(tokenize(text), resolvePrefix),
		fromItems: (items, what) => complete(atomize(items, what).map((one) => readAtomic(one, what))),
	};
}

export const elementNames = list(
	'element names: local, Q{uri}local, or prefix:local with a declared prefix',
	parseEQName,
	(atomic, what) => {
		const name = qnameOf(atomic);
		if (name === undefined) throw wrongType(what, 'a sequence of xs:QName', [atomic]);
		return name;
	},
);

/** Stands for everything that an ordering does not list. */
export const OTHERS = '*';

function parseAttributeName(text: string, resolvePrefix: PrefixResolver): string | undefined {
	if (text === OTHERS) return OTHERS;
	const name = parseEQName(text, withoutDefaultNamespace(resolvePrefix));
	return name && uriQualifiedName(name);
}

export const attributeNames = list(
	'attribute names, and * for all others',
	parseAttributeName,
	(atomic, what) => {
		const name = qnameOf(atomic);
		if (name !== undefined) return uriQualifiedName(name);
		return parseAttributeName(asString([atomic], what), () => undefined);
	},
);

export const propertyNames = list(
	'property names, and * for all others',
	(text) => text,
	(atomic, what) => asString([atomic], what),
);

/** Replacement strings, by character. */
export type CharacterMap = Readonly<Record<string, string>> | ReadonlyMap<string, string>;

function readMapString(items: readonly Item[], what: string, rules: SpecRules): string {
	if (rules.convertsToStrings) return asString(items, what);
	const [item] = items;
	if (items.length === 1 && isAtomic(item) && typeOf(item) === 'string') return stringValue(item);
	throw wrongType(what, 'an xs:string', items);
}

export const characterMap: ParameterType<
	ReadonlyMap<string, string>,
	CharacterMap | string | readonly (CharacterMap | string)[]
> = {
	accepts: 'a map from single characters to strings',
	fromText: () => undefined,
	fromItems(items, what, rules) {
		const map = asMap(items, what);
		const replacements = new Map<string, string>();
		for (const [index, key] of map.keys.entries()) {
			if (!isStringLike(key)) throw wrongType(`${what}'s key`, 'an xs:string', [key]);
			const character = stringValue(key);
			if (!isOneCharacter(character)) return undefined;
			if (replacements.has(character)) throw duplicateKey(character);
			const value = itemsOf(memberAt(map, index));
			replacements.set(character, readMapString(value, `${what}'s value`, rules));
		}
		return replacements;
	},
};

/** fontoxpath lets a map constructor repeat a key; neither value may be dropped in silence. */
export function duplicateKey(key: string): XPathError {
	return new XPathError('XQDY0137', `The map has the key ${quote(key)} twice.`);
}

export const formatter: ParameterType<(number: Atomic) => string, NumberFormatter> = {
	accepts: 'a function of one argument',
	fromText: () => undefined,
	fromItems: asFormatter,
};
