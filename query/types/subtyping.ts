// XQuery, 2.5.6.

import { derivesFrom } from '../../functions/values/hierarchy.js';
import type { Atomic, FunctionItem, FunctionSignature } from '../../src/model/items.js';
import { type ExpandedName, XS_NAMESPACE } from '../../src/model/names.js';
import { sameKey } from '../../src/model/same-key.js';
import type {
	ItemType,
	KindTest,
	NodeKind,
	RecordType,
	SequenceType,
	Signature,
} from '../syntax/tree.js';

export type Type = SequenceType<ExpandedName>;
export type ResolvedItemType = ItemType<ExpandedName>;
export type ResolvedSignature = Signature<ExpandedName>;

/** Reads the engine's name for a type, such as `string?` or `map(*)`. */
export function typeNamed(text: string): Type {
	const [, name, parentheses, occurrence] = /^([\w-]+)(\(\*?\))?([?*+]?)$/.exec(text) as string[];
	let item: ResolvedItemType = {
		kind: 'atomic',
		name: { namespaceURI: XS_NAMESPACE, localName: name },
	};
	if (name === 'item' || name === 'map' || name === 'array' || name === 'function')
		item = { kind: name };
	else if (parentheses) item = { kind: 'node', nodeKind: name as NodeKind };
	return { item, occurrence: occurrence as Type['occurrence'], text };
}

/** As a signature of the library has it, if it is atomic or a kind of node. */
export function nameOfType({ item, occurrence }: Type): string {
	if (item?.kind === 'atomic') return `xs:${item.name.localName}${occurrence}`;
	return `${item?.kind ?? 'item'}()${occurrence}`;
}

export const ANYTHING = typeNamed('item()*');

export function resolveSignature({ parameters, returns }: FunctionSignature): ResolvedSignature {
	const resolve = (type: unknown): Type =>
		typeof type === 'string' ? typeNamed(type) : (type as Type);
	return { parameters: parameters.map(resolve), returns: resolve(returns) };
}

export function signatureOf({ signature, arity }: FunctionItem): ResolvedSignature {
	return signature
		? resolveSignature(signature)
		: { parameters: Array(arity).fill(ANYTHING), returns: ANYTHING };
}

export function allowsEmpty({ item, occurrence }: Type): boolean {
	return item === undefined || occurrence === '?' || occurrence === '*';
}

export function allowsMany({ occurrence }: Pick<Type, 'occurrence'>): boolean {
	return occurrence === '*' || occurrence === '+';
}

function fitsName(name: ExpandedName, test: ExpandedName): boolean {
	return (['localName', 'namespaceURI'] as const).every(
		(part) => test[part] === '*' || test[part] === name[part],
	);
}

function isSubtest(sub: KindTest<ExpandedName>, type: KindTest<ExpandedName>): boolean {
	if (type.nodeKind === 'node') return type.isGeneric === true || !sub.isGeneric;
	const { name, annotation, element } = type;
	const isAnnotated =
		annotation === undefined ||
		annotation.localName === 'anyType' ||
		(sub.annotation !== undefined && derivesFrom(sub.annotation.localName, annotation.localName));
	return (
		sub.nodeKind === type.nodeKind &&
		isAnnotated &&
		(name === undefined || (sub.name !== undefined && fitsName(sub.name, name))) &&
		(element === undefined || (sub.element !== undefined && isSubtest(sub.element, element)))
	);
}

export function isSubsignature(
	sub: ResolvedSignature,
	{ parameters, returns }: ResolvedSignature,
): boolean {
	return (
		sub.parameters.length === parameters.length &&
		isSubtype(sub.returns, returns) &&
		parameters.every((parameter, index) => isSubtype(parameter, sub.parameters[index]))
	);
}

export const KEY_TYPES = { map: typeNamed('anyAtomicType'), array: typeNamed('integer') };

function asSignature(type: ResolvedItemType): ResolvedSignature | undefined {
	if (type.kind === 'function') return type.signature;
	if (type.kind === 'record') return asSignature(asMapType(type));
	if (type.kind !== 'map' && type.kind !== 'array') return undefined;
	const { value = ANYTHING } = type;
	// A map gives nothing for a key that it lacks.
	const occurrence = type.kind === 'array' ? value.occurrence : allowsMany(value) ? '*' : '?';
	return { parameters: [KEY_TYPES[type.kind]], returns: { ...value, occurrence } };
}

const atomicType = (localName: string): ResolvedItemType =>
	typeNamed(localName).item as ResolvedItemType;

