// The coercion rules of the 4.0 draft.

import { entriesOf } from '../../functions/standard/containers/edited-map.js';
import { mapOf } from '../../functions/standard/containers/map-builder.js';
import { coerceAtomic } from '../../functions/values/promotion.js';
import { quote, XPathError } from '../../src/errors.js';
import { atomize, wrongType } from '../../src/model/conversion.js';
import {
	ArrayItem,
	type Atomic,
	FunctionItem,
	type Item,
	isAtomic,
	isStringLike,
	itemsOf,
	MapItem,
	membersOf,
	stringValue,
} from '../../src/model/items.js';
import { arityOf, isCallable, lookUp } from '../../src/model/lookup.js';
import { concatenate, listOf, plainValue, type Sequence } from '../../src/model/sequences.js';
import { JsonNode } from '../json-nodes/node.js';
import type { Language } from '../language.js';
import { attempt } from '../plans/variables.js';
import { Closure, type Coerce, forwardingRoutine } from '../runtime/routines.js';
import type { Run } from '../runtime/run.js';
import type { Site } from '../syntax/site.js';
import { checker, coercer } from './coercion.js';
import { itemTest, sequenceTest } from './matching.js';
import { RecordItem, type ResolvedRecord } from './records.js';
import {
	isGeneralizedAtomic,
	isSubsignature,
	type ResolvedItemType,
	type ResolvedSignature,
	signatureOf,
	type Type,
} from './subtyping.js';

/** Undefined if the item cannot become one of the type. */
type CoerceItem = (item: Item, run: Run) => Sequence | undefined;

function functionCoercer(signature: ResolvedSignature, what: string, site: Site): CoerceItem {
	const arity = signature.parameters.length;
	const own = what.replace(/^The/, 'the');
	const parameters = signature.parameters.map((type) =>
		lazily(type, `An argument of ${own}`, site),
	);
	const result = lazily(signature.returns, `The result of ${own}`, site);
	return (item, run) => {
		if (!isCallable(item) || arityOf(item) > arity) return undefined;
		const isFunction = item instanceof FunctionItem;
		if (
			isFunction &&
			isSubsignature(signatureOf(item), signature) &&
			isSubsignature(signature, signatureOf(item))
		)
			return item;
		const inner = item instanceof Closure ? item.routine : undefined;
		const routine = forwardingRoutine(
			isFunction ? item.name : undefined,
			arity,
			site,
			(args) => args.slice(0, arityOf(item)),
			inner?.isUpdating,
		);
		return new Closure(
			Object.assign(routine, { parameters, result, signature, annotations: inner?.annotations }),
			[item],
			run,
		);
	};
}

/** A record may hold itself, so what is within a type is prepared when it is first met. */
function lazily(type: Type | undefined, what: string, site: Site): Coerce {
	let coerce: Coerce | undefined;
	return (sequence, run) => {
		coerce ??= (type && wideCoercer(type, what, site)) ?? ((value) => value);
		return coerce(sequence, run);
	};
}

function recordCoercer(type: ResolvedRecord, what: string, site: Site): CoerceItem {
	let parts: { names: string[]; coercers: Coerce[] } | undefined;
	return (item, run) => {
		const { fields } = type;
		if (!(item instanceof MapItem) || fields === undefined) return undefined;
		parts ??= {
			names: fields.map(({ name }) => name),
			coercers: fields.map((field) =>
				lazily(field.type, `The field ${field.name} of ${what.replace(/^The/, 'the')}`, site),
			),
		};
		const { names, coercers } = parts;
		const extra = item.keys.find((key) => !isStringLike(key) || !names.includes(stringValue(key)));
		if (extra !== undefined)
			throw new XPathError(
				'XPTY0004',
				`${what} has the key ${quote(stringValue(extra))}, which is no field of its record type.`,
			);
		return new RecordItem(
			type,
			names,
			names.map((name, index) => plainValue(coercers[index](lookUp(item, name) ?? null, run))),
		);
	};
}

function converter(type: ResolvedItemType, what: string, site: Site): CoerceItem {
	const within = (inner: Type | undefined, part: string): Coerce =>
		lazily(inner, `${part} of ${what.replace(/^The/, 'the')}`, site);
	switch (type.kind) {
		case 'atomic':
			return (item) => (isAtomic(item) ? coerceAtomic(item, type.name.localName) : undefined);
		case 'enum':
			return (item) =>
				isAtomic(item) && isStringLike(item)
					? type.values.find((value) => value === stringValue(item))
					: undefined;
		case 'record':
			return recordCoercer(type, what, site);
		case 'function':
			return type.signature ? functionCoercer(type.signature, what, site) : () => undefined;
		case 'array': {
			const coerce = within(type.value, 'A member');
			return (item, run) =>
				item instanceof ArrayItem
					? new ArrayItem(membersOf(item).map((member) => plainValue(coerce(member, run))))
					: undefined;
		}
		case 'map': {
			const [ofKey, ofValue] = [
				within({ item: type.key, occurrence: '', text: 'of its keys' }, 'A key'),
				within(type.value, 'A value'),
			];
			return (item, run) => {
				if (!(item instanceof MapItem)) return undefined;
				const map = mapOf(
					entriesOf(item).map(([key, value]) => [
						ofKey(key, run) as Atomic,
						plainValue(ofValue(value, run)),
					]),
				);
				return map.size === item.size ? map : undefined;
			};
		}
		case 'choice': {
			const options = type.options.map((option) => itemCoercer(option, what, site));
			return (item, run) => {
				for (const coerce of options) {
					const value = attempt(() => coerce(item, run));
					if (value !== undefined) return value;
				}
				return undefined;
			};
		}
		default:
			return () => undefined;
	}
}

/** A function gets the very signature of its type, so one that matches is not done with. */
function holdsSignature(type: ResolvedItemType | undefined): boolean {
	if (type?.kind === 'map' || type?.kind === 'array') return holdsSignature(type.value?.item);
	return type?.kind === 'function' && type.signature !== undefined;
}

function itemCoercer(type: ResolvedItemType, what: string, site: Site): CoerceItem {
	const matches = holdsSignature(type) ? () => false : itemTest(type);
	const convert = converter(type, what, site);
	const wantsAtomics = isGeneralizedAtomic(type);
	const coerce: CoerceItem = (item, run) => {
		if (matches(item)) return item;
		const opens = wantsAtomics ? !isAtomic(item) : item instanceof JsonNode;
		if (!opens) return convert(item, run);
		const parts = (wantsAtomics ? atomize([item], what) : itemsOf((item as JsonNode).content)).map(
			(part) => coerce(part, run),
		);
		return parts.includes(undefined) ? undefined : concatenate(parts as Sequence[]);
	};
	return coerce;
}

/** Undefined if every value is of the type. `site` is where the type is declared. */
export function wideCoercer(type: Type, what: string, site: Site): Coerce | undefined {
	const { item: expected } = type;
	if (expected === undefined || expected.kind === 'item') return coercer(type, what, site);
	const matches = holdsSignature(expected) ? () => false : sequenceTest(type);
	const coerce = itemCoercer(expected, what, site);
	const checkSize = checker({ ...type, item: { kind: 'item' } }, what);
	return (sequence, run) => {
		if (matches(sequence)) return sequence;
		const parts = listOf(sequence).map((item) => {
			const value = coerce(item, run);
			if (value === undefined) throw wrongType(what, `of the type ${type.text}`, [item]);
			return value;
		});
		return checkSize(concatenate(parts), run);
	};
}

export function coercerIn({ coercesWidely }: Language): typeof coercer {
	return coercesWidely ? wideCoercer : coercer;
}
