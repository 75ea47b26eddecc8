// The constructor functions (Functions and Operators, 18).

import { toValue } from '../../src/model/items.js';
import { type Declaration, define } from '../declarations/define.js';
import { cast, castToList, LIST_TYPES } from '../values/cast.js';
import { ATOMIC_TYPES } from '../values/hierarchy.js';

/** The binding follows digits through xs:decimal, and cannot make the engine's items of lists and unions. */
const ENGINES_OWN = new Set(['decimal', 'double', 'numeric', 'boolean', 'error', 'dateTimeStamp']);

/** That of xs:QName needs the namespaces of its query, and xs:NOTATION has none. */
export const CONSTRUCTOR_FUNCTIONS: readonly Declaration[] = [
	...ATOMIC_TYPES.filter((type) => type !== 'QName' && type !== 'NOTATION').map((type) =>
		define(`xs:${type}($value as xs:anyAtomicType?) as xs:${type}?`, {
			inEngine: ENGINES_OWN.has(type) ? [] : [1],
			run: (atomic) => (atomic === undefined ? null : cast(atomic, type)),
		}),
	),
	...Array.from(LIST_TYPES, ([type, itemType]) =>
		define(`xs:${type}($value as xs:anyAtomicType?) as xs:${itemType}*`, {
			inEngine: [],
			run: (atomic) => (atomic === undefined ? null : toValue(castToList(atomic, type))),
		}),
	),
];
