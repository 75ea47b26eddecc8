import { quote, XPathError } from '../src/errors.js';
import { collapseWhitespace } from '../src/model/characters.js';
import { isNumeric, isStringLike, stringValue, typeOf } from '../src/model/items.js';
import { callWith } from '../src/model/lookup.js';
import { isDoubleLiteral, parseDouble } from '../src/model/numbers.js';
import { fnCollationKey } from './collation-key.js';
import type { Conversions } from './declarations/conversion.js';
import type { Declaration } from './declarations/define.js';
import { fnFormatNumber } from './format-number/index.js';
import { fnJsonDoc } from './json-doc.js';
import { fnJsonToXml } from './json-to-xml.js';
import { fnParseJson } from './parse-json.js';
import { fnParseXml, fnParseXmlFragment } from './parse-xml.js';
import { fnSerialize } from './serialize.js';
import { UNPARSED_TEXT_FUNCTIONS } from './unparsed-text.js';
import { fnXmlToJson } from './xml-to-json.js';

/** The first layer: the five functions and their companions. */
export const CORE_FUNCTIONS: readonly Declaration[] = [
	fnSerialize,
	fnParseJson,
	fnJsonDoc,
	fnJsonToXml,
	fnXmlToJson,
	...UNPARSED_TEXT_FUNCTIONS,
	fnParseXml,
	fnParseXmlFragment,
	fnFormatNumber,
	fnCollationKey,
];

/** Their parameters have no other atomic types than xs:string and xs:numeric. */
export const CORE_CONVERSIONS: Conversions = {
	promote(atomic, type) {
		if (type === 'string' ? isStringLike(atomic) : isNumeric(atomic)) return atomic;
		if (typeOf(atomic) !== 'untypedAtomic') return undefined;
		const text = collapseWhitespace(stringValue(atomic));
		if (isDoubleLiteral(text)) return parseDouble(text);
		throw new XPathError('FORG0001', `${quote(text)} is not a number.`);
	},
	call: callWith,
};
