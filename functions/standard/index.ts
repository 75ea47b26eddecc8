import { callWith } from '../../src/model/lookup.js';
import type { Conversions } from '../declarations/conversion.js';
import type { Declaration } from '../declarations/define.js';
import { promote } from '../values/promotion.js';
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
import { SEARCH_FUNCTIONS } from './order/substrings.js';
import { REGEX_FUNCTIONS } from './regex/functions.js';
import { STRING_FUNCTIONS, stringOf } from './strings.js';
import { URI_FUNCTIONS } from './uris.js';

/** The second layer: what fontoxpath lacks, gets wrong, or does in quadratic time. */
export const STANDARD_FUNCTIONS: readonly Declaration[] = [
	...ARRAY_FUNCTIONS,

	...CONSTRUCTOR_FUNCTIONS,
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

export const STANDARD_CONVERSIONS: Conversions = { promote, stringOf, call: callWith };
