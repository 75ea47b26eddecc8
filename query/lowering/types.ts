// Sequence types: their names, and the expressions that test and declare them.

import { type ExpandedName, element, nameElement, type XQueryX } from '../../engine/xqueryx.js';
import { quote } from '../../src/errors.js';
import { lexicalName, XS_NAMESPACE } from '../../src/model/names.js';
import type {
	Binding,
	Expressions,
	ItemType,
	KindTest,
	QName,
	SequenceType,
} from '../syntax/tree.js';
import { coerce, requireType } from '../types/coercion.js';
import { isAtomicType, LIST_TYPES } from '../types/hierarchy.js';
import { matches } from '../types/matching.js';
import type { ResolvedItemType, Type } from '../types/subtyping.js';
import { checkAnnotations } from './annotations.js';
import type { Scope } from './scope.js';

/** The types that the engine checks in full, with its XQueryX for each. */
const ENGINE_TESTS: Readonly<Record<string, string>> = {
	item: 'anyItemType',
	node: 'anyKindTest',
	'document-node': 'documentTest',
	element: 'elementTest',
	attribute: 'attributeTest',
	text: 'textTest',
	comment: 'commentTest',
	'processing-instruction': 'piTest',
	map: 'anyMapTest',
	array: 'anyArrayTest',
	function: 'anyFunctionTest',
};

/** `others` are the names that are allowed beside those of the atomic types. */
export function resolveTypeName(
	name: QName,
	scope: Scope,
	code: string,
	others: readonly string[] = [],
): ExpandedName {
	const resolved = scope.resolveElement(name);
	const { namespaceURI, localName } = resolved;
	if (namespaceURI === XS_NAMESPACE && (isAtomicType(localName) || others.includes(localName)))
		return resolved;
	throw scope.error(code, `there is no such type as ${quote(lexicalName(resolved))} here`, name.at);
}

export function resolveKindTest(test: KindTest, scope: Scope): KindTest<ExpandedName> {
	const { nodeKind, name, annotation, element: root } = test;
	const resolved =
		name && (nodeKind === 'element' ? scope.resolveElement(name) : scope.resolve(name));
	if (test.needsSchema)
		throw scope.error(
			'XPST0008',
			`schema-${nodeKind} is not supported, since there are no schemas`,
			name?.at ?? 0,
		);
	const others = ['anyType', 'anySimpleType', 'untyped', ...LIST_TYPES];
	return {
		kind: 'node',
		nodeKind,
		name: resolved,
		annotation: annotation && resolveTypeName(annotation, scope, 'XPST0008', others),
		element: root && resolveKindTest(root, scope),
	};
}

function resolveItemType(type: ItemType, scope: Scope): ResolvedItemType {
	const resolve = (inner: SequenceType): Type => resolveType(inner, scope);
	switch (type.kind) {
		case 'item':
			return type;
		case 'node':
			return resolveKindTest(type, scope);
		case 'atomic':
			return { kind: 'atomic', name: resolveTypeName(type.name, scope, 'XPST0051') };
		case 'array':
			return { kind: 'array', value: type.value && resolve(type.value) };
		case 'map':
			return {
				kind: 'map',
				key: type.key && resolveTypeName(type.key, scope, 'XPST0051'),
				value: type.value && resolve(type.value),
			};
		case 'function': {
			checkAnnotations(type.annotations ?? [], scope);
			const { signature } = type;
			return {
				kind: 'function',
				signature: signature && {
					parameters: signature.parameters.map(resolve),
					returns: resolve(signature.returns),
				},
			};
		}
	}
}

export function resolveType(type: SequenceType, scope: Scope): Type {
	return { ...type, item: type.item && resolveItemType(type.item, scope) };
}

/** The engine's test for an item type; undefined if it would check only a part. */
export function engineTest(type: ResolvedItemType | undefined): XQueryX | undefined {
	if (type === undefined) return undefined;
	if (type.kind === 'atomic')
		return nameElement('atomicType', type.name.localName, { prefix: 'xs' });
	const { kind, nodeKind = kind, ...details } = type as { kind: string; nodeKind?: string };
	const isPlain = Object.values(details).every((detail) => detail === undefined);
	return isPlain && nodeKind in ENGINE_TESTS ? element(ENGINE_TESTS[nodeKind]) : undefined;
}

export function coerced(value: XQueryX, type: Type, what: string, scope: Scope): XQueryX {
	return scope.compute(([items], context) => coerce(items, type, what, context), [value]);
}

/** The value for a variable, held to the type that its binding declares. */
export function checked(value: XQueryX, { name, type }: Binding, scope: Scope): XQueryX {
	if (type === undefined) return value;
	const resolved = resolveType(type, scope);
	const what = `$${lexicalName(scope.resolve(name))}`;
	if (scope.linker.isDraft) return coerced(value, resolved, what, scope);
	return scope.compute(([items]) => requireType(items, resolved, what), [value]);
}

export function typeTest(value: XQueryX, types: readonly SequenceType[], scope: Scope): XQueryX {
	const resolved = types.map((type) => resolveType(type, scope));
	return scope.operation((run, [operand]) => {
		// For one type, the sequence is read no further than to the first item that fails.
		const items = resolved.length === 1 ? run.iterate(operand) : run.items(operand);
		return run.sequence(resolved.some((type) => matches(items, type)));
	}, value);
}

export function lowerInstanceOf(
	{ operand, type }: Expressions['instance of'],
	scope: Scope,
): XQueryX {
	return typeTest(scope.lower(operand), [type], scope);
}

export function lowerTreat({ operand, type, at }: Expressions['treat as'], scope: Scope): XQueryX {
	const resolved = resolveType(type, scope);
	return scope.compute(
		([items]) => {
			if (matches(items, resolved)) return items;
			throw scope.error('XPDY0050', `the value cannot be treated as ${type.text}`, at);
		},
		[scope.lower(operand)],
	);
}
