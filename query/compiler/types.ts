// Sequence types: their names, and the expressions that test and declare them.

import type { StaticContext } from '../../functions/context/environment.js';
import { LIST_TYPES } from '../../functions/values/cast.js';
import { isAtomicType } from '../../functions/values/hierarchy.js';
import { quote } from '../../src/errors.js';
import type { Atomic } from '../../src/model/items.js';
import {
	BUILT_IN_NAMESPACES,
	type ExpandedName,
	FN_NAMESPACE,
	lexicalName,
	OUTPUT_NAMESPACE,
	XS_NAMESPACE,
} from '../../src/model/names.js';
import { XQUERY_40 } from '../language.js';
import { draftLibrary } from '../library/draft-entry.js';
import { firstItems, type Plan } from '../plans/plan.js';
import type { ModuleScope, Scope } from '../plans/scope.js';
import type { Coerce } from '../runtime/routines.js';
import { parseSingle } from '../syntax/expressions.js';
import { Scanner } from '../syntax/scanner.js';
import type { Site } from '../syntax/site.js';
import type {
	Binding,
	Expressions,
	ItemType,
	KindTest,
	QName,
	SequenceType,
} from '../syntax/tree.js';
import { parseSequenceType } from '../syntax/types.js';
import { checker } from '../types/coercion.js';
import { sequenceTest } from '../types/matching.js';
import {
	allowsMany,
	isGeneralizedAtomic,
	type ResolvedItemType,
	type Type,
} from '../types/subtyping.js';
import { coercerIn } from '../types/wide-coercion.js';
import { checkAnnotations, constantOf } from './annotations.js';

/** `others` are the names that are allowed beside those of the atomic types. */
export function resolveTypeName(
	name: QName,
	scope: Scope,
	code: string,
	others: readonly string[] = [],
): ExpandedName {
	const resolved =
		scope.resolveTest(name).namespaceURI === '*'
			? scope.resolve(name, XS_NAMESPACE)
			: scope.resolveElement(name);
	const { namespaceURI, localName } = resolved;
	if (namespaceURI === XS_NAMESPACE && (isAtomicType(localName) || others.includes(localName)))
		return resolved;
	throw scope.error(code, `there is no such type as ${quote(lexicalName(resolved))} here`, name.at);
}

export function resolveKindTest(test: KindTest, scope: Scope): KindTest<ExpandedName> {
	const { nodeKind, name, annotation, element: root } = test;
	const resolved =
		name &&
		(nodeKind === 'element' || name.prefix === '*' ? scope.resolveTest(name) : scope.resolve(name));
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
		isGeneric: test.isGeneric,
	};
}

/** One that a prolog declares, or a record type of the draft's library. */
export function namedType(name: QName, scope: Scope): ResolvedItemType | undefined {
	const resolved = scope.resolveElement(name);
	const isBuiltIn = resolved.namespaceURI === FN_NAMESPACE && scope.language.hasDraftLibrary;
	return isBuiltIn ? builtInRecord(resolved.localName, scope) : scope.module.declaredType(resolved);
}

const builtInRecords = new Map<string, ResolvedItemType>();

function builtInRecord(localName: string, scope: Scope): ResolvedItemType | undefined {
	const text = draftLibrary()?.records.get(localName);
	if (text !== undefined && !builtInRecords.has(localName)) {
		const record: ResolvedItemType = { kind: 'record', name: `fn:${localName}` };
		builtInRecords.set(localName, record);
		Object.assign(record, libraryType(text, scope).item);
	}
	return builtInRecords.get(localName);
}

const libraryTypes = new Map<string, Type>();
const STANDARD_NAMES: StaticContext = {
	resolvePrefix: (prefix) =>
		prefix === 'output' ? OUTPUT_NAMESPACE : BUILT_IN_NAMESPACES.get(prefix),
	decimalFormats: new Map(),
};

/** A type in a signature of the library. */
export function libraryType(text: string, scope: Scope): Type {
	if (!libraryTypes.has(text)) {
		const scanner = new Scanner(
			{ text, uri: undefined },
			{ isDraft: true, isXPath: true },
			parseSingle,
		);
		const module: ModuleScope = Object.assign(Object.create(scope.module), {
			language: XQUERY_40,
			setters: new Map(),
		});
		libraryTypes.set(
			text,
			resolveType(parseSequenceType(scanner), scope.with({ statics: STANDARD_NAMES, module })),
		);
	}
	return libraryTypes.get(text) as Type;
}

export function resolveItemType(type: ItemType, scope: Scope): ResolvedItemType {
	const resolve = (inner: SequenceType): Type => resolveType(inner, scope);
	switch (type.kind) {
		case 'item':
		case 'enum':
			return type;
		case 'choice':
			return {
				kind: 'choice',
				options: type.options.map((option) => resolveItemType(option, scope)),
			};
		case 'record':
			return {
				kind: 'record',
				fields: type.fields?.map((field) => ({
					name: field.name,
					type: field.type && resolve(field.type),
				})),
			};
		case 'jnode':
			return {
				kind: 'jnode',
				key: type.key && (constantOf(type.key, scope) as Atomic | null),
				value: type.value && resolve(type.value),
			};
		case 'node':
			return resolveKindTest(type, scope);
		case 'atomic':
			return (
				namedType(type.name, scope) ?? {
					kind: 'atomic',
					name: resolveTypeName(type.name, scope, 'XPST0051'),
				}
			);
		case 'array':
			return { kind: 'array', value: type.value && resolve(type.value) };
		case 'map': {
			const key = type.key && resolveItemType(type.key, scope);
			if (key && !isGeneralizedAtomic(key))
				throw scope.error(
					type.key?.kind === 'atomic' ? 'XPST0152' : 'XPST0003',
					'the keys of a map are atomic',
					0,
				);
			return { kind: 'map', key, value: type.value && resolve(type.value) };
		}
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

export function holderTo(
	type: Type,
	what: string,
	{ language }: Scope,
	site: Site,
): Coerce | undefined {
	return language.coercesBindings ? coercerIn(language)(type, what, site) : checker(type, what);
}

/** Holds the value of a variable to the type that its binding declares. */
export function bindingCheck({ name, type }: Binding, scope: Scope): Coerce | undefined {
	if (type === undefined) return undefined;
	const resolved = resolveType(type, scope);
	const what = `$${lexicalName(scope.resolve(name))}`;
	const site = scope.site(name.at);
	const check = holderTo(resolved, what, scope, site);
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