function asMapType({ fields }: RecordType<ExpandedName>): ResolvedItemType {
	const types = fields?.map(({ type }) => type ?? ANYTHING) ?? [ANYTHING];
	const options = types.flatMap(({ item }) => item ?? []);
	const occurrence = types.some(allowsMany)
		? types.some(allowsEmpty)
			? '*'
			: '+'
		: types.some(allowsEmpty)
			? '?'
			: '';
	return {
		kind: 'map',
		key: atomicType('string'),
		value: { item: { kind: 'choice', options }, occurrence, text: '' },
	};
}

/** The pairs that are being compared; a record that holds itself comes upon them again. */
const assumed: (readonly [unknown, unknown])[] = [];

function isSubrecord(sub: RecordType<ExpandedName>, type: RecordType<ExpandedName>): boolean {
	const { fields } = type;
	if (
		sub === type ||
		fields === undefined ||
		assumed.some(([one, other]) => one === sub && other === type)
	)
		return true;
	if (sub.fields?.length !== fields.length) return false;
	assumed.push([sub, type]);
	try {
		return sub.fields.every((own) =>
			fields.some(
				({ name, type }) => name === own.name && isSubtype(own.type ?? ANYTHING, type ?? ANYTHING),
			),
		);
	} finally {
		assumed.pop();
	}
}

/** The types of which it is the union, if it is one. */
function partsOf(type: ResolvedItemType): readonly ResolvedItemType[] | undefined {
	if (type.kind === 'choice') return type.options;
	if (type.kind === 'enum' && type.values.length > 1)
		return type.values.map((value) => ({ kind: 'enum', values: [value] }));
	return type.kind === 'atomic' && type.name.localName === 'numeric'
		? ['double', 'float', 'decimal'].map(atomicType)
		: undefined;
}

export function isGeneralizedAtomic(type: ResolvedItemType): boolean {
	return isItemSubtype(type, atomicType('anyAtomicType'));
}

export function isItemSubtype(sub: ResolvedItemType, type: ResolvedItemType): boolean {
	const parts = partsOf(sub);
	if (parts) return parts.every((part) => isItemSubtype(part, type));
	switch (type.kind) {
		case 'choice':
			return type.options.some((option) => isItemSubtype(sub, option));
		case 'enum':
			return sub.kind === 'enum' && type.values.includes(sub.values[0]);
		case 'record':
			return sub.kind === 'record' && isSubrecord(sub, type);
		case 'jnode': {
			const keyOf = (key: Atomic | null | undefined): unknown =>
				key === undefined || key === null ? key : sameKey(key);
			return (
				sub.kind === 'jnode' &&
				(type.key === undefined || keyOf(sub.key) === keyOf(type.key)) &&
				isSubtype(sub.value ?? ANYTHING, type.value ?? ANYTHING)
			);
		}
		case 'item':
			return true;
		case 'atomic':
			if (sub.kind === 'enum') return derivesFrom('string', type.name.localName);
			return sub.kind === 'atomic' && derivesFrom(sub.name.localName, type.name.localName);
		case 'node':
			return sub.kind === 'node'
				? isSubtest(sub, type)
				: sub.kind === 'jnode' && type.isGeneric === true;
		case 'map':
			if (sub.kind === 'record') return isItemSubtype(asMapType(sub), type);
			return (
				sub.kind === 'map' &&
				isItemSubtype(
					sub.key ?? atomicType('anyAtomicType'),
					type.key ?? atomicType('anyAtomicType'),
				) &&
				isSubtype(sub.value ?? ANYTHING, type.value ?? ANYTHING)
			);
		case 'array':
			return sub.kind === 'array' && isSubtype(sub.value ?? ANYTHING, type.value ?? ANYTHING);
		case 'function': {
			if (type.signature === undefined)
				return ['function', 'map', 'array', 'record'].includes(sub.kind);
			const signature = asSignature(sub);
			return signature !== undefined && isSubsignature(signature, type.signature);
		}
	}
}

export function isSubtype(sub: Type, type: Type): boolean {
	if (allowsEmpty(sub) && !allowsEmpty(type)) return false;
	const isNothing = sub.item?.kind === 'atomic' && sub.item.name.localName === 'error';
	if (sub.item === undefined || isNothing) return true;
	return (
		type.item !== undefined &&
		(allowsMany(type) || !allowsMany(sub)) &&
		isItemSubtype(sub.item, type.item)
	);
}
