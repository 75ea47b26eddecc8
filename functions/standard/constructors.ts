// The constructor functions (Functions and Operators, 18).

import { toValue } from '../../src/model/items.js';
import type { XPathFunction } from '../context/call-context.js';
import { cast, castToList, LIST_TYPES } from '../values/cast.js';
import { ATOMIC_TYPES } from '../values/hierarchy.js';
import { pure } from './define.js';
import { MAYBE_ATOMIC } from './parameters.js';

/** That of xs:QName needs the namespaces of its query, and xs:NOTATION has none. */
export const CONSTRUCTOR_FUNCTIONS: readonly XPathFunction[] = [
	...ATOMIC_TYPES.filter((type) => type !== 'QName' && type !== 'NOTATION').map((type) =>
		pure(`xs:${type}(value) as ${type}?`, [MAYBE_ATOMIC], (atomic) =>
			atomic === undefined ? null : cast(atomic, type),
		),
	),
	...Array.from(LIST_TYPES, ([type, itemType]) =>
		pure(`xs:${type}(value) as ${itemType}*`, [MAYBE_ATOMIC], (atomic) =>
			atomic === undefined ? null : toValue(castToList(atomic, type)),
		),
	),
];
