// Sequence types: their names, and the expressions that test and declare them.

import { LIST_TYPES } from '../../functions/values/cast.js';
import { isAtomicType } from '../../functions/values/hierarchy.js';
import { quote } from '../../src/errors.js';
import { type ExpandedName, lexicalName, XS_NAMESPACE } from '../../src/model/names.js';
import { firstItems, type Plan } from '../plans/plan.js';
import type { Scope } from '../plans/scope.js';
import type { Coerce } from '../runtime/routines.js';
import type {
	Binding,
	Expressions,
	ItemType,
	KindTest,
	QName,
	SequenceType,
} from '../syntax/tree.js';
import { checker, coercer } from '../types/coercion.js';
import { sequenceTest } from '../types/matching.js';
import { allowsMany, type ResolvedItemType, type Type } from '../types/subtyping.js';
import { checkAnnotations } from './annotations.js';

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
		name?.prefix === '*'
			? { namespaceURI: '*', localName: name.localName }
			: name && (nodeKind === 'element' ? scope.resolveElement(name) : scope.resolve(name));
	if (test.needsSchema)
		throw scope.error(
			'XPST0008',
			`schema-${nodeKind} is not supported, since there are no schemas`,
			name?.at ?? 0,
		);
	const others = ['anyType', 'anySimpleType', 'untyped', ...LIST_TYPES.keys()];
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

/** Holds the value of a variable to the type that its binding declares. */
export function bindingCheck({ name, type }: Binding, scope: Scope): Coerce | undefined {
	if (type === undefined) return undefined;
	const resolved = resolveType(type, scope);
	const what = `$${lexicalName(scope.resolve(name))}`;
	const site = scope.site(name.at);
	const check = scope.linker.isDraft ? coercer(resolved, what, site) : checker(resolved, what);
	return check && site.guard(check);
}

export function compileInstanceOf(
	{ operand, type }: Expressions['instance of'],
	scope: Scope,
): Plan {
	const plan = scope.compile(operand);
	const resolved = resolveType(type, scope);
	const matches = sequenceTest(resolved);
	// A second item is enough to fail a type that allows one.
	const read = allowsMany(resolved) ? plan.evaluate : firstItems(plan);
	return { evaluate: (frame) => matches(read(frame, 2)), gives: 'boolean' };
}

export function compileTreat({ operand, type, at }: Expressions['treat as'], scope: Scope): Plan {
	const { evaluate } = scope.compile(operand);
	const matches = sequenceTest(resolveType(type, scope));
	return {
		evaluate(frame) {
			const value = evaluate(frame);
			if (matches(value)) return value;
			throw scope.error('XPDY0050', `the value cannot be treated as ${type.text}`, at);
		},
	};
}
