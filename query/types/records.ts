// A map that has been coerced to a record type knows that type.

import { entriesOf } from '../../functions/standard/containers/edited-map.js';
import { mapOf } from '../../functions/standard/containers/map-builder.js';
import { quote, XPathError } from '../../src/errors.js';
import { type Atomic, MapItem, stringValue, type Value } from '../../src/model/items.js';
import type { ExpandedName } from '../../src/model/names.js';
import type { RecordType } from '../syntax/tree.js';

export type ResolvedRecord = RecordType<ExpandedName>;

export class RecordItem extends MapItem {
	constructor(
		readonly type: ResolvedRecord,
		names: readonly string[],
		values: readonly Value[],
	) {
		super(names, values, true);
	}

	override absent(key: Atomic): never {
		throw new XPathError(
			'XPTY0004',
			`The record has no field ${quote(stringValue(key))}; it has ${this.keys.join(', ')}.`,
		);
	}

	override get asJson(): MapItem {
		return mapOf(entriesOf(this).filter(([, value]) => value !== null));
	}
}
