import { CODEPOINT_COLLATION } from '../../../functions/collation-key.js';
import {
	type Collation,
	findCollation,
	unknownCollation,
} from '../../../functions/standard/order/collations.js';
import type { Collated } from '../../syntax/tree.js';
import type { Scope } from '../scope.js';

export function collationOf({ collation }: Collated, scope: Scope): Collation {
	const uri = collation?.uri ?? scope.statics.defaultCollation ?? CODEPOINT_COLLATION;
	const found = findCollation(uri, scope.module.baseUri);
	if (found === undefined) throw scope.error('XQST0076', unknownCollation(uri), collation?.at ?? 0);
	return found;
}
