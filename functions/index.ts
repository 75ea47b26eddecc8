import { fnCollationKey } from './collation-key.js';
import type { XPathFunction } from './context/call-context.js';
import { fnFormatNumber } from './format-number/index.js';
import { fnJsonDoc } from './json-doc.js';
import { fnJsonToXml } from './json-to-xml.js';
import { fnParseJson } from './parse-json.js';
import { fnParseXml, fnParseXmlFragment } from './parse-xml.js';
import { fnSerialize } from './serialize.js';
import { fnUnparsedText, fnUnparsedTextAvailable, fnUnparsedTextLines } from './unparsed-text.js';
import { fnXmlToJson } from './xml-to-json.js';

/** The first layer: the five functions and their companions. */
export const CORE_FUNCTIONS: readonly XPathFunction[] = [
	fnSerialize,
	fnParseJson,
	fnJsonDoc,
	fnJsonToXml,
	fnXmlToJson,
	fnUnparsedText,
	fnUnparsedTextLines,
	fnUnparsedTextAvailable,
	fnParseXml,
	fnParseXmlFragment,
	fnFormatNumber,
	fnCollationKey,
];
