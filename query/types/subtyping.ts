// XQuery, 2.5.6.

import { derivesFrom } from '../../functions/values/hierarchy.js';
import type { FunctionItem, FunctionSignature } from '../../src/model/items.js';
import { type ExpandedName, XS_NAMESPACE } from '../../src/model/names.js';
import type { ItemType, KindTest, NodeKind, SequenceType, Signature } from '../syntax/tree.js';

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

export function allowsMany({ occurrence }: Type): boolean {
	return occurrence === '*' || occurrence === '+';
}

function fitsName(name: ExpandedName, test: ExpandedName): boolean {
	return (['localName', 'namespaceURI'] as const).every(
		(part) => test[part] === '*' || test[part] === name[part],
	);
}

function isSubtest(sub: KindTest<ExpandedName>, type: KindTest<ExpandedName>): boolean {
	if (type.nodeKind === 'node') return true;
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
	if (type.kind !== 'map' && type.kind !== 'array') return undefined;
	const { value = ANYTHING } = type;
	// A map gives nothing for a key that it lacks.
	const occurrence = type.kind === 'array' ? value.occurrence : allowsMany(value) ? '*' : '?';
	return { parameters: [KEY_TYPES[type.kind]], returns: { ...value, occurrence } };
}

function isItemSubtype(sub: ResolvedItemType, type: ResolvedItemType): boolean {
	switch (type.kind) {
		case 'item':
			return true;
		case 'atomic':
			return sub.kind === 'atomic' && derivesFrom(sub.name.localName, type.name.localName);
		case 'node':
			return sub.kind === 'node' && isSubtest(sub, type);
		case 'map':
			return (
				sub.kind === 'map' &&
				derivesFrom(
					sub.key?.localName ?? 'anyAtomicType',
					type.key?.localName ?? 'anyAtomicType',
				) &&
				isSubtype(sub.value ?? ANYTHING, type.value ?? ANYTHING)
			);
		case 'array':
			return sub.kind === 'array' && isSubtype(sub.value ?? ANYTHING, type.value ?? ANYTHING);
		case 'function': {
			if (type.signature === undefined) return ['function', 'map', 'array'].includes(sub.kind);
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
