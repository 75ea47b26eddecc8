import type { XPathFunction } from '../context/definition.js';
import { CORE_FUNCTIONS } from '../index.js';
import { ARRAY_FUNCTIONS } from './containers/arrays.js';
import { MAP_FUNCTIONS } from './containers/maps.js';
import { CSV_FUNCTIONS } from './csv/functions.js';
import { DATE_FUNCTIONS } from './dates/functions.js';
import { DOCUMENT_FUNCTIONS } from './documents.js';
import { ELEMENT_TO_MAP_FUNCTIONS } from './element-to-map/functions.js';
import { ERROR_FUNCTIONS } from './errors.js';
import { HIGHER_ORDER_FUNCTIONS } from './higher-order.js';
import { NODE_FUNCTIONS } from './nodes.js';
import { fnFormatInteger } from './numbering/format-integer.js';
import { ORDER_FUNCTIONS } from './order/functions.js';
import { COMPARING_FUNCTIONS, SEARCH_FUNCTIONS } from './order/substrings.js';
import { REGEX_FUNCTIONS } from './regex/functions.js';
import { STRING_FUNCTIONS } from './strings.js';
import { SUM_FUNCTIONS } from './sums.js';
import { URI_FUNCTIONS } from './uris.js';

/** The first layer, and the second: what fontoxpath lacks, gets wrong, or does in quadratic time. */
export const STANDARD_FUNCTIONS: readonly XPathFunction[] = [
	...CORE_FUNCTIONS,
	...ARRAY_FUNCTIONS,
	...COMPARING_FUNCTIONS,
	...CSV_FUNCTIONS,
	...DATE_FUNCTIONS,
	...DOCUMENT_FUNCTIONS,
	...ELEMENT_TO_MAP_FUNCTIONS,
	...ERROR_FUNCTIONS,
	...HIGHER_ORDER_FUNCTIONS,
	...MAP_FUNCTIONS,
	...NODE_FUNCTIONS,
	...ORDER_FUNCTIONS,
	...REGEX_FUNCTIONS,
	...SEARCH_FUNCTIONS,
	...STRING_FUNCTIONS,
	...SUM_FUNCTIONS,
	...URI_FUNCTIONS,
	fnFormatInteger,
];
