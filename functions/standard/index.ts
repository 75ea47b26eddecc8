import type { XPathFunction } from '../context/call-context.js';
import { CORE_FUNCTIONS } from '../index.js';
import { CONSTRUCTOR_FUNCTIONS } from './constructors.js';
import { ARRAY_FUNCTIONS } from './containers/arrays.js';
import { MAP_FUNCTIONS } from './containers/maps.js';
import { CSV_FUNCTIONS } from './csv/functions.js';
import { DATE_FUNCTIONS } from './dates/functions.js';
import { DOCUMENT_FUNCTIONS } from './documents.js';
import { ELEMENT_TO_MAP_FUNCTIONS } from './element-to-map/functions.js';
import { ERROR_FUNCTIONS } from './errors.js';
import { HIGHER_ORDER_FUNCTIONS } from './higher-order.js';
import { HTML_FUNCTIONS } from './html.js';
import { ID_FUNCTIONS } from './ids.js';
import { NODE_FUNCTIONS } from './nodes.js';
import { fnFormatInteger } from './numbering/format-integer.js';
import { NUMERIC_FUNCTIONS } from './numbers.js';
import { ORDER_FUNCTIONS } from './order/functions.js';
import { COMPARING_FUNCTIONS, SEARCH_FUNCTIONS } from './order/substrings.js';
import { REGEX_FUNCTIONS } from './regex/functions.js';
import { STRING_FUNCTIONS } from './strings.js';
import { URI_FUNCTIONS } from './uris.js';

/** The binding follows digits through xs:decimal, and cannot make the engine's items of the last four. */
const LEFT_TO_THE_ENGINE =
	/^(?:decimal|double|numeric|boolean|error|dateTimeStamp|NMTOKENS|IDREFS|ENTITIES)$/;

/** The first layer, and the second: what fontoxpath lacks, gets wrong, or does in quadratic time. */
export const STANDARD_FUNCTIONS: readonly XPathFunction[] = [
	...CORE_FUNCTIONS,
	...ARRAY_FUNCTIONS,
	...COMPARING_FUNCTIONS,
	...CONSTRUCTOR_FUNCTIONS.filter(({ localName }) => !LEFT_TO_THE_ENGINE.test(localName)),
	...CSV_FUNCTIONS,
	...DATE_FUNCTIONS,
	...DOCUMENT_FUNCTIONS,
	...ELEMENT_TO_MAP_FUNCTIONS,
	...ERROR_FUNCTIONS,
	...HIGHER_ORDER_FUNCTIONS,
	...HTML_FUNCTIONS,
	...ID_FUNCTIONS,
	...MAP_FUNCTIONS,
	...NODE_FUNCTIONS,
	...NUMERIC_FUNCTIONS,
	...ORDER_FUNCTIONS,
	...REGEX_FUNCTIONS,
	...SEARCH_FUNCTIONS,
	...STRING_FUNCTIONS,
	...URI_FUNCTIONS,
	fnFormatInteger,
];
