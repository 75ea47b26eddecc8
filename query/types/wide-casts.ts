// The casts of the 4.0 draft: to choices, enumerations, maps, arrays and records, and of sequences.

import { entriesOf } from '../../functions/standard/containers/edited-map.js';
import { mapOf } from '../../functions/standard/containers/map-builder.js';
import { cast, castToString } from '../../functions/values/cast.js';
import { quote, XPathError } from '../../src/errors.js';
import { atomize, describeItem, wrongType } from '../../src/model/conversion.js';
import {
	ArrayItem,
	type Atomic,
	type Item,
	isAtomic,
	MapItem,
	membersOf,
	toValue,
	type Value,
} from '../../src/model/items.js';
import { lookUp } from '../../src/model/lookup.js';
import type { PrefixResolver } from '../../src/model/names.js';
import { listOf, type Sequence } from '../../src/model/sequences.js';
import { withoutJsonNodes } from '../json-nodes/node.js';
import { attempt } from '../plans/variables.js';
import { itemTest } from './matching.js';
import { RecordItem } from './records.js';
import {
	allowsEmpty,
	allowsMany,
	isGeneralizedAtomic,
	type ResolvedItemType,
	type Type,
} from './subtyping.js';

function castItem(item: Item, type: ResolvedItemType, prefixes: PrefixResolver): Item {
	const within = (value: Value, inner: Type | undefined): Value =>
		inner ? castSequence(value, inner, prefixes) : value;
	if (type.kind === 'atomic' && isAtomic(item) && type.name.localName !== 'anyAtomicType')
		return cast(item, type.name.localName, prefixes);
	const mayStay = type.kind !== 'record' && !(type.kind === 'choice' && typeof item === 'string');
	if (mayStay && itemTest(type)(item)) return item;
	if (type.kind === 'enum' && isAtomic(item)) {
		const text = castToString(item);
		if (type.values.includes(text)) return text;
		throw new XPathError(
			'FORG0001',
			`${quote(text)} is none of ${type.values.map(quote).join(', ')}.`,
		);
	}
	if (type.kind === 'choice') {
		for (const option of type.options) {
			const result = attempt(() => castItem(item, option, prefixes));
			if (result !== undefined) return result;
		}
		throw new XPathError(
			isAtomic(item) ? 'FORG0001' : 'XPTY0155',
			`No type of the choice takes ${describeItem(item)}.`,
		);
	}
	if (type.kind === 'array' && item instanceof ArrayItem)
		return new ArrayItem(membersOf(item).map((member) => within(member, type.value)));
	if (type.kind === 'map' && type.key && item instanceof MapItem) {
		const { key: keyType } = type;
		const map = mapOf(
			entriesOf(item).map(([key, value]) => [
				castItem(key, keyType, prefixes) as Atomic,
				within(value, type.value),
			]),
		);
		if (map.size === item.size) return map;
		throw new XPathError('XQDY0137', 'Two keys of the map are the same once they are cast.');
	}
	if (type.kind === 'record' && type.fields && item instanceof MapItem) {
		const { fields } = type;
		return new RecordItem(
			type,
			fields.map(({ name }) => name),
			fields.map((field) => within(lookUp(item, field.name) ?? null, field.type)),
		);
	}
	throw new XPathError('XPTY0004', `There is no such cast of ${describeItem(item)}.`);
}

export function castSequence(value: Sequence, type: Type, prefixes: PrefixResolver): Value {
	const { item: target } = type;
	const what = 'What is cast';
	const items =
		target && isGeneralizedAtomic(target)
			? atomize(listOf(value), what)
			: listOf(withoutJsonNodes(value));
	const fits =
		items.length === 0 ? allowsEmpty(type) : target && (items.length === 1 || allowsMany(type));
	if (!fits) throw wrongType(what, `as many items as ${type.text} has`, items);
	return toValue(items.map((item) => castItem(item, target as ResolvedItemType, prefixes)));
}
